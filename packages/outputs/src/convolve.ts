// These run inside likelihoods. They check shapes but not values (a NaN passes through),
// and allocate nothing when given `out`.
import { checkLength } from "./checks.js";

/**
 * Applies a kernel to a daily series: day t gets the sum of `kernel[k] * series[t - k]`.
 * Nothing happened before day 0. `out` has the series' length and may be the series itself.
 */
export function convolve(
  series: ArrayLike<number>,
  kernel: ArrayLike<number>,
  out: Float64Array = new Float64Array(series.length),
): Float64Array {
  checkLength("out", out, series.length);
  // Latest day first, so that working in place never reads a day that was overwritten.
  let day = series.length - 1;
  for (; day >= 3; day -= 4) fourDays(series, kernel, day - 3, out);
  for (; day >= 0; day--) out[day] = oneDay(series, kernel, day);
  return out;
}

/**
 * `convolve` on the chosen days alone, which are indices into the series.
 * `out` has one place for each of `days`, and must not be the series.
 */
export function convolveAt(
  series: ArrayLike<number>,
  kernel: ArrayLike<number>,
  days: ArrayLike<number>,
  out: Float64Array = new Float64Array(days.length),
): Float64Array {
  checkLength("out", out, days.length);
  if (out === series) throw new RangeError("convolveAt cannot write over its own series.");
  for (let index = 0; index < days.length; index++) {
    const day = days[index];
    if (!(Number.isInteger(day) && day >= 0 && day < series.length)) {
      throw new RangeError(`days[${index}] is ${day}; the series has 0 to ${series.length - 1}.`);
    }
    out[index] = oneDay(series, kernel, day);
  }
  return out;
}

function oneDay(series: ArrayLike<number>, kernel: ArrayLike<number>, day: number): number {
  const lags = Math.min(kernel.length, day + 1);
  // Two sums, so that one addition need not wait for the last.
  let even = 0;
  let odd = 0;
  let lag = 0;
  for (; lag + 1 < lags; lag += 2) {
    even += kernel[lag] * series[day - lag];
    odd += kernel[lag + 1] * series[day - lag - 1];
  }
  return even + odd + (lag < lags ? kernel[lag] * series[day - lag] : 0);
}

/** Four days from `first` on. They share each weight and each value read from the series. */
function fourDays(
  series: ArrayLike<number>,
  kernel: ArrayLike<number>,
  first: number,
  out: Float64Array,
): void {
  const lags = Math.min(kernel.length, first + 4);
  let sum0 = 0;
  let sum1 = 0;
  let sum2 = 0;
  let sum3 = 0;
  let value1 = series[first + 1];
  let value2 = series[first + 2];
  let value3 = series[first + 3];
  for (let lag = 0; lag < lags; lag++) {
    const weight = kernel[lag];
    const value0 = lag <= first ? series[first - lag] : 0;
    sum0 += weight * value0;
    sum1 += weight * value1;
    sum2 += weight * value2;
    sum3 += weight * value3;
    value3 = value2;
    value2 = value1;
    value1 = value0;
  }
  out[first] = sum0;
  out[first + 1] = sum1;
  out[first + 2] = sum2;
  out[first + 3] = sum3;
}
