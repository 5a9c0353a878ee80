import gammaln from "@stdlib/math-base-special-gammaln";
import { gammaDelay } from "./delays.js";

/** Where the log density changes by less than this in a day, a short series integrates it. */
const GENTLE = 0.2;

/**
 * Fills `out` with the `"interval"` kernel of a gamma delay, to a relative 1e-6. It is for delays
 * that are being fitted: most days cost one exponential in place of an incomplete gamma function.
 */
export function fillGammaKernel(
  { mean, shape }: { mean: number; shape: number },
  out: Float64Array,
): Float64Array {
  const delay = gammaDelay({ mean, shape });
  const rate = shape / mean;
  const power = shape - 1;
  const logScale = shape * Math.log(rate) - gammaln(shape);
  const logMiddle = logMiddles(out.length);
  let left = 1;
  for (let day = 0; day < out.length; day++) {
    // The log density's first four derivatives in the middle of the day.
    const inverse = 1 / (day + 0.5);
    const first = power * inverse - rate;
    const second = -power * inverse * inverse;
    if (inverse > GENTLE || Math.abs(first) > GENTLE || Math.abs(second) > GENTLE ** 2) {
      const before = Number.isNaN(left) ? delay.survival(day) : left;
      left = delay.survival(day + 1);
      out[day] = left > 0.999 ? delay.cdf(day + 1) - delay.cdf(day) : before - left;
      continue;
    }
    const third = -2 * second * inverse;
    const fourth = -3 * third * inverse;
    const square = first * first;
    const order2 = square + second;
    const order4 =
      square * (square + 6 * second) + 3 * second * second + 4 * first * third + fourth;
    const density = Math.exp(logScale + power * logMiddle[day] - rate * (day + 0.5));
    out[day] = density * (1 + order2 / 24 + order4 / 1920);
    left = NaN;
  }
  return out;
}

let logs = new Float64Array(0);

function logMiddles(days: number): Float64Array {
  if (logs.length < days) logs = Float64Array.from({ length: days }, (_, d) => Math.log(d + 0.5));
  return logs;
}
