import { range } from "d3-array";
import { cholesky, invertFactored, tabulate, type Rows } from "../linear-algebra.js";
import type { Posterior } from "../target/posterior.js";
import type { Axis } from "../target/space.js";
import { descend } from "./descend.js";
import { KnownOptima } from "./known.js";
import { logMassOf } from "./modes.js";
import { measureCurvature, measureSlope, probe } from "./slope.js";
import type { Iterate, Probe, Slope } from "./slope.js";
import { canStep, type Stage } from "./stage.js";
import { startFromPriors, type NormalApproximation, type StartLabel } from "./starts.js";

/** Where one start ended. */
export interface Optimum extends NormalApproximation {
  /** Whether more evaluations would have been used. */
  readonly exhausted: boolean;
}

export interface OptimisationOrder extends StartLabel {
  readonly maxEvaluations: number;
  /** The most evaluations to take before the spreads are set free. */
  readonly beforeSpreads: number;
  /** Stop when three steps together gain less log density than this, or the residuals promise less. */
  readonly tolerance: number;
  /** What earlier starts found. A start that is bound for one of these ends as soon as that shows. */
  readonly known?: readonly NormalApproximation[];
}

/** For each parameter, before the spreads are set free: as far as a typical draw lies below a mode. */
const ROUGH_TOLERANCE = 0.5;
const MOST_RESTARTS = 5;
/** A parameter below this quantile of a prior that begins at 0 may be a spread that has collapsed. */
const COLLAPSED = 1e-3;
/** In log mass: more than the error of Laplace's approximation. */
const CLEARLY_HEAVIER = 2;

/** Finds a local maximum of the density on the sampling scale, from one start. */
export function optimise(posterior: Posterior, order: OptimisationOrder): Optimum {
  const { axes, outline } = posterior;
  const began = posterior.evaluations;
  const all = range(axes.length);
  const known = new KnownOptima(order.known ?? []);
  const stage: Stage = {
    free: all,
    tolerance: order.tolerance,
    limit: began + order.maxEvaluations,
    isFutile: (at, costs) => known.around(at) !== undefined || known.isOutOfReach(costs),
  };
  let here = withSlope(posterior, firstProbe(posterior, order, known));

  const shapes = all.filter((i) => !outline.parameters[i].spread);
  if (shapes.length < all.length) {
    const limit = Math.min(stage.limit, began + order.beforeSpreads);
    // A descent that crawls is handed on to the next stage, where the spreads may yet help it.
    let crawls = false;
    const isFutile: Stage["isFutile"] = (at, costs) =>
      known.around(at) !== undefined || (crawls = known.isOutOfReach(costs));
    const tolerance = outline.hasResiduals ? ROUGH_TOLERANCE * axes.length : 1;
    here = descend(posterior, here, { free: shapes, tolerance, limit, isFutile });
    const reached = known.around(here.probe);
    if (reached) return { ...reached, exhausted: false };
    // A crawl ends on the slope of the step before, and BFGS has learnt nothing of the spreads.
    if (crawls || !here.slope.jacobian) here = withSlope(posterior, here.probe);
  }
  const rough = descend(posterior, here, stage);
  const reached = known.around(rough.probe);
  return reached ? { ...reached, exhausted: false } : finish(posterior, rough, stage);
}

// Spreads that already suit the data leave little to do once they are set free.
function firstProbe(posterior: Posterior, label: StartLabel, { heaviest }: KnownOptima): Probe {
  const { position } = startFromPriors(posterior, label);
  const informed = posterior.outline.parameters.map(
    ({ spread }, i) => (spread && heaviest ? heaviest.position : position)[i],
  );
  const [first] = probe(posterior, [informed]);
  return first.cost < Infinity ? first : probe(posterior, [position])[0];
}

function withSlope(posterior: Posterior, here: Probe): Iterate {
  return { probe: here, slope: measureSlope(posterior, here) };
}

/**
 * A place for chains to start. As a rule that is the optimum, but the density of a hierarchical model
 * rises without end as its spread shrinks to 0, and chains would never leave that neck. So the
 * optimum with such a parameter held at its prior's median is taken instead, if it has more mass.
 */
