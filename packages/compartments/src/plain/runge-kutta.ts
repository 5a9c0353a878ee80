import type { Node } from "../lower/graph.js";
import type { System } from "../lower/system.js";
import {
  MAX_STEPS_PER_DAY,
  NEGATIVE_TOLERANCE,
  NEGLIGIBLE,
  type StepControl,
  stepsNeeded,
} from "../solve/step-control.js";
import { failOnDay } from "../solve/failures.js";
import { Equations } from "./equations.js";

const NODES = [0, 1 / 2, 1 / 2, 1];
const WEIGHTS = [1 / 6, 1 / 3, 1 / 3, 1 / 6];

/** Classic RK4 with as many steps in each day as its rates and growth need. */
export class RungeKutta {
  private readonly equations: Equations;
  private readonly state: Float64Array;
  private readonly morning: Float64Array;
  private readonly origin: Float64Array;
  private readonly trial: Float64Array;
  private readonly slope: Float64Array;
  private readonly steps: Node;
  private lowest = 0;

  constructor(
    private readonly system: System,
    control: StepControl,
  ) {
    const dayBefore = system.spreaders.map((_, index) => system.graph.leaf("slot", index));
    this.steps = stepsNeeded(system, control, dayBefore);
    this.equations = new Equations(system, [this.steps]);
    this.state = new Float64Array(this.equations.size);
    this.morning = this.state.slice();
    this.origin = this.state.slice();
    this.trial = this.state.slice();
    this.slope = this.state.slice();
  }

  solve(inputs: Float64Array, outputs: Float64Array): void {
    const { system, equations, state, morning } = this;
    const { values, slots } = equations.evaluator;
    system.spreaders.forEach((_, index) => (slots[index] = 0));
    this.lowest = -NEGATIVE_TOLERANCE * Math.max(equations.start(inputs, state), 1);
    for (let day = 0; ; day++) {
      equations.record(day, state, outputs);
      if (day === system.days) return;
      morning.set(state);
      system.spreaders.forEach(({ id }, index) => (slots[index] = values[id]));
      for (let steps = values[this.steps.id]; ; steps *= 2) {
        if (!(steps <= MAX_STEPS_PER_DAY)) failOnDay(system, inputs, day);
        if (this.crossDay(day, steps)) break;
        state.set(morning);
      }
    }
  }

  /** Returns false as soon as a step leaves a cell negative or not finite. */
  private crossDay(day: number, steps: number): boolean {
    const { state, lowest } = this;
    for (let step = 0; step < steps; step++) {
      this.step(day + step / steps, day + Math.min(step + 1, steps) / steps);
      for (let cell = 0; cell < this.system.cells.length; cell++) {
        if (!(state[cell] >= lowest && state[cell] < Infinity)) return false;
        if (state[cell] < NEGLIGIBLE) state[cell] = 0;
      }
    }
    return true;
  }

  private step(from: number, to: number): void {
    const { equations, state, origin, trial, slope } = this;
    const length = to - from;
    equations.evaluator.enter(from, to);
    origin.set(state);
    trial.set(state);
    for (let stage = 0; stage < 4; stage++) {
      equations.derivative(from + NODES[stage] * length, trial, slope);
      const ahead = NODES[(stage + 1) % 4] * length;
      const weight = WEIGHTS[stage] * length;
      for (let index = 0; index < state.length; index++) {
        state[index] += weight * slope[index];
        trial[index] = origin[index] + ahead * slope[index];
      }
    }
  }
}
