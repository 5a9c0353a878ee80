import { dependencies } from "../lower/graph.js";
import type { System } from "../lower/system.js";
import { failOnDay } from "../solve/failures.js";
import { Equations } from "./equations.js";

// The 5(4) pair of Dormand and Prince (1980). Its last row is also the fifth-order solution.
const NODES = [0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1];
const ROWS = [
  [],
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
];
const ERROR = [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];

const MAX_ATTEMPTS_PER_DAY = 100_000;
const SHORTEST_STEP = 1e-15;

/** The error allowed in each step, in every compartment: `absolute + relative * people`. */
export interface Tolerance {
  readonly relative: number;
  readonly absolute: number;
}

/** Adaptive steps that end at every whole day, every point of a series and both ends of a pulse. */
export class DormandPrince {
  private readonly equations: Equations;
  private readonly state: Float64Array;
  private readonly trial: Float64Array;
  private readonly slopes: Float64Array[];
  private readonly grids: number[];
  private proposed = 1;
  private attemptsLeft = 0;

  constructor(
    private readonly system: System,
    private readonly tolerance: Tolerance,
  ) {
    this.equations = new Equations(system);
    this.state = new Float64Array(this.equations.size);
    this.trial = this.state.slice();
    this.slopes = NODES.map(() => this.state.slice());
    const leaves = dependencies(system.flows.map((flow) => flow.rate)).filter(
      (node) => node.kind === "leaf",
    );
    this.grids = [
      ...new Set(
        leaves
          .filter(({ source }) => source === "linear")
          .map(({ index }) => system.series[index].every),
      ),
    ];
  }

  solve(inputs: Float64Array, outputs: Float64Array): void {
    const { system, equations, state } = this;
    equations.start(inputs, state);
    this.proposed = 1;
    for (let day = 0; ; day++) {
      equations.record(day, state, outputs);
      if (day === system.days) return;
      this.attemptsLeft = MAX_ATTEMPTS_PER_DAY;
      for (let time = day; time < day + 1;) {
        const end = this.nextBreakpoint(time, day + 1);
        if (!this.cross(time, end)) failOnDay(system, inputs, day);
        time = end;
      }
    }
  }

  private nextBreakpoint(time: number, latest: number): number {
    const { values } = this.equations.evaluator;
    const edges = this.system.pulses.flatMap(({ start, duration }) => [
      values[start.id],
      values[start.id] + values[duration.id],
    ]);
    // Two points of each grid, as rounding can put the first at `time` itself.
    const points = this.grids.flatMap((every) =>
      [1, 2].map((ahead) => (Math.floor(time / every) + ahead) * every),
    );
    return Math.min(latest, ...[...edges, ...points].filter((point) => point > time));
  }

  /** Crosses a span on which the equations are smooth. Returns false if it cannot. */
  private cross(from: number, to: number): boolean {
    const { equations, state, trial, slopes } = this;
    equations.evaluator.enter(from, to);
    equations.derivative(from, state, slopes[0]);
    for (let time = from; time < to;) {
      const isLast = this.proposed >= to - time;
      const length = isLast ? to - time : this.proposed;
      const error = this.attempt(time, length);
      if (this.attemptsLeft-- === 0 || this.proposed < SHORTEST_STEP) return false;
      const suggested = length * Math.min(5, Math.max(0.2, 0.9 * error ** -0.2));
      // A step cut short by a breakpoint says nothing against a longer one.
      this.proposed = isLast && error <= 1 ? Math.max(this.proposed, suggested) : suggested;
      if (error > 1) continue;
      time = isLast ? to : time + length;
      state.set(trial);
      slopes[0].set(slopes[6]);
      for (let cell = 0; cell < this.system.cells.length; cell++)
        state[cell] = Math.max(state[cell], 0);
    }
    return true;
  }

  /** Leaves the step's result in `trial`, and returns its error as a share of the tolerance. */
  private attempt(time: number, length: number): number {
    const { state, trial, slopes, tolerance } = this;
    for (let stage = 1; stage < NODES.length; stage++) {
      for (let index = 0; index < state.length; index++)
        trial[index] = state[index] + length * this.blend(ROWS[stage], index);
      this.equations.derivative(time + NODES[stage] * length, trial, slopes[stage]);
    }
    let worst = 0;
    for (let index = 0; index < state.length; index++) {
      const allowed =
        tolerance.absolute +
        tolerance.relative * Math.max(Math.abs(state[index]), Math.abs(trial[index]));
      worst = Math.max(worst, Math.abs(length * this.blend(ERROR, index)) / allowed);
    }
    // A step far too long can overflow, or overshoot zero; a shorter one may do.
    const overshoots = this.system.cells.some(({ index }) => trial[index] < -tolerance.absolute);
    return overshoots || Number.isNaN(worst) ? Infinity : worst;
  }

  private blend(weights: readonly number[], index: number): number {
    let sum = 0;
    for (let stage = 0; stage < weights.length; stage++)
      sum += weights[stage] * this.slopes[stage][index];
    return sum;
  }
}
