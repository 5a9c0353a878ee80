/** All that is needed to go on with a calibration. Store it whole, as JSON. */
export interface Checkpoint {
  readonly formatVersion: number;
  /** Evaluations spent so far. */
  readonly evaluations: number;
}

/** How to sample. Together with the target, these settle every draw. */
export interface SamplerOptions {
  /** Default 1. */
  readonly seed?: number;
  /** Default 8. */
  readonly chains?: number;
  /**
   * `pooled` mixes several moves that learn from all chains. `haario` is plain adaptive
   * Metropolis, in which each chain learns from its own past. `nuts` is the No-U-Turn sampler.
   * Default `nuts` for a target with a `gradient`, unless `blocks` or `powers` are given; else `pooled`.
   */
  readonly method?: "pooled" | "haario" | "nuts";
  /**
   * The starts of the mode search: fewer if the budget is tight, and up to four times as many if
   * they end in several modes. With 0, chains start
   * from a Latin hypercube over the priors. Default 8, or 0 under `haario`.
   */
  readonly starts?: number;
  /** Asks for R-hat of at most 1.01, and bulk and tail ESS of at least 400. Default false. */
  readonly precise?: boolean;
  /** The largest R-hat that counts as converged. Default 1.05. */
  readonly maxRhat?: number;
  /** The smallest bulk effective sample size that counts as converged. Default 200. */
  readonly minBulkEss?: number;
  /** The same for the 5% and 95% quantiles, on which intervals rest. Default: `minBulkEss`. */
  readonly minTailEss?: number;
  /**
   * Until it has spent so many evaluations, a run stops only if it meets the criteria of `precise`
   * too, which a small model soon does. Unless this is 0, it also goes on for up to four times
   * `minTailEss` where a tail is long. Default 50,000, or 0 if a criterion or `iterations` is given.
   */
  readonly preciseUntil?: number;
  /** The budget, which NUTS may pass a little. Default 1,000,000, or none if `iterations` is given. */
  readonly maxEvaluations?: number;
  /** Runs each chain for exactly this long, instead of until convergence. Default: none. */
  readonly iterations?: number;
  /** The share of each chain that is discarded. Default 0.25, or 0.5 under `haario`. */
  readonly warmUp?: number;
  /**
   * Chains are thinned to between this many draws in all and twice as many, and to no fewer than
   * five times the ESS that is aimed for. Only the budget or `iterations` can cut that short. Default 1,000.
   */
  readonly draws?: number;
  /**
   * Saves time where derived quantities are costly. Once the parameters have converged, chains are thinned
   * down to `draws`, below five times the ESS, if they then meet every criterion too. Default false.
   */
  readonly fewestDraws?: boolean;
  /**
   * Metropolis coupling: each chain keeps a copy at each of these powers of the likelihood, and
   * neighbours swap states. They fall from 1, as `[1, 0.4, 0.16]` does. Default `[1]`.
   */
  readonly powers?: readonly number[];
  /** Iterations over which the likelihood is brought in gradually. None is kept. Default 0. */
  readonly annealing?: number;
  /**
   * Groups of parameter names. An iteration updates each group in turn and leaves the other values
   * exactly as they were. Groups may overlap or repeat. Default: one group of all.
   */
  readonly blocks?: readonly (readonly string[])[];
}

/** How far a calibration has come. */
export interface Progress {
  readonly phase: "search" | "sampling" | "done";
  readonly evaluations: number;
  /** A forecast of the evaluations at the end, which is revised as the chains run. */
  readonly estimatedTotal: number;
  /** The worst R-hat at the last review; null before the first. */
  readonly maxRhat: number | null;
  /** The worst bulk effective sample size at the last review; null before the first. */
  readonly minBulkEss: number | null;
  /** The same for the tails. */
  readonly minTailEss?: number | null;
}

/**
 * How an application's users set each option, such as `"--max-evaluations"`, so that the verdict's
 * advice is in their terms. Null means that they cannot, and it is never advised.
 */
export interface OptionNames {
  readonly maxEvaluations?: string;
  readonly iterations?: string;
  readonly seed?: string;
  readonly powers?: string | null;
  readonly priors?: string | null;
  /** What makes a target's `estimate` less noisy. */
  readonly particles?: string;
}

/** The sampler's options, and ways to watch, stop and resume it that never change the draws. */
export interface CalibrationOptions extends SamplerOptions {
  /** Called after each start of the search and each round of sampling. */
  readonly onProgress?: (progress: Progress) => void;
  /** Stops the calibration, which hands over a last checkpoint and rejects with the reason. */
  readonly signal?: AbortSignal;
  /**
   * Gets a checkpoint now and then, and at the end. It is awaited, though workers go on meanwhile,
   * and its error is fatal.
   */
  readonly onCheckpoint?: (checkpoint: Checkpoint) => void | Promise<void>;
  /**
   * Gets the last checkpoint in place of `onCheckpoint`, if the chains have converged. A caller that
   * is about to store its result need write that one only if it is stopped first.
   */
  readonly onConverged?: (checkpoint: Checkpoint) => void;
  /** The least time between checkpoints. Default 5. */
  readonly checkpointSeconds?: number;
  /**
   * A checkpoint to go on from. Parameters and options must be the same, except that the budget
   * and `fewestDraws` may differ. Under the same or a larger budget, the run ends as an unbroken run
   * would. That the likelihood and its data are the same is for the caller to ensure.
   */
  readonly resume?: Checkpoint;
  /** Default: the library's own words. */
  readonly optionNames?: OptionNames;
}
