import { pairs } from "d3-array";

/** A value on a numbered day. */
export interface DayValue {
  readonly day: number;
  readonly value: number;
}

/** How {@link trailingMean} treats the first rows. */
export interface TrailingMeanOptions {
  /**
   * Whether rows that have too few before them get the mean of what there is, rather than `null`.
   * @defaultValue false
   */
  readonly partialStart?: boolean;
}

/**
 * The mean of each value and those before it, `rows` in all. It counts rows, not days, and a window
 * that holds a blank gives a blank.
 */
export function trailingMean(
  values: readonly (number | null)[],
  rows: number,
  { partialStart = false }: TrailingMeanOptions = {},
): (number | null)[] {
  if (!Number.isInteger(rows) || rows < 1) {
    throw new RangeError(`A trailing mean needs a whole number of rows, 1 or more; got ${rows}.`);
  }
  const bad = values.findIndex((value) => value !== null && !Number.isFinite(value));
  if (bad >= 0) throw new RangeError(`Value ${bad} is ${values[bad]}; use null for a blank.`);
  return values.map((_, last) => {
    if (last + 1 < rows && !partialStart) return null;
    // Summed afresh, since a running sum leaves rounding dust where the mean should be 0.
    const window = values.slice(Math.max(0, last + 1 - rows), last + 1);
    let total = 0;
    for (const value of window) {
      if (value === null) return null;
      total += value;
    }
    return total / window.length;
  });
}

/**
 * One value for each of the days 0 to `lastDay`: on a straight line between the points given, and
 * equal to the nearest one before the first and after the last.
 */
export function interpolateDaily(points: readonly DayValue[], lastDay: number): Float64Array {
  if (points.length === 0) throw new RangeError("Interpolation needs at least one point.");
  checkDayValues(points, lastDay);
  let next = 0;
  return Float64Array.from({ length: lastDay + 1 }, (_, day) => {
    while (next < points.length && points[next].day <= day) next++;
    if (next === 0) return points[0].value;
    const before = points[next - 1];
    if (next === points.length) return before.value;
    const after = points[next];
    const progress = (day - before.day) / (after.day - before.day);
    return before.value + progress * (after.value - before.value);
  });
}

/** Refuses points that are not finite or not in order, and a last day that is not a day. */
export function checkDayValues(points: readonly DayValue[], lastDay: number): void {
  if (!Number.isInteger(lastDay) || lastDay < 0) {
    throw new RangeError(`The last day must be a whole number, 0 or more; got ${lastDay}.`);
  }
  for (const { day, value } of points) {
    if (!Number.isFinite(day + value)) {
      throw new RangeError(`Days and values must be finite; got ${value} on day ${day}.`);
    }
  }
  for (const [before, after] of pairs(points)) {
    if (after.day <= before.day) {
      throw new RangeError(`Days must increase, but day ${after.day} follows day ${before.day}.`);
    }
  }
}
