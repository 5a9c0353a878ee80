// The search measures every parameter in prior widths, and minimises the cost: -log density.
import { addScaled, dot, tabulate, type Vector } from "../linear-algebra.js";
import type { Posterior } from "../target/posterior.js";
import { toPoint, type Axis } from "../target/space.js";

export interface Probe {
  readonly position: readonly number[];
  readonly cost: number;
  readonly residuals: Vector;
  /** Of each constraint, if the target gives it. */
  readonly slack?: readonly number[];
}

/** A quadratic model of the cost around a probe. */
export interface Slope {
  readonly gradient: readonly number[];
  readonly curvature: readonly (readonly number[])[];
  /** The slopes of the residuals, by parameter, if the curvature comes from them. */
  readonly jacobian?: readonly Float64Array[];
  /** The slopes of each constraint's slack. */
  readonly normals?: readonly Vector[];
}

/** Where a descent stands. */
export interface Iterate {
  readonly probe: Probe;
  readonly slope: Slope;
}

const GRADIENT_STEP = 1e-6;
const CURVATURE_STEP = 1e-3;
/** In standard deviations. Under a vague prior, a share of its width would step over the mode. */
const LONGEST = { gradient: 1e-3, curvature: 0.1 };
const MOST_SHORTENING = 1e-5;

/** Evaluates positions in one batch. An impossible one costs Infinity. Each may be a nudge of `centre`. */
export function probe(
  posterior: Posterior,
  positions: readonly (readonly number[])[],
  centre?: Vector,
): Probe[] {
  const logPriors = positions.map((position) => posterior.logPrior(position));
  const possible = positions.filter((_, i) => logPriors[i] > -Infinity);
  const points = possible.map((position) => toPoint(posterior.axes, position));
  const fits = posterior.fits(points, true, centre && toPoint(posterior.axes, centre));
  return positions.map((position, i) => {
    if (logPriors[i] === -Infinity) return { position, cost: Infinity, residuals: [] };
    const { logLikelihood, residuals, slack } = fits[possible.indexOf(position)];
    const cost = -logPriors[i] - logLikelihood;
    return { position, cost, residuals, ...(slack && { slack: Array.from(slack) }) };
  });
}

/**
 * The target's own gradient, or else forward differences. The curvature is Gauss-Newton's if there are residuals,
 * and otherwise that of the step before with a BFGS update.
 */
export function measureSlope(
  posterior: Posterior,
  here: Probe,
  before?: { readonly probe: Probe; readonly slope: Slope },
  steps = stepsAt(posterior, here, before?.slope, GRADIENT_STEP, LONGEST.gradient),
): Slope {
  const { axes } = posterior;
  const own = here.residuals.length === 0 ? posterior.withGradient(here.position) : undefined;
  const nudged = (own ? [] : steps).map((step, i) =>
    here.position.with(i, here.position[i] + step * axes[i].width),
  );
  const nearby = probe(posterior, nudged, here.position);
  const probes = nearby.map((near) => (near.cost < Infinity ? near : here));
  const gradient =
    own?.gradient.map((slope, i) => -slope * axes[i].width) ??
    probes.map(({ cost }, i) => (cost - here.cost) / steps[i]);

  if (here.residuals.length > 0) {
    const jacobian = probes.map(({ residuals }, i) =>
      Float64Array.from(residuals, (r, k) => (r - here.residuals[k]) / steps[i] || 0),
    );
    const prior = priorCurvature(posterior, here.position);
    // The residuals show only half of the curvature along a spread, which also sets their scale.
    const unseen = posterior.outline.parameters.map(({ spread }, i) =>
      spread ? prior[i] + dot(jacobian[i], jacobian[i]) : prior[i],
    );
    const normals = here.slack?.map((slack, k) =>
      nearby.map((near, i) => ((near.slack?.[k] ?? slack) - slack) / steps[i] || 0),
    );
    return { gradient, curvature: gaussNewton(jacobian, unseen), jacobian, normals };
  }
  if (!before) return { gradient, curvature: tabulate(axes.length, (i, j) => Number(i === j)) };
  const step = axes.map(({ width }, i) => (here.position[i] - before.probe.position[i]) / width);
  return { gradient, curvature: updateCurvature(before.slope, gradient, step) };
}

function gaussNewton(jacobian: readonly Float64Array[], unseen: Vector): number[][] {
  const lower = jacobian.map((row, i) => jacobian.slice(0, i + 1).map((other) => dot(row, other)));
  return tabulate(jacobian.length, (i, j) =>
    i === j ? lower[i][i] + unseen[i] : lower[Math.max(i, j)][Math.min(i, j)],
  );
}

