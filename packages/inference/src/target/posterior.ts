import { check, checkCount, checkLength } from "../checks.js";
import type { Vector } from "../linear-algebra.js";
import { axesOf, isInside, toPoint, type Axis } from "./space.js";
import type { Fit, Parameter, Target } from "./target.js";

/** What can be said of a target in plain data. */
export interface Outline {
  readonly parameters: readonly Parameter[];
  readonly derivedNames: readonly string[];
  readonly derivedCost: number;
  readonly hasResiduals: boolean;
}

/** A target on its sampling scale, which checks what the user's functions return and counts calls. */
export class Posterior {
  readonly axes: readonly Axis[];
  readonly outline: Outline;
  evaluations = 0;

  constructor(readonly target: Target) {
    if (!target.logLikelihood && !target.logLikelihoods && !target.fits) {
      throw new TypeError("A target needs a logLikelihood, logLikelihoods or fits function.");
    }
    const { parameters, derived } = target;
    this.axes = axesOf(parameters);
    this.outline = {
      parameters: parameters.map(({ name, prior, scale, spread }) => ({
        name,
        prior,
        scale: scale ?? "linear",
        spread: spread ?? false,
      })),
      derivedNames: derived?.names ?? [],
      derivedCost: derived ? (derived.cost ?? 1) : 0,
      hasResiduals: target.fits !== undefined,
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
    return extra ? sum + this.checked("log prior", extra(point), point) : sum;
  }

  logLikelihoods(points: readonly Float64Array[]): number[] {
    if (points.length === 0) return [];
    const { logLikelihood, logLikelihoods } = this.target;
    if (!logLikelihood && !logLikelihoods) return this.fits(points).map((fit) => fit.logLikelihood);
    const values = logLikelihoods?.(points) ?? points.map((point) => logLikelihood?.(point) ?? NaN);
    checkLength("the list of log likelihoods", values, points.length);
    this.evaluations += points.length;
    return points.map((point, i) => this.checked("log likelihood", values[i], point));
  }

  /** Residuals are empty if unwanted, or if the target has none. */
  fits(points: readonly Float64Array[], wanted = true): Fit[] {
    if (!wanted || !this.target.fits || points.length === 0) {
      return this.logLikelihoods(points).map((logLikelihood) => ({ logLikelihood, residuals: [] }));
    }
    const fits = this.target.fits(points);
    checkLength("the list of fits", fits, points.length);
    this.evaluations += points.length;
    return fits.map((fit, i) => ({
      logLikelihood: this.checked("log likelihood", fit.logLikelihood, points[i]),
      residuals: Float64Array.from(fit.residuals),
    }));
  }

  /** A value that is not finite becomes null, which JSON can hold. */
  derive(position: Vector): (number | null)[] {
    const values = this.target.derived?.compute(toPoint(this.axes, position)) ?? [];
    checkLength("the list of derived quantities", values, this.outline.derivedNames.length);
    this.evaluations += this.outline.derivedCost;
    return Array.from(values, (value) => (Number.isFinite(value) ? value : null));
  }

  private checked(what: string, value: number, point: Float64Array): number {
    if (typeof value === "number" && value < Infinity) return value;
    const where = this.target.parameters.map(({ name }, i) => `${name} = ${point[i]}`).join(", ");
    throw new RangeError(
      `The ${what} is ${value} at ${where}. Return -Infinity if that point is impossible.`,
    );
  }
}
