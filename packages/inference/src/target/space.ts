// A point is on the parameters' natural scale, and a position is on their sampling scale.
import { check } from "../checks.js";
import { compilePrior } from "../distributions/priors.js";
import type { Vector } from "../linear-algebra.js";
import type { Parameter } from "./target.js";

/** One parameter as the sampler sees it. */
export interface Axis {
  readonly lower: number;
  readonly upper: number;
  /** The prior's median. */
  readonly centre: number;
  /** About one standard deviation of the prior. */
  readonly width: number;
  readonly toNatural: (position: number) => number;
  readonly toSampling: (value: number) => number;
  /** The log density of the prior on the sampling scale, given both forms of the value. */
  readonly logPrior: (position: number, value: number) => number;
}

interface Scale extends Pick<Axis, "toNatural" | "toSampling"> {
  readonly logJacobian: (position: number) => number;
}

/** Checks the parameters and gives their axes. */
export function axesOf(parameters: readonly Parameter[]): Axis[] {
  check(parameters.length > 0, "The number of parameters", 0, "at least 1");
  return parameters.map((parameter) => {
    try {
      return axisOf(parameter);
    } catch (cause) {
      throw new RangeError(`Parameter ${parameter.name}: ${(cause as Error).message}`, { cause });
    }
  });
}

export function toPoint(axes: readonly Axis[], position: Vector): Float64Array {
  const point = new Float64Array(axes.length);
  for (let i = 0; i < axes.length; i++) point[i] = axes[i].toNatural(position[i]);
  return point;
}

export function toPosition(axes: readonly Axis[], point: Vector): number[] {
  return axes.map((axis, i) => axis.toSampling(point[i]));
}

export function isInside(axes: readonly Axis[], position: Vector): boolean {
  return axes.every((axis, i) => position[i] >= axis.lower && position[i] <= axis.upper);
}

/** Mirrors a position that is past a bound in that bound. */
export function reflect({ lower, upper }: Axis, position: number): number {
  return position < lower ? 2 * lower - position : Math.min(position, 2 * upper - position);
}

function axisOf({ prior, scale = "linear" }: Parameter): Axis {
  const { support, logDensity, quantile } = compilePrior(prior);
  const { toNatural, toSampling, logJacobian } = scaleOf(scale, ...support);
  return {
    lower: toSampling(support[0]),
    upper: toSampling(support[1]),
    centre: toSampling(quantile(0.5)),
    width: (toSampling(quantile(0.84)) - toSampling(quantile(0.16))) / 2,
    // Rounding must not carry a value past its bound.
    toNatural: (position) => Math.min(support[1], Math.max(support[0], toNatural(position))),
    toSampling,
    logPrior: (position, value) => logDensity(value) + logJacobian(position),
  };
}

function scaleOf(scale: string, lower: number, upper: number): Scale {
  if (scale === "linear")
    return { toNatural: (u) => u, toSampling: (x) => x, logJacobian: () => 0 };
  if (scale === "log") {
    check(lower >= 0, "On the log scale, the prior's lower bound", lower, "at least 0");
    return { toNatural: Math.exp, toSampling: Math.log, logJacobian: (u) => u };
  }
  check(scale === "logit", "The scale", scale, "linear, log or logit");
  const range = upper - lower;
  check(range < Infinity, "On the logit scale, the prior's range", range, "finite");
  return {
    toNatural: (u) => lower + range / (1 + Math.exp(-u)),
    toSampling: (x) => Math.log((x - lower) / (upper - x)),
    logJacobian: (u) => Math.log(range) - Math.abs(u) - 2 * Math.log1p(Math.exp(-Math.abs(u))),
  };
}
