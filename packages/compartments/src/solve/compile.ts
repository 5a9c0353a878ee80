import { checkWhole } from "../checks.js";
import type { Declared } from "../declare/model.js";
import { lower } from "../lower/lower.js";
import { checkOutputs } from "../run/failures.js";
import { checkSet, inputViews, writeAll, writeSome } from "../run/inputs.js";
import { daysOf, type Until } from "../run/options.js";
import { outputStrata, outputTimes, outputViews } from "../run/outputs.js";
import { LANES } from "../stepping/method.js";
import { UnsolvableError } from "../unsolvable.js";
import { createEngine } from "./create-engine.js";
import type { CompileOptions } from "./options.js";

/** One of the runs that a solver takes at once, as views of the solver's own memory. */
export interface Lane<Inputs, Outputs> {
  /** Write into these. They keep their values between solves, and start at their default or NaN. */
  readonly inputs: { readonly [Name in keyof Inputs]-?: Float64Array };
  /** Overwritten by each solve. */
  readonly outputs: Outputs;
  /** Why the last solve of this lane failed, if it did. Its outputs are then NaN. */
  readonly failure?: UnsolvableError;
  /** Checks some inputs and copies them in. */
  set(inputs: Partial<Inputs>): void;
}

/** A compiled model. Results never depend on the lane or on what the other lane holds. */
export interface Solver<Inputs, Outputs> {
  /** The last day. */
  readonly days: number;
  /** The time of each value of an output, on the model's clock. */
  readonly times: Float64Array;
  /** The number of compartments, counting stages and strata. */
  readonly size: number;
  /** Checks the inputs, solves one run and returns new arrays. Leaves the lanes alone. */
  run(inputs: Inputs): Outputs;
  /** Two runs' inputs and outputs, for `solve`. */
  readonly lanes: readonly Lane<Inputs, Outputs>[];
  /**
   * Solves the first `count` lanes (default: both, which costs no more than one) in place. If one
   * has no solution, its `failure` is thrown once the other is done.
   */
  solve(count?: number): void;
  /** As `solve`, but a lane with no solution only gets a `failure`. True if none did. */
  trySolve(count?: number): boolean;
  /**
   * Has the next solve of the lanes keep the first one's run. A later run that differs from it only in
   * its series then takes over the days before they part, which saves time and changes no result.
   */
  keepNext(): void;
  /**
   * How many days one lane could take over from the other, as their inputs stand. It is always 0 on
   * the plain back end, and with events, conditions, quotas or series at irregular times.
   */
  sharedDays(): number;
  /** The strata of each series of an output, in order. */
  strata(output: keyof Outputs & string): readonly Readonly<Record<string, string>>[];
}

/** Prepares a model for solving. Compile once, then run as often as you like. */
export function compile<
  Inputs,
  Outputs,
  const Kept extends keyof Outputs & string = keyof Outputs & string,
>(
  model: Declared<Inputs, Outputs>,
  options: CompileOptions<Kept> | Until<CompileOptions<Kept>>,
): Solver<Inputs, Pick<Outputs, Kept>> {
  type Results = Pick<Outputs, Kept>;
  const system = lower(model.declaration, daysOf(model.declaration, options), options.outputs);
  const engine = createEngine(system, options);
  let keeps = false;
  const solve = (first: number, second: number): void => {
    engine.solve(first, second, keeps && first === 0);
    checkOutputs(system, engine.inputs[first], engine.outputs[first]);
    checkOutputs(system, engine.inputs[second], engine.outputs[second]);
  };
  const lanes = Array.from({ length: LANES }, (_, lane) => ({
    inputs: inputViews(system, engine.inputs[lane]) as Lane<Inputs, Results>["inputs"],
    outputs: outputViews(system, engine.outputs[lane]) as Results,
    set: (inputs: Partial<Inputs>) => writeSome(system, inputs, engine.inputs[lane]),
    failure: undefined as UnsolvableError | undefined,
  }));
  const attempt = (first: number, second: number): UnsolvableError | undefined => {
    try {
      solve(first, second);
      return undefined;
    } catch (error) {
      if (!(error instanceof UnsolvableError)) throw error;
      if (first === second) checkSet(system, engine.inputs[first], error);
      return error;
    }
  };
  const solveLanes = (count = LANES): UnsolvableError | undefined => {
    const last = checkWhole("The number of lanes", count, 1, LANES) - 1;
    const isDone = last > 0 && engine.isPaired && !attempt(0, last);
    let first: UnsolvableError | undefined;
    for (let lane = 0; lane <= last; lane++) {
      const failure = (lanes[lane].failure = isDone ? undefined : attempt(lane, lane));
      if (!failure) continue;
      engine.outputs[lane].fill(NaN);
      first ??= failure;
    }
    keeps = false;
    return first;
  };
  return {
    days: system.days,
    times: outputTimes(system),
    size: system.cells.length,
    lanes,
    solve(count) {
      const failure = solveLanes(count);
      if (failure) throw failure;
    },
    trySolve: (count) => solveLanes(count) === undefined,
    keepNext: () => void (keeps = true),
    sharedDays: () => engine.sharedDays?.(0, 1) ?? 0,
    run(inputs) {
      writeAll(system, inputs as object, engine.inputs[LANES]);
      solve(LANES, LANES);
      return outputViews(system, engine.outputs[LANES].slice()) as Results;
    },
    strata: (output) => outputStrata(system, output),
  };
}
