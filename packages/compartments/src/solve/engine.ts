import type { System } from "../lower/system.js";
import { outputLength } from "./outputs.js";

/** The runs solved at once: the two halves of a 128-bit vector. */
export const LANES = 2;

/** A back end. Its arrays hold one lane's values each, and one more run's for `Solver.run`. */
export interface Engine {
  readonly inputs: readonly Float64Array[];
  readonly outputs: readonly Float64Array[];
  /** Solves the runs at two indices of those arrays, which may be the same. */
  solve(first: number, second: number): void;
}

/** An engine that takes its runs one at a time. */
export function serialEngine(
  system: System,
  method: { solve(inputs: Float64Array, outputs: Float64Array): void },
): Engine {
  const inputs = Array.from({ length: LANES + 1 }, () => new Float64Array(system.inputLength));
  const outputs = inputs.map(() => new Float64Array(outputLength(system)));
  return {
    inputs,
    outputs,
    solve(first, second) {
      method.solve(inputs[first], outputs[first]);
      if (second !== first) method.solve(inputs[second], outputs[second]);
    },
  };
}
