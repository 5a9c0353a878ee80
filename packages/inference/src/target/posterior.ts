import { check, checkCount, checkLength } from "../checks.js";
import type { Vector } from "../linear-algebra.js";
import type { Random } from "../random/generator.js";
import { priorGradient, slopeAlong, withOpenScales } from "./gradient.js";
import { addRefusals, isRefusal, NO_REFUSALS, type Phase } from "./refusals.js";
import { axesOf, isInside, toPoint, type Axis } from "./space.js";
import type { Fit, Parameter, Target } from "./target.js";

/** What can be said of a target in plain data. */
export interface Outline {
  readonly parameters: readonly Parameter[];
  readonly derivedNames: readonly string[];
  readonly derivedCost: number;
  readonly hasResiduals: boolean;
  /** Absent unless the likelihood is an estimate. */
  readonly isNoisy?: true;
  readonly hasGradient?: true;
}

/** A position's densities, and the gradient of the log density on the sampling scale. */
export interface Sloped {
  readonly logPrior: number;
  readonly logLikelihood: number;
  readonly gradient: number[];
}

/** A target on its sampling scale, which checks what the user's functions return and counts calls. */
export class Posterior {
  readonly axes: readonly Axis[];
  readonly outline: Outline;
  evaluations = 0;
  phase: Phase = "search";
  /** Since the task began. */
  refused = NO_REFUSALS;
  /** What was wrong with the last of them. */
  lastFailure: Error | undefined;

  constructor(readonly target: Target) {
    if (!target.logLikelihood && !target.logLikelihoods && !target.fits && !target.gradient) {
      throw new TypeError(
        "A target needs a logLikelihood, logLikelihoods, fits or gradient function.",
      );
    }
    const { parameters, derived } = target;
    this.axes = axesOf(target.gradient ? withOpenScales(parameters) : parameters);
    this.outline = {
      parameters: parameters.map(({ name, prior, spread }, i) => ({
        name,
        prior,
        scale: this.axes[i].scale,
        spread: spread ?? false,
      })),
      derivedNames: derived?.names ?? [],
      derivedCost: derived ? (derived.cost ?? 1) : 0,
      hasResiduals: target.fits !== undefined,
      ...(target.estimate && { isNoisy: true }),
      ...(target.gradient && { hasGradient: true }),
    };
    checkCount("The cost of derived quantities", this.outline.derivedCost, 0);
    const names = [...parameters.map(({ name }) => name), ...this.outline.derivedNames];
    const repeated = names.find((name, i) => names.indexOf(name) !== i);
    check(repeated === undefined, "Each name of a parameter or quantity", repeated, "unique");
  }

  /** Everything but the likelihood, the Jacobian of the sampling scale included. */
  logPrior(position: Vector, point = toPoint(this.axes, position)): number {
    if (!isInside(this.axes, position)) return -Infinity;
    let sum = 0;
    for (let i = 0; i < point.length; i++) sum += this.axes[i].logPrior(position[i], point[i]);
    // A prior can be infinite exactly on its bound, a place of no probability.
    if (!Number.isFinite(sum)) return -Infinity;
    const extra = this.target.logPrior;
    if (!extra) return sum;
    const term = extra(point);
    return sum + (isUsable(term) ? term : this.unusable("log prior", term, point));
  }

  /** One for each parameter: minus half the sum of their squares is near the log prior's shape. */
  priorResiduals(position: Vector): number[] {
    const given = this.target.standardScores?.(toPoint(this.axes, position));
    return this.axes.map(
      ({ centre, sharpness }, i) => given?.[i] ?? sharpness * (position[i] - centre),
    );
  }

  logLikelihoods(points: readonly Float64Array[]): number[] {
    return this.fits(points, false).map((fit) => fit.logLikelihood);
  }

  /** Residuals are empty if unwanted, or if the target has none. A refused point is impossible. */
  fits(points: readonly Float64Array[], wanted = true, centre?: Float64Array): Fit[] {
    if (points.length === 0) return [];
    this.evaluations += points.length;
    const answers = this.attempt(points, wanted, centre);
    checkLength("the list of log likelihoods", answers, points.length);
    return answers.map((answer, i) => {
      if (answer instanceof Error) return impossible(this.refuse(answer, points[i]));
      const { logLikelihood, residuals, slack, failure } = answer;
      if (failure !== undefined) return impossible(this.refuse(new RangeError(failure), points[i]));
      if (isUsable(logLikelihood)) return { logLikelihood, residuals, slack };
      return impossible(this.unusable("log likelihood", logLikelihood, points[i]));
    });
  }

