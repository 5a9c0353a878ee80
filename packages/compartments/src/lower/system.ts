import type { Graph, Node } from "./graph.js";

/** Stands for the world beyond the model, as the source or destination of a flow. */
export const OUTSIDE = -1;

/** The index of a stratum, by stratification. */
export type Position = Readonly<Record<string, number>>;

/** One stage of one compartment in one combination of strata: a single number in the state. */
export interface Cell {
  readonly index: number;
  readonly stage: string;
  readonly position: Position;
  readonly label: string;
}

export interface Flow {
  readonly from: number;
  readonly to: number;
  /** Per person in `from` per day; people per day when `from` is outside. */
  readonly rate: Node;
  readonly isInfection: boolean;
  /** For a pulse of arrivals, its index and size. */
  readonly pulse?: { readonly index: number; readonly people: Node };
}

/** A parameter or series, as a stretch of the run's one array of inputs. */
export interface Input {
  readonly name: string;
  readonly offset: number;
  readonly length: number;
  /** The length in words, for error messages. */
  readonly shape: string;
  readonly default?: readonly number[];
}

/** One stratum's values of a series. */
export interface Series {
  readonly offset: number;
  readonly points: number;
  readonly every: number;
}

/** A span of days. Its leaf in the graph is 1 / duration inside it and 0 outside. */
export interface Pulse {
  readonly start: Node;
  readonly duration: Node;
}

/** One daily series of an output: a value read at each whole day, or flows added up. */
export type Column =
  | { readonly kind: "value"; readonly value: Node }
  | {
      readonly kind: "daily" | "cumulative";
      readonly terms: readonly { readonly flow: Flow; readonly weight: Node }[];
    };

export interface Output {
  readonly name: string;
  readonly stratified: boolean;
  readonly firstColumn: number;
  /** The strata of each of its columns. */
  readonly strata: readonly Readonly<Record<string, string>>[];
}

/** The intermediate form: all that a back end needs, with no names or strata left to resolve. */
export interface System {
  readonly days: number;
  readonly graph: Graph;
  readonly cells: readonly Cell[];
  readonly initial: readonly Node[];
  readonly flows: readonly Flow[];
  /** The cells that add to some force of infection. */
  readonly infectious: ReadonlySet<number>;
  /** The people who transmit, weighted by infectiousness: one total for each strain. */
  readonly spreaders: readonly Node[];
  readonly inputs: readonly Input[];
  readonly inputLength: number;
  readonly series: readonly Series[];
  readonly pulses: readonly Pulse[];
  readonly outputs: readonly Output[];
  readonly columns: readonly Column[];
}

/** People per day along a flow, at its own rate or the one given. */
export function traffic(graph: Graph, flow: Flow, rate = flow.rate): Node {
  return flow.from === OUTSIDE ? rate : graph.multiply(rate, graph.leaf("stock", flow.from));
}

/** Each cell's flows out, in the order declared. */
export function outflows(system: System): Flow[][] {
  const flows = system.cells.map((): Flow[] => []);
  for (const flow of system.flows) if (flow.from !== OUTSIDE) flows[flow.from].push(flow);
  return flows;
}
