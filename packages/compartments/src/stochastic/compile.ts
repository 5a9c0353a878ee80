import { checkKeys, checkWhole } from "../checks.js";
import type { Declared } from "../declare/model.js";
import { lower } from "../lower/lower.js";
import type { RunOptions, Solver } from "../solve/compile.js";
import { MAX_STEPS_PER_DAY } from "../solve/step-control.js";
import { checkOutputs } from "../solve/failures.js";
import { writeAll } from "../solve/inputs.js";
import { outputLength, outputStrata, outputViews } from "../solve/outputs.js";
import type { Random } from "./draws.js";
import { Stepper } from "./stepper.js";

/** How to simulate a model with whole people. */
export interface StochasticOptions<Output = string> extends RunOptions<Output> {
  /** No fewer than the fastest rate out of a compartment, infection aside. Default: 4. */
  readonly stepsPerDay?: number;
}

/** A model compiled for stochastic simulation. */
export interface Simulator<Inputs, Outputs> extends Pick<
  Solver<Inputs, Outputs>,
  "days" | "size" | "strata"
> {
  /** One run, from initial counts rounded to whole people. The same random numbers repeat it. */
  run(inputs: Inputs, random: Random): Outputs;
}

/**
 * Prepares a model for simulation by exact binomial draws. In a step of length dt, people take an
 * infection with chance 1 - exp(-rate dt) and any other flow with chance rate dt.
 */
export function compileStochastic<
  Inputs,
  Outputs,
  const Kept extends keyof Outputs & string = keyof Outputs & string,
>(
  model: Declared<Inputs, Outputs>,
  options: StochasticOptions<Kept>,
): Simulator<Inputs, Pick<Outputs, Kept>> {
  checkKeys(options, ["days", "outputs", "stepsPerDay"]);
  const system = lower(model.declaration, options.days, options.outputs);
  const stepper = new Stepper(
    system,
    checkWhole("`stepsPerDay`", options.stepsPerDay ?? 4, 1, MAX_STEPS_PER_DAY),
  );
  const values = new Float64Array(system.inputLength);
  return {
    days: system.days,
    size: system.cells.length,
    run(inputs, random) {
      if (typeof random !== "function")
        throw new TypeError(
          "A stochastic run needs a function that gives random numbers in [0, 1).",
        );
      const outputs = new Float64Array(outputLength(system));
      writeAll(system, inputs as object, values);
      stepper.run(values, outputs, random);
      checkOutputs(system, values, outputs);
      return outputViews(system, outputs) as Pick<Outputs, Kept>;
    },
    strata: (output) => outputStrata(system, output),
  };
}
