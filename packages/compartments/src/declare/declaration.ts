import { checkKeys, within } from "../checks.js";
import type * as Options from "./options.js";
import type { Term } from "./quantity.js";

type Strata = Options.Strata;
type Named<T> = T & { readonly name: string };

export type Where = Options.Where<Strata>;
export type Transition = Options.TransitionOptions<string, Strata, Term>;
export type Infection = Options.InfectionOptions<string, Strata, Term>;
export type Importation = Options.ImportationOptions<string, Strata, Term>;
export type Output = Named<Options.OutputOptions<string, Strata, string, Term>>;
export type Input = Named<Options.SeriesOptions & { readonly kind: "parameter" | "series" }>;

export type Flow = Named<
  | ({ readonly kind: "transition" } & Transition)
  | ({ readonly kind: "infection" } & Infection)
  | ({ readonly kind: "importation" } & Importation)
  | ({ readonly kind: "death" } & Options.DeathOptions<string, Strata, Term>)
  | ({ readonly kind: "ageing" } & Options.AgeingOptions<string, Strata, Term>)
  | ({ readonly kind: "move" } & Options.MoveOptions<string, Strata, Term>)
>;

export interface Stratification {
  readonly name: string;
  readonly strata: readonly string[];
  readonly compartments?: readonly string[];
}

/** A model as it was written down: plain data, with names not yet resolved. */
export interface Declaration {
  readonly compartments: readonly string[];
  readonly chains: readonly Named<{ readonly stages: number }>[];
  readonly stratifications: readonly Stratification[];
  readonly inputs: readonly Input[];
  readonly initial: readonly { compartment: string; people: Term; where?: Where }[];
  readonly flows: readonly Flow[];
  readonly adjustments: readonly { flow: string; factor: Term; where?: Where }[];
  readonly outputs: readonly Output[];
}

const TRANSITION = ["from", "to", "rate", "where", "into", "split"];
const OPTIONS = {
  parameter: ["by", "default"],
  series: ["by", "default", "every", "interpolation"],
  transition: TRANSITION,
  infection: [...TRANSITION, "infectious", "mixing", "denominator"],
  importation: ["to", "where", "rate", "people", "start", "duration"],
  death: ["from", "rate", "where"],
  ageing: ["by", "rate", "where", "compartments"],
  move: ["from", "to", "rate", "compartments"],
  output: ["flow", "measure", "stock", "by", "where", "weight"],
};

/** Labels a user's options. Types miss a misspelt one in plain JavaScript or in a spread. */
export function entry(kind: keyof typeof OPTIONS, name: string, options: object = {}): object {
  within(`${kind} "${name}"`, () => checkKeys(options, OPTIONS[kind]));
  return { ...options, kind, name };
}

/** The stratification whose strata each have their own force of infection. */
export const STRAIN = "strain";
