import { checkBetween, checkCount } from "./checks.js";
import { convolve } from "./convolve.js";
import type { Delay } from "./delays.js";
import { delayKernel } from "./kernels.js";

/** How antibodies appear and fade. */
export interface SerologyOptions {
  /** From infection to seroconversion. */
  readonly conversion: Delay;
  /** From seroconversion to seroreversion. Default: antibodies last. */
  readonly reversion?: Delay;
  /** The kernel's length. It need not die away, so make it as long as the series. */
  readonly days: number;
}

/**
 * The chance of being seropositive at the end of day k, for someone infected as day 0 starts.
 * Convolved with incidence, it gives the number of people who are seropositive.
 */
export function seropositivityKernel({
  conversion,
  reversion,
  days,
}: SerologyOptions): Float64Array {
  checkCount("days", days);
  const kernel = new Float64Array(days);
  if (reversion === undefined) {
    for (let day = 0; day < days; day++) kernel[day] = conversion.cdf(day + 1);
    return kernel;
  }
  // On average, those who convert on a day have been positive for half a day by its end.
  for (let day = 0; day < days; day++) kernel[day] = reversion.survival(day + 0.5);
  const converting = delayKernel(conversion, { method: "interval", maxDays: days });
  return convolve(kernel, converting, kernel);
}

/** How often a test is right. */
export interface Assay {
  /** The share of true positives that test positive. */
  readonly sensitivity: number;
  /** The share of true negatives that test negative. */
  readonly specificity: number;
}

/** The share that tests positive when `prevalence` truly is. It runs in likelihoods, unchecked. */
export function apparentPrevalence(prevalence: number, assay: Assay): number {
  return assay.sensitivity * prevalence + (1 - assay.specificity) * (1 - prevalence);
}

/**
 * The Rogan-Gladen estimate of true prevalence. It falls outside 0 to 1, and is not clipped,
 * when fewer test positive than false positives alone explain, or more than the test can find.
 */
export function correctedPrevalence(apparent: number, assay: Assay): number {
  const { sensitivity, specificity } = assay;
  checkBetween("The apparent prevalence", apparent, 0, 1);
  checkBetween("sensitivity", sensitivity, 0, 1);
  checkBetween("specificity", specificity, 0, 1);
  if (sensitivity + specificity <= 1) {
    throw new RangeError("Sensitivity and specificity must add up to more than 1.");
  }
  return (apparent + specificity - 1) / (sensitivity + specificity - 1);
}
