// Slopes are measured by nudging one unknown at a time. A late step of a walk leaves the run as it
// was until then, and a dispersion leaves all of it, so the solver can take those days from the centre.
import type { Fit, Target } from "@epistrata/inference";
import { sort, sum } from "d3-array";

/** In runs: the centre is one more to solve, and a pair gains only what both of its runs share. */
const LEAST_SAVING = 2;

/** Gives a target's `fits`, from a function that solves in pairs and can keep its first run. */
export function sharingDays(
  fitAll: (points: readonly Float64Array[], keepsFirst?: boolean) => Fit[],
  sharedPart: (pair: readonly [Float64Array, Float64Array]) => number,
): Required<Target>["fits"] {
  // Each is measured once: it only orders the work.
  const byUnknown: number[] = [];
  return (points, centre) => {
    // `batches.map(fits)` passes an index here.
    if (!(centre instanceof Float64Array)) return fitAll(points);
    const shared = points.map(
      (point) =>
        (byUnknown[point.findIndex((x, i) => x !== centre[i])] ??= sharedPart([centre, point])),
    );
    if (sum(shared) < LEAST_SAVING) return fitAll(points);
    const order = sort(points.keys(), (i) => shared[i]);
    const [, ...fits] = fitAll([centre, ...order.map((i) => points[i])], true);
    return points.map((_, i) => fits[order.indexOf(i)]);
  };
}
