import { cholesky, dot, invertFactored, tabulate, type Rows } from "../linear-algebra.js";
import type { Random } from "../random/generator.js";
import { standardNormals } from "../random/normals.js";

/** What the chains have learnt about one rung. It stays fixed through a round. */
export interface Tuning {
  readonly covariance: Rows;
  /** The step length of each move in `listMoves`, as a multiple of the textbook one. */
  readonly scales: readonly number[];
  /** Earlier positions of all chains. */
  readonly archive: Rows;
}

/** A symmetric proposal that changes some of the parameters of one block. */
export interface Move {
  readonly kind: "correlated" | "differential" | "leap" | "single";
  readonly block: number;
  readonly indices: readonly number[];
  /** The chance that its block is updated by this move. */
  readonly chance: number;
}

/**
 * Changes `position` in place into a proposal, and gives the term to add to the log acceptance
 * ratio: 0 if the move is symmetric, and -Infinity to withdraw it.
 */
export type Proposer = (position: number[]) => number;

/** The best step of a normal random walk in one dimension, in standard deviations. */
export const BEST_STEP = 2.38;

export function listMoves(blocks: readonly (readonly number[])[]): Move[] {
  return blocks.flatMap((indices, block): Move[] => [
    { kind: "correlated", block, indices, chance: 0.6 },
    { kind: "differential", block, indices, chance: 0.2 },
    { kind: "leap", block, indices, chance: 0.05 },
    ...indices.map((index): Move => ({
      kind: "single",
      block,
      indices: [index],
      chance: 0.15 / indices.length,
    })),
  ]);
}

/** The acceptance rate at which a random walk in so many dimensions mixes best. */
export function bestAcceptance({ indices }: Move): number {
  return 0.234 + 0.206 / indices.length;
}

export function createProposers(
  moves: readonly Move[],
  tuning: Tuning,
  random: Random,
): Proposer[] {
  const factor = cholesky(tuning.covariance);
  if (!factor) throw new Error("The proposal covariance is not positive definite.");
  const precision = invertFactored(factor);
  return moves.map(({ kind, indices }, i) => {
    const step = (tuning.scales[i] * BEST_STEP) / Math.sqrt(indices.length);
    if (kind === "correlated" || kind === "single" || tuning.archive.length < 2) {
      // Beside a surrogate, most of these moves are never made in a round.
      let made: Proposer | undefined;
      return (position) =>
        (made ??= normalStep(indices, conditionalFactor(precision, indices), step, random))(
          position,
        );
    }
    return differenceStep(indices, tuning.archive, kind === "leap" ? 1 : step / Math.SQRT2, random);
  });
}

/** Adds a normal step with covariance step² L L'. */
export function normalStep(
  indices: readonly number[],
  factor: readonly Float64Array[],
  step: number,
  random: Random,
): Proposer {
  const normals = standardNormals(random, indices.length);
  return (position) => {
    const z = normals();
    for (let i = 0; i < indices.length; i++) position[indices[i]] += step * dot(factor[i], z);
    return 0;
  };
}

// Differential evolution (ter Braak and Vrugt 2008). A whole difference leaps between modes.
function differenceStep(
  indices: readonly number[],
  archive: Rows,
  step: number,
  random: Random,
): Proposer {
  return (position) => {
    const from = Math.floor(random() * archive.length);
    const to = (from + 1 + Math.floor(random() * (archive.length - 1))) % archive.length;
    for (const index of indices)
      position[index] += step * (archive[to][index] - archive[from][index]);
    return 0;
  };
}

// The other parameters stay put, so the step follows the spread that is left given them.
function conditionalFactor(precision: Rows, indices: readonly number[]): Float64Array[] {
  const inverse = cholesky(tabulate(indices.length, (i, j) => precision[indices[i]][indices[j]]));
  const factor = inverse && cholesky(invertFactored(inverse));
  // Rounding can spoil the inverse for parameters that are all but tied. Each alone can still move.
  const alone = (index: number, i: number): Float64Array =>
    new Float64Array(i + 1).fill(1 / Math.sqrt(precision[index][index]), i);
  return factor ?? indices.map(alone);
}