  /** With the likelihood raised to `power`. None if the position is impossible or refused. */
  withGradient(position: Vector, power = 1): Sloped | undefined {
    const { axes, target } = this;
    const point = toPoint(axes, position);
    const logPrior = this.logPrior(position, point);
    if (logPrior === -Infinity || !target.gradient) return undefined;
    this.evaluations++;
    let own;
    try {
      own = target.gradient(point);
    } catch (thrown) {
      if (!isRefusal(thrown, this.phase)) throw thrown;
      return void this.refuse(thrown, point);
    }
    const { logLikelihood, gradient: slopes } = own;
    // A trajectory that diverges overflows, so here NaN is no sign of a fault in the target.
    if (!Number.isFinite(logLikelihood)) return undefined;
    checkLength("the gradient", slopes, axes.length);
    const gradient = priorGradient(axes, position, point, target.logPrior).map(
      (prior, i) => prior + power * slopes[i] * slopeAlong(axes[i], position[i], axes[i].toNatural),
    );
    return gradient.every(Number.isFinite) ? { logPrior, logLikelihood, gradient } : undefined;
  }

  /** The target's estimate of the log likelihood, from a seed that it draws. */
  estimate(point: Float64Array, random: Random): number {
    this.evaluations++;
    let value: unknown;
    try {
      value = this.target.estimate?.(point, Math.floor(random() * 2 ** 32));
    } catch (thrown) {
      if (!isRefusal(thrown, this.phase)) throw thrown;
      return this.refuse(thrown, point);
    }
    return isUsable(value) ? (value as number) : this.unusable("estimate", value, point);
  }

  /** A value that is not finite becomes null, which JSON can hold. */
  derive(position: Vector): (number | null)[] {
    const values = this.target.derived?.compute(toPoint(this.axes, position)) ?? [];
    checkLength("the list of derived quantities", values, this.outline.derivedNames.length);
    this.evaluations += this.outline.derivedCost;
    return Array.from(values, (value) => (Number.isFinite(value) ? value : null));
  }

  // One point that cannot be solved must not take its batch with it.
  private attempt(
    points: readonly Float64Array[],
    wanted: boolean,
    centre?: Float64Array,
  ): (Fit | Error)[] {
    try {
      return this.ask(points, wanted, centre);
    } catch (thrown) {
      if (!isRefusal(thrown, this.phase)) throw thrown;
      return points.length > 1 ? points.flatMap((each) => this.attempt([each], wanted)) : [thrown];
    }
  }

  private ask(points: readonly Float64Array[], wanted: boolean, centre?: Float64Array): Fit[] {
    const { logLikelihood, logLikelihoods, fits, gradient } = this.target;
    if (fits && (wanted || (!logLikelihood && !logLikelihoods))) {
      return fits(points, centre).map((fit) => ({
        logLikelihood: fit.logLikelihood,
        residuals: wanted ? Float64Array.from(fit.residuals) : [],
        slack: fit.slack,
        failure: fit.failure,
      }));
    }
    const values =
      logLikelihoods?.(points) ??
      points.map((point) =>
        logLikelihood ? logLikelihood(point) : gradient?.(point).logLikelihood,
      );
    return Array.from(values, (value) => ({ logLikelihood: value as number, residuals: [] }));
  }

  private unusable(what: string, value: unknown, point: Float64Array): number {
    const fault = new RangeError(
      `The ${what} is ${String(value)} at ${this.describe(point)}. Return -Infinity if that point is impossible.`,
    );
    if (this.phase === "sampling" || typeof value !== "number") throw fault;
    return this.refuse(fault, point, `The ${what} is ${value}.`);
  }

  private refuse(failure: Error, point: Float64Array, reason = failure.message): number {
    const example = `at ${this.describe(point, 4)}. ${reason}`;
    this.refused = addRefusals(this.refused, { ...NO_REFUSALS, [this.phase]: 1, example });
    this.lastFailure = failure;
    return -Infinity;
  }

  private describe(point: Float64Array, digits?: number): string {
    return this.target.parameters
      .map(({ name }, i) => `${name} = ${Number(point[i].toPrecision(digits))}`)
      .join(", ");
  }
}

function isUsable(value: unknown): boolean {
  return typeof value === "number" && value < Infinity;
}

function impossible(logLikelihood: number): Fit {
  return { logLikelihood, residuals: [] };
}
