// A slope costs an evaluation for each parameter, so it pays to take further steps on a guessed one.
// They also lead back to a ridge that bends.
import type { Vector } from "../linear-algebra.js";
import type { Posterior } from "../target/posterior.js";
import type { Axis } from "../target/space.js";
import { probe, secantSlope, type Iterate, type Probe } from "./slope.js";
import { canStep, type Stage } from "./stage.js";
import { LEAST_DAMPING, overstatedSlack, step } from "./step.js";

export interface Trial {
  readonly probe: Probe;
  readonly damping: number;
}

interface Path {
  readonly end: Iterate;
  readonly damping: number;
  readonly setbacks?: Vector;
}

/** A path takes one step on a guessed slope for so many parameters. */
const PARAMETERS_PER_GUESS = 5;
/** Each of them that gains divides the damping by this. */
const EASING = 2;
/** A step that broke a constraint is tried again, and allows for so many times its bend. */
const BEND_ALLOWANCE = 1.3;

/** The best point on a short path from each damping. */
export function tryDampings(
  posterior: Posterior,
  start: Iterate,
  stage: Stage,
  dampings: readonly number[],
): Trial[] {
  const { axes } = posterior;
  const stepFrom = (paths: readonly Path[]): Trial[] =>
    probe(
      posterior,
      paths.map(({ end, damping, setbacks }) => step(axes, end, stage.free, damping, setbacks)),
    ).map((each, i) => ({ probe: each, damping: paths[i].damping }));

  let paths = dampings.map((damping): Path => ({ end: start, damping }));
  let trials = stepFrom(paths);
  let best = trials;
  const guesses = start.slope.jacobian ? Math.floor(axes.length / PARAMETERS_PER_GUESS) : 0;
  for (let taken = 0; canStep(posterior, stage); taken++) {
    const isBlocked = trials.some(({ probe }) => breaksConstraint(probe));
    if (taken >= guesses + Number(isBlocked)) break;
    const gains = trials.some(({ probe }, i) => probe.cost < paths[i].end.probe.cost);
    if (taken > 0 && !gains && !isBlocked) break;
    paths = paths.map((path, i) => extend(axes, path, trials[i].probe));
    trials = stepFrom(paths);
    best = best.map((each, i) => (trials[i].probe.cost < each.probe.cost ? trials[i] : each));
  }
  return best;
}

/** Whether a probe is impossible for a reason that its slack shows. */
export function breaksConstraint({ slack = [] }: Probe): boolean {
  return slack.some((each) => each < 0 && each > -Infinity);
}

function extend(axes: readonly Axis[], { end, damping }: Path, to: Probe): Path {
  if (to.cost === Infinity) {
    const setbacks = overstatedSlack(axes, end, to).map((error) => BEND_ALLOWANCE * error);
    return { end, damping, setbacks };
  }
  return {
    end: { probe: to, slope: secantSlope(axes, end.probe, end.slope, to) },
    damping: to.cost < end.probe.cost ? Math.max(LEAST_DAMPING, damping / EASING) : damping,
  };
}
