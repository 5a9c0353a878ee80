import { greatest, median } from "d3-array";
import { checkLength } from "../checks.js";
import {
  addScaled,
  average,
  cholesky,
  dot,
  emptyRows,
  less,
  solveLower,
  transpose,
  type Rows,
  type Vector,
} from "../linear-algebra.js";
import type { Probe } from "../search/slope.js";
import type { Posterior } from "../target/posterior.js";
import { padded } from "./workspace.js";

/** A position is centre + factor × input. */
export interface Whitening {
  readonly centre: Vector;
  readonly factor: Rows;
}

/**
 * How evaluations are put to the network. Its input is the whitened position. Its outputs are the
 * main components z of the residuals, and last the rest: log density + |z|² / 2.
 */
export interface Frame extends Whitening {
  readonly meanResiduals: readonly number[];
  readonly loadings: Rows;
  /** Taken off the rest, to bring it near zero. */
  readonly level: number;
}

/** Components beyond one per parameter catch the bending of the residuals. */
const COMPONENTS_PER_PARAMETER = 1.4;
const POWER_STEPS = 3;
/** The network works in single precision. */
const LARGEST = 1e15;

/** Those that can be learnt from, with the prior's residuals after the data's. */
export function usableProbes(posterior: Posterior, probes: readonly Probe[]): Probe[] {
  return probes
    .filter(({ cost }) => cost < Infinity)
    .map((probe) => withPriorResiduals(posterior, probe))
    .filter(({ cost, residuals }) => Math.abs(cost) + dot(residuals, residuals) < LARGEST);
}

// A prior is a sum of squares too, which one output of the network would learn poorly.
function withPriorResiduals(posterior: Posterior, probe: Probe): Probe {
  const residuals = new Float64Array(probe.residuals.length + probe.position.length);
  residuals.set(probe.residuals);
  residuals.set(posterior.priorResiduals(probe.position), probe.residuals.length);
  return { ...probe, residuals };
}

/** A frame that suits these evaluations, and a posterior of about this covariance. */
export function chooseFrame(probes: readonly Probe[], covariance: Rows): Frame {
  const centre = transpose(probes.map(({ position }) => position)).map(average);
  const columns = transpose(probes.map(({ residuals }) => residuals));
  const meanResiduals = columns.map(average);
  const centred = columns.map((column, i) => less(column, meanResiduals[i]));
  const frame = {
    centre,
    factor: (cholesky(covariance) ?? []).map((row) => Array.from(row)),
    meanResiduals,
    loadings: mainLoadings(centred, padded(COMPONENTS_PER_PARAMETER * centre.length + 1) - 1),
    level: 0,
  };
  return { ...frame, level: median(toExamples(frame, probes), (example) => example.at(-1)) ?? 0 };
}

/** The inputs and then the outputs of each evaluation, rounded to keep checkpoints small. */
export function toExamples(frame: Frame, probes: readonly Probe[]): Float64Array[] {
  const factor = frame.factor.map((row) => Float64Array.from(row));
  const loadings = frame.loadings.map((row) => Float64Array.from(row));
  const inputs = frame.centre.length;
  const offset = new Float64Array(inputs);
  const centred = new Float64Array(frame.meanResiduals.length);
  const examples = emptyRows(probes.length, inputs + loadings.length + 1);
  probes.forEach(({ position, residuals, cost }, row) => {
    const example = examples[row];
    for (let i = 0; i < inputs; i++) offset[i] = position[i] - frame.centre[i];
    example.set(solveLower(factor, offset));
    checkLength("the residuals", residuals, centred.length);
    for (let i = 0; i < centred.length; i++) centred[i] = residuals[i] - frame.meanResiduals[i];
    let rest = -cost - frame.level;
    for (let i = 0; i < loadings.length; i++) {
      const component = dot(loadings[i], centred);
      example[inputs + i] = component;
      rest += (component * component) / 2;
    }
    example[example.length - 1] = rest;
    // Adding 0 turns -0 into the 0 that JSON would.
    for (let i = 0; i < example.length; i++) example[i] = Math.round(1000 * example[i]) / 1000 + 0;
  });
  return examples;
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
