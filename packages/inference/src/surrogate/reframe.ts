// Carrying a network and its examples into other coordinates.
import {
  addScaled,
  dot,
  pack,
  solveLower,
  unpack,
  type Rows,
  type Vector,
} from "../linear-algebra.js";
import { unwhiten } from "../target/metric.js";
import { toExamples, type Frame, type Whitening } from "./frame.js";
import { Network } from "./network.js";

/** The old inputs are linear in the new, so the change goes into the weights that read them. */
export function changeInputs({ layers, weights }: Network, from: Whitening, to: Whitening): void {
  const factor = from.factor.map((row) => Float64Array.from(row));
  const inOld = (entry: (i: number) => number): Float64Array =>
    solveLower(
      factor,
      factor.map((_, i) => entry(i)),
    );
  const columns = [
    inOld((i) => to.centre[i] - from.centre[i]),
    ...factor.map((_, j) => inOld((i) => to.factor[i][j] ?? 0)),
  ];
  for (const { offset, size } of [layers[0], layers[2]]) {
    const old = weights.slice(offset + size, offset + size * columns.length);
    weights.fill(0, offset + size, offset + size * columns.length);
    columns.forEach((column, row) => {
      for (let i = Math.max(0, row - 1); i < column.length; i++) {
        for (let k = 0; k < size; k++) {
          weights[offset + row * size + k] += column[i] * old[i * size + k];
        }
      }
    });
  }
}

/** Weights that give nearly the same residuals and density in another frame. */
export function reframe(weights: Vector, from: Frame, to: Frame): number[] {
  const [old, network] = [from, to].map(
    ({ centre, loadings }) => new Network(centre.length, loadings.length + 1, 1),
  );
  old.weights.set(weights);
  changeInputs(old, from, to);
  const [{ offset, width, size: oldSize }, { size }] = [old.layers[2], network.layers[2]];
  network.weights.set(old.weights.subarray(0, offset));

  // The rest makes up for the shift.
  const { shift, turn } = changeOfComponents(from, to);
  for (let row = 0; row < width; row++) {
    const before = old.weights.subarray(offset + row * oldSize);
    const after = new Float64Array(shift.length + 1);
    turn.forEach((column, i) => addScaled(after, before[i], column));
    after[shift.length] = before[turn.length] + dot(shift, after);
    // The first row reads the constant 1.
    if (row === 0) {
      addScaled(after, 1, shift);
      after[shift.length] += dot(shift, shift) / 2 + from.level - to.level;
    }
    network.weights.set(after, offset + row * size);
  }
  return unpack(network.weights);
}

/** The same examples in another frame, but for the part of their residuals that the old one left out. */
export function reframeExamples(examples: Rows, from: Frame, to: Frame): Float64Array[] {
  const metric = {
    centre: Float64Array.from(from.centre),
    factor: from.factor.map((row) => Float64Array.from(row)),
  };
  // The old components and a constant 1 stand in for the residuals, of which there are far more.
  const { shift, turn } = changeOfComponents(from, to);
  const loadings = Array.from(shift, (offset, i) => [...turn.map((column) => column[i]), offset]);
  const probes = pack(examples).map((example) => {
    const residuals = example.subarray(metric.centre.length);
    const components = residuals.subarray(0, -1);
    const cost = dot(components, components) / 2 - residuals[turn.length] - from.level;
    residuals[turn.length] = 1;
    return { position: unpack(unwhiten(metric, example)), cost, residuals };
  });
  const meanResiduals = new Array<number>(turn.length + 1).fill(0);
  return toExamples({ ...to, meanResiduals, loadings }, probes);
}

/** The new components are shift + turn × the old. */
function changeOfComponents(from: Frame, to: Frame): { shift: Float64Array; turn: Float64Array[] } {
  const offsets = from.meanResiduals.map((mean, i) => mean - to.meanResiduals[i]);
  const loadings = pack(to.loadings);
  return {
    shift: Float64Array.from(loadings, (now) => dot(now, offsets)),
    turn: pack(from.loadings).map((was) => Float64Array.from(loadings, (now) => dot(now, was))),
  };
}
