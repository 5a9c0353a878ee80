import type { Node } from "../lower/graph.js";
import { OUTSIDE, type System, traffic } from "../lower/system.js";
import { Evaluator } from "./evaluator.js";

/**
 * A system as differential equations. The state holds the cells, then one running total for each
 * output column (which stays 0 for columns that are not sums of flows).
 */
export class Equations {
  readonly size: number;
  readonly evaluator: Evaluator;
  private readonly traffic: Node[];
  private readonly totals: Node[];

  /** `watched` are further nodes that the caller will read after `record`. */
  constructor(
    readonly system: System,
    watched: readonly Node[] = [],
  ) {
    const { graph, flows, columns } = system;
    this.size = system.cells.length + columns.length;
    this.traffic = flows.map((flow) => traffic(graph, flow));
    this.totals = columns.map((column) =>
      column.kind === "value"
        ? graph.zero
        : graph.weightedSum(column.terms.map(({ flow, weight }) => [weight, traffic(graph, flow)])),
    );
    const readings = columns.flatMap((column) => (column.kind === "value" ? [column.value] : []));
    this.evaluator = new Evaluator(system, [
      ...this.traffic,
      ...this.totals,
      ...readings,
      ...watched,
    ]);
  }

  /** Starts a run and returns the size of its population. */
  start(inputs: Float64Array, state: Float64Array): number {
    state.fill(0);
    this.evaluator.load(inputs, state);
    this.evaluator.begin(state);
    return state.reduce((sum, people) => sum + people, 0);
  }

  /** Writes the rate of change of `state` into `slope`. */
  derivative(time: number, state: Float64Array, slope: Float64Array): void {
    const { flows, cells } = this.system;
    const { values } = this.evaluator;
    this.evaluator.at(time, state);
    slope.fill(0);
    for (let index = 0; index < flows.length; index++) {
      const { from, to } = flows[index];
      const people = values[this.traffic[index].id];
      if (from !== OUTSIDE) slope[from] -= people;
      if (to !== OUTSIDE) slope[to] += people;
    }
    for (let column = 0; column < this.totals.length; column++) {
      slope[cells.length + column] = values[this.totals[column].id];
    }
  }

  /** Writes a day's outputs and restarts the daily totals. */
  record(day: number, state: Float64Array, outputs: Float64Array): void {
    const { columns, cells, days } = this.system;
    const { values } = this.evaluator;
    this.evaluator.enter(day, day + 1);
    this.evaluator.at(day, state);
    columns.forEach((column, index) => {
      const total = cells.length + index;
      outputs[index * (days + 1) + day] =
        column.kind === "value" ? values[column.value.id] : state[total];
      if (column.kind === "daily") state[total] = 0;
    });
  }
}
