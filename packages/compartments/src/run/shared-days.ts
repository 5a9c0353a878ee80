import type { System } from "../lower/system.js";

/** A step reads the next point of a series, and the one after that to see whether it bends. */
const POINTS_AHEAD = 2;

/** The days, from day 0, through which two runs with these inputs must go exactly alike. */
export type SharedDays = (one: Float64Array, other: Float64Array) => number;

/** Only for a model whose timeline is not eventful, since a scheduled switch looks further ahead. */
export function sharedDays({ days, inputs, series }: System): SharedDays {
  const overTime = new Set(series.map(({ offset }) => offset));
  const timeless = inputs
    .filter(({ offset }) => !overTime.has(offset))
    .flatMap(({ offset, length }) => Array.from({ length }, (_, i) => offset + i));
  return (one, other) => {
    for (const at of timeless) if (!Object.is(one[at], other[at])) return 0;
    let shared = days;
    for (const { offset, points, every } of series) {
      const read = Math.min(points, Math.ceil(shared / every) + POINTS_AHEAD);
      let point = 0;
      while (point < read && Object.is(one[offset + point], other[offset + point])) point++;
      if (point < read) shared = Math.min(shared, Math.floor((point - POINTS_AHEAD) * every));
    }
    return Math.max(0, shared);
  };
}
