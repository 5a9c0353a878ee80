// Haario, Saksman and Tamminen (2001), "An adaptive Metropolis algorithm": each chain proposes
// from the covariance of its own whole past.
import { range } from "d3-array";
import { cholesky, tabulate, type Rows, type Vector } from "../linear-algebra.js";
import type { Random } from "../random/generator.js";
import { BEST_STEP, normalStep, type Proposer } from "./moves.js";

/** Running sums of a chain's past. */
export interface Past {
  count: number;
  readonly mean: number[];
  /** Sums of products about the mean, in the lower triangle. */
  readonly products: number[][];
}

const INITIAL_ITERATIONS = 200;
const REFRESH_EVERY = 10;
/** The paper's epsilon, as a share of the initial variances. */
const FLOOR = 1e-6;

export function emptyPast(size: number): Past {
  return { count: 0, mean: Array<number>(size).fill(0), products: tabulate(size, () => 0) };
}

/** Adds each position it is given to `past`, then steps from it. */
export function haarioProposer(past: Past, initial: Rows, random: Random): Proposer {
  const indices = range(initial.length);
  const step = BEST_STEP / Math.sqrt(indices.length);
  let propose = normalStep(indices, cholesky(initial) ?? [], step, random);
  let calls = 0;
  return (position) => {
    remember(past, position);
    if (calls++ % REFRESH_EVERY === 0 && past.count > INITIAL_ITERATIONS) {
      const entry = (i: number, j: number): number =>
        past.products[i][j] / (past.count - 1) + (i === j ? FLOOR * initial[i][i] : 0);
      const factor = cholesky(tabulate(indices.length, entry));
      if (factor) propose = normalStep(indices, factor, step, random);
    }
    return propose(position);
  };
}

function remember(past: Past, position: Vector): void {
  const before = past.mean.map((mean, i) => position[i] - mean);
  past.count++;
  for (let i = 0; i < before.length; i++) {
    past.mean[i] += before[i] / past.count;
    const after = position[i] - past.mean[i];
    for (let j = 0; j <= i; j++) past.products[i][j] += after * before[j];
  }
}
