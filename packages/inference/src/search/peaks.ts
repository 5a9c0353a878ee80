import { maxIndex, minIndex, sort, sum } from "d3-array";
import { cholesky, dot, logDeterminant, solveLower, type Vector } from "../linear-algebra.js";
import type { Summit } from "./climb.js";
import type { Bell, State } from "./starts.js";

/** A distinct mode, on the sampling scale. */
export interface Peak extends Summit {
  readonly starts: number;
  readonly mass: number;
}

/** Summits within this many standard deviations of a higher one are the same mode. */
const SAME_MODE = 3;
/** A mode with at least this share of the mass gets a chain. */
export const NOTABLE_MASS = 0.01;

/** The distinct modes among summits, heaviest first, with their mass by Laplace's approximation. */
export function mergeSummits(summits: readonly Summit[]): Peak[] {
  const groups: { top: Summit; starts: number; distance: (position: Vector) => number }[] = [];
  for (const summit of sort(summits, ({ logDensity }) => -logDensity)) {
    const group = groups.find(({ distance }) => distance(summit.position) < SAME_MODE);
    if (group) group.starts++;
    else groups.push({ top: summit, starts: 1, distance: distanceFrom(summit) });
  }
  const logMasses = groups.map(
    ({ top }) => top.logDensity + logDeterminant(cholesky(top.covariance) ?? []),
  );
  const masses = logMasses.map((logMass) => Math.exp(logMass - Math.max(...logMasses)));
  const peaks = groups.map(({ top, starts }, i) => ({
    ...top,
    starts,
    mass: masses[i] / sum(masses),
  }));
  return sort(peaks, ({ mass }) => -mass);
}

/** The mode at which each chain starts: one for each notable mode, and the rest by mass. */
export function allotChains(peaks: readonly Peak[], chains: number): Peak[] {
  const notable = peaks.filter(({ mass }, i) => i === 0 || mass >= NOTABLE_MASS).slice(0, chains);
  const counts = notable.map(() => 1);
  for (let left = chains - notable.length; left > 0; left--) {
    counts[maxIndex(notable, ({ mass }, i) => mass / (counts[i] + 0.5))]++;
  }
  return notable.flatMap((peak, i) => Array<Peak>(counts[i]).fill(peak));
}

/** The share of `draws` that lies nearest to each mode, among the modes that are not below it. */
export function sharesOfDraws(peaks: readonly Peak[], draws: readonly State[]): number[] {
  const distances = peaks.map(distanceFrom);
  const highest = Math.max(...peaks.map(({ logDensity }) => logDensity));
  const nearest = draws.map(({ position, logPrior, logLikelihood }) => {
    const height = Math.min(highest, logPrior + logLikelihood);
    return minIndex(peaks, ({ logDensity }, i) =>
      logDensity < height ? NaN : distances[i](position),
    );
  });
  return peaks.map((_, i) => nearest.filter((index) => index === i).length / draws.length);
}

function distanceFrom(bell: Bell): (position: Vector) => number {
  const factor = cholesky(bell.covariance);
  return (position) => {
    if (!factor) return Infinity;
    const z = solveLower(
      factor,
      bell.position.map((x, i) => position[i] - x),
    );
    return Math.sqrt(dot(z, z));
  };
}
