// A kernel is a Float64Array whose entry k is what one event today contributes k days from now.
import { checkBetween, checkCount, checkFinite } from "./checks.js";
import type { Delay } from "./delays.js";

const LONGEST_KERNEL = 1_000_000;

/** Where a kernel ends. It is never rescaled to make up for what is cut off. */
export interface KernelOptions {
  /** End once less than this share of the delay is left. Default 1e-15. */
  readonly tail?: number;
  /** End after this many entries at the latest, such as the series' length. Default: no limit. */
  readonly maxDays?: number;
}

/** How a continuous delay with distribution function F becomes daily weights. */
export interface DelayKernelOptions extends KernelOptions {
  /**
   * `"centred"`, the default, is (F(k + 1) - F(k - 1)) / 2: events are spread over their day, and
   * the mean is kept. `"interval"` is F(k + 1) - F(k): events happen as their day starts, which
   * shortens the mean by about half a day.
   */
  readonly method?: "centred" | "interval";
}

/** The share of events whose delay ends on each later day. The weights add up to 1. */
export function delayKernel(delay: Delay, options: DelayKernelOptions = {}): Float64Array {
  const method: string = options.method ?? "centred";
  if (method !== "centred" && method !== "interval") {
    throw new RangeError(`The method must be "centred" or "interval", not "${method}".`);
  }
  const left = survivalByDay(delay, options);
  // Near 1, differences of the survival function lose their digits.
  const interval = (day: number): number =>
    left[day + 1] > 0.999 ? delay.cdf(day + 1) - delay.cdf(day) : left[day] - left[day + 1];
  const days = left.length - 1;
  const centred = method === "centred";
  const kernel = new Float64Array(centred ? Math.min(days + 1, options.maxDays ?? Infinity) : days);
  let before = 0;
  for (let day = 0; day < kernel.length; day++) {
    const weight = day < days ? interval(day) : 0;
    kernel[day] = centred ? (before + weight) / 2 : weight;
    before = weight;
  }
  return kernel;
}

/** The share of those admitted who are still there k days later; turns admissions into beds. */
export function occupancyKernel(stay: Delay, options: KernelOptions = {}): Float64Array {
  return Float64Array.from(survivalByDay(stay, options).slice(0, -1));
}

/** One kernel that does the work of two applied in turn, such as admission and then the stay. */
export function chainKernels(first: ArrayLike<number>, second: ArrayLike<number>): Float64Array {
  checkFinite("The first kernel", first);
  checkFinite("The second kernel", second);
  const chained = new Float64Array(first.length + second.length - 1);
  for (let early = 0; early < first.length; early++) {
    for (let late = 0; late < second.length; late++) {
      chained[early + late] += first[early] * second[late];
    }
  }
  return chained;
}

/**
 * A kernel that gives the mean over the last `days` days of what `kernel` gives.
 * Days before the series count as zero.
 */
export function withTrailingMean(kernel: ArrayLike<number>, days: number): Float64Array {
  checkCount("The length of a trailing mean", days);
  return chainKernels(kernel, new Float64Array(days).fill(1 / days));
}

/** Survival on days 0, 1, ..., up to and including the first day past the kernel's end. */
function survivalByDay(delay: Delay, { tail = 1e-15, maxDays }: KernelOptions): number[] {
  checkBetween("tail", tail, 0, 0.5);
  if (maxDays !== undefined) checkCount("maxDays", maxDays);
  const left = [1];
  for (let day = 1; day <= (maxDays ?? Infinity); day++) {
    if (day > LONGEST_KERNEL) {
      throw new RangeError(`The delay lasts over ${LONGEST_KERNEL} days; set maxDays or tail.`);
    }
    const share = delay.survival(day);
    if (!(share >= 0 && share <= 1)) {
      throw new RangeError(`The delay's survival on day ${day} is ${share}, not a probability.`);
    }
    left.push(share);
    if (share < tail || share === 0) break;
  }
  return left;
}
