import gammainc from "@stdlib/math-base-special-gammainc";
import { checkPositive } from "./checks.js";

/** The distribution of the time from one event to another. Any object of this shape will do. */
export interface Delay {
  /** The chance that the delay is at most `days`. */
  cdf(days: number): number;
  /** The chance that the delay exceeds `days`; accurate in the tail, unlike `1 - cdf`. */
  survival(days: number): number;
}

/** A delay by its mean and standard deviation in days, as papers report it. */
export interface MeanAndSd {
  readonly mean: number;
  readonly sd: number;
}

/** A gamma delay, by its mean in days and either its shape or its standard deviation. */
export function gammaDelay(options: { mean: number; shape: number } | MeanAndSd): Delay {
  checkPositive("The mean of a gamma delay", options.mean);
  if ("sd" in options) checkPositive("The sd of a gamma delay", options.sd);
  const shape = "sd" in options ? (options.mean / options.sd) ** 2 : options.shape;
  checkPositive("The shape of a gamma delay", shape);
  const rate = shape / options.mean;
  return onPositiveDays(
    (days) => gammainc(days * rate, shape, true, false),
    (days) => gammainc(days * rate, shape, true, true),
  );
}

/** An exponential delay, by its mean in days. */
export function exponentialDelay({ mean }: { mean: number }): Delay {
  checkPositive("The mean of an exponential delay", mean);
  return weibullDelay({ shape: 1, scale: mean });
}

/** A Weibull delay, whose survival is exp(-(days / scale) ** shape). */
export function weibullDelay({ shape, scale }: { shape: number; scale: number }): Delay {
  checkPositive("The shape of a Weibull delay", shape);
  checkPositive("The scale of a Weibull delay", scale);
  return onPositiveDays(
    (days) => -Math.expm1(-((days / scale) ** shape)),
    (days) => Math.exp(-((days / scale) ** shape)),
  );
}

/** A log-normal delay, by the mean and standard deviation of the delay itself, not of its log. */
export function logNormalDelay({ mean, sd }: MeanAndSd): Delay {
  checkPositive("The mean of a log-normal delay", mean);
  checkPositive("The sd of a log-normal delay", sd);
  const logVariance = Math.log1p((sd / mean) ** 2);
  const score = (days: number): number =>
    (Math.log(days / mean) + logVariance / 2) / Math.sqrt(logVariance);
  return onPositiveDays(
    (days) => normalTail(-score(days)),
    (days) => normalTail(score(days)),
  );
}

function normalTail(score: number): number {
  // The square of a standard normal is gamma distributed.
  const beyond = gammainc((score * score) / 2, 0.5, true, true) / 2;
  return score >= 0 ? beyond : 1 - beyond;
}

function onPositiveDays(cdf: Delay["cdf"], survival: Delay["survival"]): Delay {
  return Object.freeze({
    cdf: (days: number) => (days <= 0 ? 0 : days === Infinity ? 1 : cdf(days)),
    survival: (days: number) => (days <= 0 ? 1 : days === Infinity ? 0 : survival(days)),
  });
}
