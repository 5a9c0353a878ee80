import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";
import { bisectRight } from "d3-array";

export type Chains = readonly Float64Array[];

/** All draws of all chains in ascending order. */
export function sortedDraws(chains: Chains): Float64Array {
  const all = new Float64Array(chains.length * chains[0].length);
  chains.forEach((chain, i) => all.set(chain, i * chain.length));
  return all.sort();
}

/** The two halves of each chain; an odd chain loses its middle draw. */
export function splitChains(chains: Chains): Chains {
  const half = Math.floor(chains[0].length / 2);
  return chains.flatMap((chain) => [chain.subarray(0, half), chain.subarray(chain.length - half)]);
}

/** Replaces each draw by the normal score of its rank among all draws. Ties share their rank. */
export function rankNormalise(chains: Chains): Chains {
  const sorted = sortedDraws(chains);
  const scores = normalScores(sorted.length);
  return chains.map((chain) => {
    const normalised = new Float64Array(chain.length);
    for (let i = 0; i < chain.length; i++) {
      const first = firstPlace(sorted, chain[i]);
      const tied = first + 1 < sorted.length && sorted[first + 1] === chain[i];
      normalised[i] = scores[first + (tied ? bisectRight(sorted, chain[i], first) - 1 : first)];
    }
    return normalised;
  });
}

// The place of a value that is there. The bisection has no branch, as the processor cannot guess it.
function firstPlace(sorted: Float64Array, value: number): number {
  let first = 0;
  for (let left = sorted.length; left > 1; left -= left >> 1) {
    first += (left >> 1) & -Number(sorted[first + (left >> 1) - 1] < value);
  }
  return first;
}

// Every quantity of a calibration has the same number of draws, so one table serves them all.
let lastScores = new Float64Array();

// The scores of ranks 1, 1.5, 2, ..., count, by Blom's offset.
function normalScores(count: number): Float64Array {
  if (lastScores.length !== 2 * count - 1) {
    lastScores = Float64Array.from({ length: 2 * count - 1 }, (_, i) =>
      normalQuantile((1 + i / 2 - 3 / 8) / (count + 1 / 4), 0, 1),
    );
  }
  return lastScores;
}
