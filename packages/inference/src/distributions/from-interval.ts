import { least, range } from "d3-array";
import { check, checkFinite } from "../checks.js";
import { priorQuantile, type Prior } from "./priors.js";

/** An estimate as papers report it. */
export interface ReportedEstimate {
  readonly mean: number;
  /** The ends of a central interval. */
  readonly interval: readonly [number, number];
  /** The probability inside the interval. Default 0.95. */
  readonly level?: number;
}

type Shaped = Exclude<Prior["distribution"], "uniform">;

/**
 * The prior that has exactly the reported mean and whose central interval lies closest to the
 * reported one. Two numbers cannot in general match three: see how close with `priorQuantile`.
 */
export function priorFromInterval(distribution: Shaped, estimate: ReportedEstimate): Prior {
  const { mean, interval, level = 0.95 } = estimate;
  const [low, high] = interval;
  checkFinite("The width of the interval", high - low);
  check(low < mean && mean < high, "The mean", mean, `inside the interval (${low}, ${high})`);
  check(level > 0 && level < 1, "The level", level, "between 0 and 1");
  check(distribution === "normal" || low >= 0, "The interval's lower end", low, "at least 0");
  check(distribution !== "beta" || high <= 1, "The interval's upper end", high, "at most 1");

  const misfit = (logSd: number): number => {
    const prior = withMoments(distribution, mean, Math.exp(logSd));
    const tail = (1 - level) / 2;
    return Math.hypot(priorQuantile(prior, tail) - low, priorQuantile(prior, 1 - tail) - high);
  };
  const widest = distribution === "beta" ? 0.999 * Math.sqrt(mean * (1 - mean)) : Infinity;
  const top = Math.log(Math.min(widest, (high - low) / level));
  return withMoments(distribution, mean, Math.exp(narrowDown(misfit, top - 4, top)));
}

// Ever finer grids, because a skewed family can have a second, poorer minimum at a large sd.
function narrowDown(cost: (x: number) => number, from: number, to: number): number {
  const step = (to - from) / 20;
  const grid = range(21).map((i) => from + i * step);
  const best = least(grid, cost) ?? from;
  if (step < 1e-9) return best;
  return narrowDown(cost, Math.max(from, best - step), Math.min(to, best + step));
}

function withMoments(distribution: Shaped, mean: number, sd: number): Prior {
  switch (distribution) {
    case "logNormal": {
      const variance = Math.log1p((sd / mean) ** 2);
      return { distribution, meanLog: Math.log(mean) - variance / 2, sdLog: Math.sqrt(variance) };
    }
    case "beta": {
      const size = (mean * (1 - mean)) / sd ** 2 - 1;
      return { distribution, alpha: mean * size, beta: (1 - mean) * size };
    }
    case "gamma":
      return { distribution, shape: (mean / sd) ** 2, rate: mean / sd ** 2 };
    default:
      return { distribution, mean, sd };
  }
}
