export { delayedOutcomes, everInfected, personWeeksMissed, type Closure } from "./burden.js";
export { convolve, convolveAt } from "./convolve.js";
export {
  exponentialDelay,
  gammaDelay,
  logNormalDelay,
  weibullDelay,
  type Delay,
  type MeanAndSd,
} from "./delays.js";
export { avertedDraws, pairedEffect, type PairedDraws, type PairedEffect } from "./effects.js";
export {
  chainKernels,
  delayKernel,
  occupancyKernel,
  withTrailingMean,
  type DelayKernelOptions,
  type KernelOptions,
} from "./kernels.js";
export { quantileBands, quantiles, type Bands, type Quantiles } from "./quantiles.js";
