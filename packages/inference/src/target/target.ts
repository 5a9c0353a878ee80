import type { Prior } from "../distributions/priors.js";
import type { Random } from "../random/generator.js";

/** One unknown of a model. */
export interface Parameter {
  readonly name: string;
  readonly prior: Prior;
  /**
   * The scale on which the sampler moves; the posterior is the same on any. `log` suits a positive
   * parameter that multiplies others, and `logit` needs two bounds. Default `linear`, unless the
   * prior is piled on a bound as beta(0.001, 2) is, or the target has a `gradient` and one of the
   * others would take the bounds away.
   */
  readonly scale?: "linear" | "log" | "logit";
  /**
   * Marks a parameter that sets a spread, such as a dispersion or a random walk's sd. The mode
   * search holds it still until the others fit, so that it cannot explain the misfit away.
   * Default false.
   */
  readonly spread?: boolean;
}

/** How well one point fits the data. */
export interface Fit {
  /** The same value as the target's `logLikelihood` gives. */
  readonly logLikelihood: number;
  /**
   * One signed residual per observation, such that minus half the sum of their squares is close to
   * the log likelihood, up to a constant. Priors have no part in them.
   */
  readonly residuals: ArrayLike<number>;
  /**
   * For each limit beyond which a point is impossible, a smooth measure of the room that is left:
   * negative where it is broken. Give it for impossible points too. It lets the search follow a limit.
   */
  readonly slack?: ArrayLike<number>;
  /** Why the model could not be solved at this point, which is then refused, counted and reported. */
  readonly failure?: string;
}

/** The log likelihood at one point, with its slopes. */
export interface Gradient {
  /** The same value as the target's other functions give. */
  readonly logLikelihood: number;
  /** Along each parameter, in their order and on their natural scale. */
  readonly gradient: ArrayLike<number>;
}

/** Quantities that follow from the parameters. They are worked out for kept draws only. */
export interface DerivedQuantities {
  readonly names: readonly string[];
  /** The quantities at one point, in the order of `names`. */
  readonly compute: (point: Float64Array) => ArrayLike<number>;
  /** How many evaluations one call counts as. Default 1. */
  readonly cost?: number;
}

/**
 * What is fitted. A point holds one value per parameter, in their order and on their natural
 * scale, and lies inside the priors' bounds. Each function must depend on its point alone.
 * Return -Infinity for an impossible point. Throw a RangeError where the model cannot be solved: the
 * point is refused, counted and reported. NaN and other errors stop the chains, though the search,
 * which strays far from the posterior, refuses those points too.
 */
export interface Target {
  readonly parameters: readonly Parameter[];
  /** The log likelihood of one point. Give this, `logLikelihoods`, `fits` or `gradient`. */
  readonly logLikelihood?: (point: Float64Array) => number;
  /** The log likelihoods of several points, which come in even numbers wherever possible. */
  readonly logLikelihoods?: (points: readonly Float64Array[]) => ArrayLike<number>;
  /**
   * A cheap term added to the parameters' own priors, such as a hierarchical prior or a
   * constraint. It is never tempered, and where it is -Infinity the likelihood is not asked for.
   */
  readonly logPrior?: (point: Float64Array) => number;
  /**
   * For each parameter whose prior is in `logPrior`, its standard score given the others, and
   * undefined for the rest. Like residuals, these only speed the sampler, and may be rough.
   */
  readonly standardScores?: (point: Float64Array) => readonly (number | undefined)[];
  /**
   * Log likelihoods together with residuals, from which a slow model is calibrated in far fewer
   * evaluations. When slopes are measured, each point differs in one parameter from `centre`. A model
   * may use that to share work among them, if it changes no result.
   */
  readonly fits?: (points: readonly Float64Array[], centre?: Float64Array) => readonly Fit[];
  /**
   * The log likelihood with its gradient, which NUTS then samples by. The slopes of the priors are
   * taken numerically, and `logPrior` is called twice for each parameter to do so. A gradient that
   * does not match the log likelihood is refused at the start.
   */
  readonly gradient?: (point: Float64Array) => Gradient;
  /**
   * The log of an unbiased estimate of the likelihood, as a particle filter gives, with all its
   * randomness taken from `seed`, a whole number under 2³². The chains then use this alone, and still
   * sample the exact posterior (Andrieu and Roberts 2009). The other functions need only be
   * approximations without noise, for the mode search and the first proposals.
   */
  readonly estimate?: (point: Float64Array, seed: number) => number;
  /** Turns a point drawn from the priors into a better start, for example by flattening a walk. */
  readonly adjustStart?: (point: Float64Array, random: Random) => ArrayLike<number>;
  /**
   * Values by name that are thought to lie near a mode, such as draws of a similar fit. They take
   * every other one of the first starts, so that the rest can still find other modes. A value that
   * is missing or outside its prior is drawn as usual, and so is the whole of an impossible guess.
   */
  readonly guesses?: readonly Readonly<Record<string, number>>[];
  /** Further quantities to report. They must converge too, unless they are constant. */
  readonly derived?: DerivedQuantities;
}
