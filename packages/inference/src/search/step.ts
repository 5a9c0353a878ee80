// One damped step on a quadratic model of the cost, inside the bounds and the constraints.
import { sum } from "d3-array";
import { cholesky, dot, solveFactored, tabulate, type Vector } from "../linear-algebra.js";
import { reachFrom, type Axis } from "../target/space.js";
import type { Iterate, Probe, Slope } from "./slope.js";

export const LEAST_DAMPING = 1e-4;
/** A step leaves this share of a constraint's slack, and room in prior widths to measure a slope. */
const SLACK_LEFT = { share: 0.1, room: 1e-5 };
/** A constraint in the way counts for so many times the whole curvature. */
const STIFFNESS = 1e4;

/**
 * Where a step of the `free` parameters leads. `setbacks` is further slack to leave for each
 * constraint, which is taken to be a straight line.
 */
export function step(
  axes: readonly Axis[],
  from: Iterate,
  free: readonly number[],
  damping: number,
  setbacks: Vector = [],
): number[] {
  const { position, slack = [] } = from.probe;
  const unheld = new Set(
    from.slope.normals?.map((normal, k) => {
      const room = SLACK_LEFT.room * Math.sqrt(dot(normal, normal));
      const left = Math.max(SLACK_LEFT.share * slack[k], room) + (setbacks[k] ?? 0);
      return { normal, spare: slack[k] - left };
    }),
  );
  let { slope } = from;
  for (;;) {
    const shift = shiftWithinBounds(axes, position, slope, free, damping);
    const crossed = [...unheld].find(({ normal, spare }) => spare + dot(normal, shift) < 0);
    if (!crossed) return position.map((x, i) => x + shift[i] * axes[i].width);
    unheld.delete(crossed);
    slope = heldTo(slope, crossed.normal, crossed.spare, damping);
  }
}

/** From one position to another, in prior widths. */
export function shiftBetween(axes: readonly Axis[], from: Vector, to: Vector): number[] {
  return axes.map(({ width }, i) => (to[i] - from[i]) / width);
}

/** By how much each constraint's straight line overstated its slack at a further probe. */
export function overstatedSlack(axes: readonly Axis[], from: Iterate, to: Probe): number[] {
  const shift = shiftBetween(axes, from.probe.position, to.position);
  return (from.slope.normals ?? []).map((normal, k) => {
    const error = (from.probe.slack?.[k] ?? NaN) + dot(normal, shift) - (to.slack?.[k] ?? NaN);
    return error > 0 && error < Infinity ? error : 0;
  });
}

// Adds a stiff spring that holds offset + normal · shift at zero.
function heldTo(slope: Slope, normal: Vector, offset: number, damping: number): Slope {
  const { gradient, curvature } = slope;
  const trace = sum(curvature, (row, i) => row[i] + damping);
  const weight = (STIFFNESS * trace) / dot(normal, normal);
  if (!(weight < Infinity)) return slope;
  return {
    gradient: gradient.map((slant, i) => slant + weight * offset * normal[i]),
    curvature: tabulate(normal.length, (i, j) => curvature[i][j] + weight * normal[i] * normal[j]),
  };
}

// A parameter that the step would carry past a bound stops there, and the rest are solved again.
function shiftWithinBounds(
  axes: readonly Axis[],
  position: readonly number[],
  { gradient, curvature }: Slope,
  movable: readonly number[],
  damping: number,
): number[] {
  const shift = axes.map(() => 0);
  const room = axes.map((axis, i) => {
    const [lowest, highest] = reachFrom(axis, position[i]);
    return [
      Math.min(0, (lowest - position[i]) / axis.width + 1e-9),
      Math.max(0, (highest - position[i]) / axis.width - 1e-9),
    ];
  });
  let free = movable.filter((i) => Math.abs(room[i][gradient[i] > 0 ? 0 : 1]) > 1e-9);
  while (free.length > 0) {
    const solved = free;
    const factor = cholesky(
      tabulate(solved.length, (i, j) => curvature[solved[i]][solved[j]] + (i === j ? damping : 0)),
    );
    if (!factor) break;
    for (const i of solved) shift[i] = 0;
    const pull = solved.map((i) =>
      shift.reduce((sum, x, j) => sum - curvature[i][j] * x, -gradient[i]),
    );
    const wanted = solveFactored(factor, pull);
    solved.forEach((i, k) => (shift[i] = Math.min(room[i][1], Math.max(room[i][0], wanted[k]))));
    free = solved.filter((i, k) => shift[i] === wanted[k]);
    if (free.length === solved.length) break;
  }
  return shift;
}
