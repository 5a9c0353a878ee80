import { greatest, median } from "d3-array";
import { checkLength } from "../checks.js";
import { addScaled, cholesky, dot, solveLower, transpose, type Rows } from "../linear-algebra.js";
import type { Probe } from "../search/slope.js";

/**
 * How evaluations are put to the network. Its input is the whitened position. Its outputs are the
 * main components z of the residuals, and last the rest: log density + |z|² / 2.
 */
export interface Frame {
  /** A position is centre + factor × input. */
  readonly centre: readonly number[];
  readonly factor: Rows;
  readonly meanResiduals: readonly number[];
  readonly loadings: Rows;
  /** Taken off the rest, to bring it near zero. */
  readonly level: number;
}

/** Components beyond one per parameter catch the bending of the residuals. */
const SPARE_COMPONENTS = 3;
const POWER_STEPS = 3;

/** A frame that suits these evaluations, and a posterior of about this covariance. */
export function chooseFrame(probes: readonly Probe[], covariance: Rows): Frame {
  const average = (column: Float64Array): number =>
    column.reduce((sum, x) => sum + x, 0) / column.length;
  const centre = transpose(probes.map(({ position }) => position)).map(average);
  const columns = transpose(probes.map(({ residuals }) => residuals));
  const meanResiduals = columns.map(average);
  const centred = columns.map((column, i) => column.map((x) => x - meanResiduals[i]));
  const frame = {
    centre,
    factor: (cholesky(covariance) ?? []).map((row) => Array.from(row)),
    meanResiduals,
    loadings: mainLoadings(centred, centre.length + SPARE_COMPONENTS),
    level: 0,
  };
  return { ...frame, level: median(toExamples(frame, probes), (example) => example.at(-1)) ?? 0 };
}

/** The inputs and then the outputs of each evaluation, rounded to keep checkpoints small. */
export function toExamples(frame: Frame, probes: readonly Probe[]): number[][] {
  const factor = frame.factor.map((row) => Float64Array.from(row));
  const loadings = frame.loadings.map((row) => Float64Array.from(row));
  const centred = new Float64Array(frame.meanResiduals.length);
  return probes.map(({ position, residuals, cost }) => {
    const inputs = solveLower(
      factor,
      position.map((x, i) => x - frame.centre[i]),
    );
    checkLength("the residuals", residuals, centred.length);
    for (let i = 0; i < centred.length; i++) centred[i] = residuals[i] - frame.meanResiduals[i];
    const components = loadings.map((loading) => dot(loading, centred));
    const rest = components.reduce((sum, z) => sum + (z * z) / 2, -cost - frame.level);
    // Adding 0 turns -0 into the 0 that JSON would.
    return [...inputs, ...components, rest].map((x) => Math.round(1000 * x) / 1000 + 0);
  });
}

// Principal components by power iteration. Only the space that they span matters, so a few steps
// are enough. The columns are used up.
function mainLoadings(columns: readonly Float64Array[], most: number): number[][] {
  const found: number[][] = [];
  while (found.length < Math.min(most, columns.length)) {
    let scores = greatest(columns, (column) => dot(column, column)) ?? columns[0];
    if (!(dot(scores, scores) > 1e-6)) break;
    let loading: number[] = [];
    for (let step = 0; step < POWER_STEPS; step++) {
      const products = columns.map((column) => dot(column, scores));
      const length = Math.sqrt(products.reduce((sum, x) => sum + x * x, 0));
      loading = products.map((product) => product / length);
      scores = new Float64Array(scores.length);
      columns.forEach((column, j) => addScaled(scores, loading[j], column));
    }
    columns.forEach((column, j) => addScaled(column, -loading[j], scores));
    found.push(loading);
  }
  return found;
}