/** The slope at a further probe, guessed from its residuals alone (Broyden 1965). */
export function secantSlope(axes: readonly Axis[], from: Probe, slope: Slope, to: Probe): Slope {
  const { jacobian: before = [], curvature } = slope;
  const step = axes.map(({ width }, i) => (to.position[i] - from.position[i]) / width);
  const surprise = Float64Array.from(to.residuals, (r, k) => r - from.residuals[k]);
  before.forEach((row, i) => addScaled(surprise, -step[i], row));
  const blame = step.map((x, i) => x * curvature[i][i]);
  const total = dot(blame, step);
  const shares = blame.map((each) => each / total || 0);
  const jacobian = before.map((row, i) => {
    const changed = row.slice();
    addScaled(changed, shares[i], surprise);
    return changed;
  });
  const gradient = slope.gradient.map((was, i) => {
    const unseen = curvature[i][i] - dot(before[i], before[i]);
    return was + dot(jacobian[i], to.residuals) - dot(before[i], from.residuals) + unseen * step[i];
  });
  // The change has rank one, so the products of the rows need not be taken afresh.
  const square = dot(surprise, surprise);
  const along = before.map((row, i) => dot(row, surprise) + (shares[i] * square) / 2);
  const entry = (i: number, j: number): number =>
    curvature[i][j] + (shares[i] * along[j] + shares[j] * along[i]);
  return { ...slope, gradient, curvature: tabulate(axes.length, entry), jacobian };
}

/** The slope with its curvature by differences of gradients: a square number of evaluations. */
export function measureCurvature(posterior: Posterior, here: Probe, rough: Slope): Slope {
  // The same steps for every gradient, so that their errors cancel.
  const short = stepsAt(posterior, here, rough, GRADIENT_STEP, LONGEST.gradient);
  const { gradient } = measureSlope(posterior, here, undefined, short);
  const steps = stepsAt(posterior, here, rough, CURVATURE_STEP, LONGEST.curvature);
  const rows = steps.map((step, i) => {
    const moved = here.position.with(i, here.position[i] + step * posterior.axes[i].width);
    const [near] = probe(posterior, [moved]);
    if (near.cost === Infinity) return rough.curvature[i];
    const there = measureSlope(posterior, near, undefined, short);
    return there.gradient.map((slope, j) => (slope - gradient[j]) / step);
  });
  return { gradient, curvature: tabulate(rows.length, (i, j) => (rows[i][j] + rows[j][i]) / 2) };
}

// Towards the centre, and so away from the nearer bound.
function stepsAt(
  { axes }: Posterior,
  { position }: Probe,
  known: Slope | undefined,
  inWidths: number,
  inDeviations: number,
): number[] {
  return axes.map(({ centre }, i) => {
    const fitting = inDeviations / Math.sqrt(known?.curvature[i][i] ?? 0) || inWidths;
    const step = Math.min(inWidths, Math.max(MOST_SHORTENING * inWidths, fitting));
    return position[i] > centre ? -step : step;
  });
}

// The diagonal alone, and never below zero, so that the whole stays positive.
function priorCurvature(posterior: Posterior, position: readonly number[]): number[] {
  const here = posterior.logPrior(position);
  return posterior.axes.map(({ centre, width }, i) => {
    const step = (position[i] > centre ? -1 : 1) * CURVATURE_STEP * width;
    const [near, far] = [1, 2].map((n) =>
      posterior.logPrior(position.with(i, position[i] + n * step)),
    );
    const curvature = (2 * near - here - far) / CURVATURE_STEP ** 2;
    return Number.isFinite(curvature) ? Math.max(0, curvature) : 0;
  });
}

// Powell's damping keeps the curvature positive where the cost is not convex.
function updateCurvature(before: Slope, gradient: Vector, step: Vector): number[][] {
  const expected = before.curvature.map((row) => dot(row, step));
  const seen = before.gradient.map((slope, i) => gradient[i] - slope);
  const [expectedBend, seenBend] = [dot(expected, step), dot(seen, step)];
  const trust =
    seenBend >= 0.2 * expectedBend ? 1 : (0.8 * expectedBend) / (expectedBend - seenBend);
  const change = seen.map((value, i) => trust * value + (1 - trust) * expected[i]);
  const bend = dot(change, step);
  return tabulate(
    step.length,
    (i, j) =>
      before.curvature[i][j] -
      (expected[i] * expected[j]) / expectedBend +
      (change[i] * change[j]) / bend,
  );
}
