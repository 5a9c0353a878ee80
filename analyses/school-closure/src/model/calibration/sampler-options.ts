import type { CalibrationOptions, OptionNames } from "@epistrata/inference";
import type { Settings } from "../../settings/schema.js";

// No setting turns tempering on, and a step of the walk has no prior of its own.
const optionNames: OptionNames = {
  maxEvaluations: "--max-evaluations",
  iterations: "--iterations",
  seed: "--seed",
  powers: null,
  priors: null,
};

/** How the settings ask for the posterior to be sampled. */
export function samplerOptions({ calibration }: Settings, seed: number): CalibrationOptions {
  const { chains, maxRhat, minBulkEss, maxEvaluations, schedule, draws } = calibration;
  const common = { seed, chains, maxRhat, minBulkEss, draws, optionNames };
  if (!schedule) return { ...common, maxEvaluations, fewestDraws: true };
  const { iterations, discard } = schedule;
  return { ...common, method: "haario", iterations, warmUp: discard / iterations };
}
