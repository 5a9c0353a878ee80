import { dot, type Vector } from "../linear-algebra.js";

/** Coordinates in which a mode is round: a position is centre + factor × whitened. */
export interface Metric {
  readonly centre: Float64Array;
  readonly factor: readonly Float64Array[];
}

export function whiten(
  { centre, factor }: Metric,
  position: Vector,
  into: Float64Array = new Float64Array(centre.length),
): Float64Array {
  // What is not yet filled is zero, and drops out of the products.
  into.fill(0);
  for (let i = 0; i < into.length; i++) {
    into[i] = (position[i] - centre[i] - dot(factor[i], into)) / factor[i][i];
  }
  return into;
}

export function unwhiten(
  { centre, factor }: Metric,
  whitened: Float64Array,
  position: Float64Array = new Float64Array(centre.length),
): Float64Array {
  for (let i = 0; i < position.length; i++) position[i] = centre[i] + dot(factor[i], whitened);
  return position;
}