export function optimiseForChains(posterior: Posterior, order: OptimisationOrder): Optimum {
  const { axes } = posterior;
  const optimum = optimise(posterior, order);
  const held = axes.map(
    ({ lower, toNatural, startAt }, i) =>
      toNatural(lower) === 0 && toNatural(optimum.position[i]) < startAt(COLLAPSED),
  );
  const free = range(axes.length).filter((i) => !held[i]);
  if (free.length === 0 || free.length === axes.length) return optimum;

  const limit = posterior.evaluations + order.maxEvaluations;
  const [start] = probe(posterior, [
    optimum.position.map((x, i) => (held[i] ? axes[i].centre : x)),
  ]);
  if (start.cost === Infinity) return optimum;
  const stage = { free, tolerance: order.tolerance, limit };
  const wide = finish(posterior, descend(posterior, withSlope(posterior, start), stage), stage);
  const heavier = logMassOf(wide) > logMassOf(optimum) + CLEARLY_HEAVIER;
  return { ...(heavier ? wide : optimum), exhausted: optimum.exhausted || wide.exhausted };
}

function finish(posterior: Posterior, rough: Iterate, stage: Stage): Optimum {
  const { end, exhausted } = posterior.outline.hasResiduals
    ? { end: rough, exhausted: !canStep(posterior, stage) }
    : refine(posterior, rough, stage);
  return {
    position: end.probe.position,
    logDensity: -end.probe.cost,
    covariance: covarianceAt(posterior.axes, amongFree(end.slope, stage).curvature),
    exhausted,
  };
}

// A parameter that is held still is left with its prior's width.
function amongFree({ gradient, curvature }: Slope, { free }: Stage): Slope {
  const entry = (i: number, j: number): number =>
    free.includes(i) && free.includes(j) ? curvature[i][j] : Number(i === j);
  return { gradient, curvature: tabulate(gradient.length, entry) };
}

// BFGS knows the curvature only along the path it took. That is too rough to weigh a mode, and can
// stall on a ridge, so the descent starts again from the measured curvature while that gains.
function refine(
  posterior: Posterior,
  start: Iterate,
  stage: Stage,
): { end: Iterate; exhausted: boolean } {
  const size = posterior.axes.length;
  let end = start;
  for (let restarts = 0; restarts < MOST_RESTARTS; restarts++) {
    if (posterior.evaluations + size * (size + 2) > stage.limit) return { end, exhausted: true };
    const slope = measureCurvature(posterior, end.probe, end.slope);
    const measured = { probe: end.probe, slope: withPositiveCurvature(amongFree(slope, stage)) };
    const next = descend(posterior, measured, stage, 1);
    if (end.probe.cost - next.probe.cost < stage.tolerance) {
      end = { probe: next.probe, slope: measured.slope };
      break;
    }
    end = next;
  }
  return { end, exhausted: !canStep(posterior, stage) };
}

// Away from a mode, or on a bound, the cost need not be convex.
function withPositiveCurvature({ gradient, curvature }: Slope): Slope {
  const size = gradient.length;
  for (let boost = 0; boost < 1e6; boost = Math.max(1e-8, 10 * boost)) {
    const boosted = tabulate(size, (i, j) =>
      i === j ? (1 + boost) * Math.abs(curvature[i][i]) + boost : curvature[i][j],
    );
    if (cholesky(boosted)) return { gradient, curvature: boosted };
  }
  return { gradient, curvature: tabulate(size, (i, j) => Number(i === j)) };
}

// A flat prior has no curvature, yet its bounds hold a parameter to about one width.
function covarianceAt(axes: readonly Axis[], curvature: Rows): number[][] {
  const held = axes.map(({ lower, upper }, i) => upper - lower < Infinity || curvature[i][i] < 1);
  const factor = cholesky(
    tabulate(axes.length, (i, j) => curvature[i][j] + (i !== j ? 0 : held[i] ? 1 : 1e-3)),
  );
  const exact = factor && invertFactored(factor);
  const inverse =
    exact && cholesky(exact)
      ? exact
      : tabulate(axes.length, (i, j) => (i === j ? 1 / (1 + Math.abs(curvature[i][i])) || 1 : 0));
  return tabulate(axes.length, (i, j) => inverse[i][j] * axes[i].width * axes[j].width);
}
