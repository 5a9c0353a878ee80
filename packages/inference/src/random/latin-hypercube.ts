import { range, shuffler } from "d3-array";
import { checkCount } from "../checks.js";
import { priorQuantile, type Prior } from "../distributions/priors.js";
import type { Random } from "./generator.js";

/**
 * `count` points, each with one value per prior. Cut any prior into `count` slices of equal
 * probability, and each slice holds exactly one point.
 */
export function latinHypercube(
  priors: readonly Prior[],
  count: number,
  random: Random,
): Float64Array[] {
  checkCount("The number of points", count, 1);
  const shuffle = shuffler(random);
  const columns = priors.map((prior) =>
    shuffle(range(count)).map((slice) => priorQuantile(prior, (slice + random()) / count)),
  );
  return range(count).map((point) => Float64Array.from(columns, (column) => column[point]));
}
