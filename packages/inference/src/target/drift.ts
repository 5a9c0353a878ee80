import { sort } from "d3-array";
import { addScaled, dot } from "../linear-algebra.js";
import type { Metric } from "./metric.js";
import type { Axis } from "./space.js";

/** Changes a whitened position and its momentum in place. False if it was trapped in a corner. */
export type Drift = (whitened: Float64Array, momentum: Float64Array, time: number) => boolean;

/** The bounds of one parameter, which lies at `normal` · whitened. */
interface Wall {
  readonly normal: Float64Array;
  readonly lower: number;
  readonly upper: number;
  /** A position nearer to the centre than this is within them. */
  readonly clearance: number;
}

const MOST_BOUNCES = 50;
const ALLOWING_FOR_ROUNDING = 1 - 1e-9;

/** Moves in a straight line and bounces off the bounds, which keeps volume and can be run backwards. */
export function driftWithin(axes: readonly Axis[], { centre, factor }: Metric): Drift {
  const walls = sort(
    axes.map(({ lower, upper }, i) => wallOf(factor[i], lower - centre[i], upper - centre[i])),
    ({ clearance }) => clearance,
  );
  return (whitened, momentum, time) => {
    for (let bounces = 0, left = time; bounces < MOST_BOUNCES; bounces++) {
      // Most steps meet no bound, so go all the way, and then back to the first that was passed.
      addScaled(whitened, left, momentum);
      const radius = Math.sqrt(dot(whitened, whitened));
      let overshoot = 0;
      let hit: Float64Array | undefined;
      for (const { normal, lower, upper, clearance } of walls) {
        if (radius < clearance) break;
        const at = dot(normal, whitened);
        if (at >= lower && at <= upper) continue;
        const since = (at - (at < lower ? lower : upper)) / dot(normal, momentum);
        if (since > overshoot) [overshoot, hit] = [since, normal];
      }
      if (!hit) return true;
      left = Math.min(left, overshoot);
      addScaled(whitened, -left, momentum);
      addScaled(momentum, (-2 * dot(hit, momentum)) / dot(hit, hit), hit);
    }
    return false;
  };
}

function wallOf(normal: Float64Array, lower: number, upper: number): Wall {
  const distance = Math.min(-lower, upper) / Math.sqrt(dot(normal, normal));
  return { normal, lower, upper, clearance: ALLOWING_FOR_ROUNDING * distance };
}
