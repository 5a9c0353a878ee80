/**
 * Fills `out[day]` with exp(S(day)), where S is the natural cubic spline through the knots.
 * The first knot is on day 0, and the last cubic piece goes on past the last knot.
 */
export function fillLogSpline(
  days: readonly number[],
  heights: ArrayLike<number>,
  out: Float64Array,
): Float64Array {
  const bends = secondDerivatives(days, heights);
  let day = 0;
  for (let piece = 0; piece < days.length - 1; piece++) {
    const width = days[piece + 1] - days[piece];
    const rise = (heights[piece + 1] - heights[piece]) / width;
    const linear = rise - (width * (2 * bends[piece] + bends[piece + 1])) / 6;
    const square = bends[piece] / 2;
    const cubic = (bends[piece + 1] - bends[piece]) / (6 * width);
    const end = piece === days.length - 2 ? out.length : Math.min(days[piece + 1], out.length);
    for (; day < end; day++) {
      const since = day - days[piece];
      out[day] = Math.exp(heights[piece] + since * (linear + since * (square + since * cubic)));
    }
  }
  return out;
}

/** Solves the spline's tridiagonal system; the second derivative is zero at both ends. */
function secondDerivatives(days: readonly number[], heights: ArrayLike<number>): number[] {
  const bends = [0];
  const carried = [0];
  for (let knot = 1; knot < days.length - 1; knot++) {
    const before = days[knot] - days[knot - 1];
    const after = days[knot + 1] - days[knot];
    const turn =
      (heights[knot + 1] - heights[knot]) / after - (heights[knot] - heights[knot - 1]) / before;
    const pivot = 2 * (before + after) - before * carried[knot - 1];
    carried.push(after / pivot);
    bends.push((6 * turn - before * bends[knot - 1]) / pivot);
  }
  bends.push(0);
  for (let knot = days.length - 2; knot > 0; knot--) bends[knot] -= carried[knot] * bends[knot + 1];
  return bends;
}
