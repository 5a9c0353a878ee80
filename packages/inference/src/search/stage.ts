import type { Posterior } from "../target/posterior.js";
import type { Probe } from "./slope.js";

/** What one descent may change, and when it ends. */
export interface Stage {
  readonly free: readonly number[];
  readonly tolerance: number;
  /** The count of evaluations at which to stop. */
  readonly limit: number;
  /** Ends a descent that would find nothing new. It is given the costs so far, the latest first. */
  readonly isFutile?: (here: Probe, costs: readonly number[]) => boolean;
}

export function canStep(posterior: Posterior, { limit }: Stage): boolean {
  return posterior.evaluations + posterior.axes.length + 2 <= limit;
}
