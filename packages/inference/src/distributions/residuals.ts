// Signed deviance residuals: positive when the observation is above the model, and half the
// square is the log likelihood lost against a perfect fit.
import { xLogY } from "./families.js";
import { checkObservedCount, checkSuccesses, negativeBinomialKernel } from "./likelihoods.js";

/** The signed deviance residual of a Poisson count. */
export function poissonResidual(count: number, mean: number): number {
  checkObservedCount(count);
  return signedRoot(count - mean, xLogY(count, count / mean) - (count - mean));
}

/** The signed deviance residual of a negative binomial count. */
export function negativeBinomialResidual(count: number, mean: number, size: number): number {
  checkObservedCount(count);
  const perfect = negativeBinomialKernel(count, count, size);
  return signedRoot(count - mean, perfect - negativeBinomialKernel(count, mean, size));
}

/** The signed deviance residual of `successes` in `trials`. */
export function binomialResidual(successes: number, trials: number, probability: number): number {
  checkSuccesses(successes, trials);
  const [expected, failures] = [trials * probability, trials - successes];
  const lost =
    xLogY(successes, successes / expected) + xLogY(failures, failures / (trials - expected));
  return signedRoot(successes - expected, lost);
}

function signedRoot(excess: number, lostLogLikelihood: number): number {
  return Math.sign(excess) * Math.sqrt(2 * Math.max(0, lostLogLikelihood));
}
