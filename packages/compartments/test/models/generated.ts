import fc from "fast-check";
import { type Declared, model, type Numbers, over, people, plus, times } from "../../src/index.js";
import { names, range, seeded } from "../helpers.js";

export const DAYS = 40;

const upTo = (max: number) => fc.integer({ min: 1, max });

/** The features that a generated model has. */
export const shapes = fc.record({
  latentStages: upTo(3),
  activeStages: upTo(3),
  bands: upTo(4),
  strains: upTo(3),
  denominator: fc.constantFrom("current" as const, "initial" as const),
  mixing: fc.constantFrom("even", "matrix", "assortative"),
  every: fc.constantFrom(0.3, 0.5, 1, 7),
  held: upTo(3),
  vaccination: fc.boolean(),
  demography: fc.boolean(),
  waning: fc.boolean(),
  caution: fc.boolean(),
});

export type Shape = typeof shapes extends fc.Arbitrary<infer Value> ? Value : never;
type Outputs = Record<"everyone" | "imported" | "births" | "deaths", Float64Array>;

export function generateModel(shape: Shape): Declared<Record<string, Numbers>, Outputs> {
  const { denominator, every } = shape;
  const mixing = {
    even: undefined,
    matrix: { by: "age", contacts: plus("contacts", times("season", 0.1)) },
    assortative: { by: "age", assortativity: 0.3 },
  } as const;
  const caution = over(1, plus(1, over(people({ compartments: ["I"], by: ["age"] }), 500)));
  const spread = {
    to: "E",
    rate: times(
      "beta",
      "season",
      shape.caution ? caution : 1,
      shape.caution ? plus(1, "uptake") : 1,
    ),
    infectious: { E1: 0.2, I: "shedding" },
    mixing: mixing[shape.mixing],
    denominator,
  } as const;
  return model("S", "E", "I", "R")
    .chain("E", shape.latentStages)
    .chain("I", shape.activeStages)
    .stratify("age", names(shape.bands))
    .stratify("dose", ["none", "one"])
    .strains(names(shape.strains), ["E", "I", "R"])
    .parameters("period", "shedding")
    .parameter("beta", { by: ["strain"] })
    .parameter("start", { by: ["strain"] })
    .parameter("size", { by: ["age"] })
    .parameter("contacts", { by: ["age", "age"] })
    .parameter("escape", { by: ["strain", "strain"] })
    .series("season", { every })
    .series("uptake", { by: ["age"], every: shape.held, interpolation: "step" })
    .initial("S", "size", { dose: "none" })
    .infection("infection", { from: "S", ...spread })
    .infection("reinfection", { from: "R", ...spread })
    .adjust("reinfection", "escape")
    .adjust("infection", 0.4, { dose: "one" })
    .transition("onset", { from: "E", to: "I", rate: 0.3 })
    .transition("recovery", { from: "I", to: "R", rate: over(1, "period") })
    .transition("waning", { from: "R", to: "S", rate: shape.waning ? 0.02 : 0 })
    .move("vaccination", {
      from: { dose: "none" },
      to: { dose: "one" },
      rate: shape.vaccination ? "uptake" : 0,
    })
    .ageing("ageing", { by: "dose", compartments: ["R"], rate: shape.demography ? 0.01 : 0 })
    .death("death", { rate: shape.demography ? 0.002 : 0 })
    .importation("birth", {
      to: "S",
      where: { age: "0", dose: "none" },
      rate: shape.demography ? times(0.003, people()) : 0,
    })
    .importation("seeding", {
      to: "E",
      where: { dose: "none" },
      people: 5,
      start: "start",
      duration: 2.5,
    })
    .output("everyone", { stock: ["S", "E", "I", "R"] })
    .output("imported", { flow: "seeding", measure: "cumulative" })
    .output("births", { flow: "birth", measure: "cumulative" })
    .output("deaths", { flow: "death", measure: "cumulative" })
    .output("incidence", {
      flow: ["infection", "reinfection"],
      by: ["age", "strain"],
      weight: "season",
    })
    .output("onsetRate", { flow: "onset", measure: "rate", by: ["dose"] })
    .output("infectious", { stock: "I", by: ["strain"], weight: "beta" });
}

/** Inputs that differ in stiffness, in the order of strains and in when vaccination runs. */
export function generateInputs({ bands, strains, every, held }: Shape, seed: number) {
  const random = seeded(seed);
  const draws = (count: number, low: number, high: number) =>
    range(count).map(() => low + (high - low) * random());
  const [first, last] = draws(2, -5, DAYS / held + 5);
  return {
    period: 0.4 + 6 * random() ** 2,
    shedding: 0.5 + random(),
    beta: draws(strains, 0.1, 2),
    start: draws(strains, -1, DAYS),
    size: draws(bands, 1e3, 1e5),
    contacts: draws(bands ** 2, 0, 2 / bands),
    escape: draws(strains ** 2, 0, 0.5),
    season: draws(Math.ceil(DAYS / every) + 1, 0.7, 1.3),
    uptake: range(bands).map(() =>
      range(Math.ceil(DAYS / held) + 1).map((point) =>
        point > first && point < last ? 0.1 * random() : 0,
      ),
    ),
  };
}
