// Levenberg-Marquardt steps inside the priors' bounds, and near their mass.
import { dot } from "../linear-algebra.js";
import type { Posterior } from "../target/posterior.js";
import type { Axis } from "../target/space.js";
import { breaksConstraint, tryDampings } from "./paths.js";
import { measureSlope, probe, type Iterate, type Probe } from "./slope.js";
import { canStep, type Stage } from "./stage.js";
import { LEAST_DAMPING, shiftBetween, step } from "./step.js";

/** As a multiple of the first damping. */
const MOST_DAMPING = 1e20;
/** A step that promises less than this share of the tolerance is not worth trying. */
const NEGLIGIBLE = 1e-3;

export function descend(
  posterior: Posterior,
  start: Iterate,
  stage: Stage,
  damping = Math.max(1, Math.hypot(...start.slope.gradient)),
): Iterate {
  const { axes } = posterior;
  const mostDamping = damping * MOST_DAMPING;
  let current = start;
  const costs = [start.probe.cost];
  while (canStep(posterior, stage) && damping < mostDamping) {
    // A bold and a careful step go in one batch.
    const { position, cost } = current.probe;
    const dampings = [damping / 5, damping];
    const straight = tryDampings(posterior, current, stage, dampings);
    const free = unblocked(posterior, current, stage, straight[1].probe);
    const [bold, careful] = free
      ? tryDampings(posterior, current, { ...stage, free }, dampings)
      : straight;
    const better = bold.probe.cost <= careful.probe.cost ? bold : careful;
    if (!(better.probe.cost < cost)) {
      const shift = shiftBetween(axes, position, careful.probe.position);
      if (Math.abs(dot(shift, current.slope.gradient)) < NEGLIGIBLE * stage.tolerance) break;
      damping *= 25;
      continue;
    }
    damping = Math.max(LEAST_DAMPING, better.damping);
    costs.unshift(better.probe.cost);
    if (stage.isFutile?.(better.probe, costs)) return { ...current, probe: better.probe };
    current = { probe: better.probe, slope: measureSlope(posterior, better.probe, current) };
    if (current.slope.jacobian && promisedGain(axes, current, stage) < stage.tolerance) break;
    // Gains that are small but growing mean that only the damping holds the steps back.
    const speeding = costs[1] - costs[0] > 2 * (costs[2] - costs[1]);
    if (costs[3] - costs[0] < stage.tolerance && !speeding) break;
  }
  return current;
}

/**
 * If a step led somewhere impossible, and no slack says why: the parameters that could each have
 * taken their part of it. Shorter steps alone would creep up to the limit and stay there, with the
 * rest still unfitted.
 */
function unblocked(
  posterior: Posterior,
  { probe: here, slope }: Iterate,
  stage: Stage,
  trial: Probe,
): number[] | undefined {
  const affordable = canStep(posterior, { ...stage, limit: stage.limit - stage.free.length });
  const isUnexplained = trial.cost === Infinity && !breaksConstraint(trial);
  if (!isUnexplained || !slope.jacobian || !affordable) return undefined;
  const alone = probe(
    posterior,
    stage.free.map((i) => here.position.with(i, trial.position[i])),
  );
  const free = stage.free.filter((_, k) => alone[k].cost < Infinity);
  return free.length > 0 && free.length < stage.free.length ? free : undefined;
}

/** What an undamped step would gain, if the cost were the quadratic that the slope describes. */
function promisedGain(axes: readonly Axis[], from: Iterate, { free }: Stage): number {
  const { probe, slope } = from;
  const shift = shiftBetween(axes, probe.position, step(axes, from, free, LEAST_DAMPING));
  const meanSlope = slope.gradient.map((slant, i) => slant + dot(slope.curvature[i], shift) / 2);
  const gain = -dot(shift, meanSlope);
  // A step that was cut at the bounds, or could not be solved for, says nothing.
  return gain > 0 ? gain : Infinity;
}
