// Surrogate transitions (Liu 2001; Christen and Fox 2005). A short chain of Hamiltonian trajectories
// and jumps between modes runs as if the surrogate were the posterior. Only at its end is the model
// evaluated, to correct for the difference. A poor surrogate therefore costs time, and never accuracy.
import { addScaled, dot } from "../linear-algebra.js";
import type { Random } from "../random/generator.js";
import { standardNormals } from "../random/normals.js";
import { densityOf, type Surrogate, type SurrogateDensity } from "../surrogate/surrogate.js";
import { isInside, type Axis } from "../target/space.js";
import { driftWithin, type Drift } from "../target/drift.js";
import { unwhiten, whiten } from "../target/metric.js";
import type { Mixture } from "./mixture.js";
import type { Proposer } from "./moves.js";
import { record, type Tally } from "./tally.js";

/** How the chains use a surrogate. */
export interface SurrogateProposal {
  readonly surrogate: Surrogate;
  /** The leapfrog step, in standard deviations of the posterior. */
  readonly step: number;
  /** The most that a proposal's trajectories add up to, in the same unit. */
  readonly reach: number;
  /** The chance that an iteration uses the surrogate. */
  readonly chance: number;
}

/** A state of the short chain, in the coordinates of the mode that it is labelled with. */
interface Place {
  label: number;
  readonly whitened: Float64Array;
  /** The surrogate's log density and its gradient. */
  value: number;
  readonly gradient: Float64Array;
  logChance: number;
}

/** In one proposal, at the tuned step. */
export const MOST_STEPS = 176;
/** One of π / 2 forgets its start on a normal target. Several short ones lose less when one fails. */
const LONGEST_TRAJECTORY = 2.2;
const LEAN_TO_LONG = 0.7;
/** Before and after each trajectory. */
const JUMPS = 2;
/**
 * The surrogate is raised to a power between these. Chains would stick where it is too low, and
 * never show it the tails that it has yet to learn.
 */
const POWERS = { lowest: 0.85, highest: 1 };

/** Makes the proposer of any chain. Its tally counts the trajectories that the surrogate accepts. */
export function surrogateProposers(
  guide: SurrogateProposal,
  mixture: Mixture,
  axes: readonly Axis[],
): (random: Random, tally: Tally) => Proposer {
  const { metrics } = mixture;
  const densities: SurrogateDensity[] = metrics.map((metric) => densityOf(guide.surrogate, metric));
  const drifts: Drift[] = metrics.map((metric) => driftWithin(axes, metric));
  const jumps = metrics.length > 1 ? JUMPS : 0;
  const unwhitened = new Float64Array(axes.length);
  const positionOf = ({ label, whitened }: Place): Float64Array =>
    unwhiten(metrics[label], whitened, unwhitened);
  const logChanceAt = (place: Place): number =>
    jumps > 0 ? mixture.logChance(place.label, positionOf(place)) : 0;

  return (random, tally) => {
    const normals = standardNormals(random, axes.length);
    // The two swap when a move is accepted, since allocating a typed array costs more than filling it.
    let [here, trial] = [emptyPlace(axes.length), emptyPlace(axes.length)];
    let power = 1;

    function moves(extra: number): boolean {
      const [needed, gain] = [Math.log(random()), power * (trial.value - here.value)];
      // A label's chance is at most 1, and costly to work out.
      if (!(needed < gain - here.logChance + extra)) return false;
      trial.logChance = logChanceAt(trial);
      if (!(needed < gain + trial.logChance - here.logChance + extra)) return false;
      [here, trial] = [trial, here];
      return true;
    }

    function jump(): boolean {
      const { label, logJacobian } = mixture.drawJump(here.label, random);
      trial.label = label;
      trial.whitened.set(here.whitened);
      if (!isInside(axes, positionOf(trial))) return false;
      trial.value = densities[label](trial.whitened);
      if (!moves(logJacobian)) return false;
      densities[label](here.whitened, here.gradient);
      return true;
    }

    function travel(steps: number, step: number): boolean {
      const label = (trial.label = here.label);
      const { whitened, gradient } = trial;
      whitened.set(here.whitened);
      gradient.set(here.gradient);
      const momentum = normals();
      const kinetic = dot(momentum, momentum) / 2;
      for (let i = 0; i < steps; i++) {
        addScaled(momentum, (power * step) / 2, gradient);
        if (!drifts[label](whitened, momentum, step)) return false;
        trial.value = densities[label](whitened, gradient);
        addScaled(momentum, (power * step) / 2, gradient);
      }
      const gain = kinetic - dot(momentum, momentum) / 2;
      // Only the error of the steps bears on their length.
      record(tally, 0, Math.log(random()) < power * (trial.value - here.value) + gain);
      return moves(gain);
    }

    return (position) => {
      // Varied lengths let a chain creep out of a place that the surrogate has wrong.
      const length =
        Math.min(guide.reach, MOST_STEPS * guide.step) * (1 - random()) ** LEAN_TO_LONG;
      const trajectories = Math.ceil(length / LONGEST_TRAJECTORY);
      power = POWERS.highest - (POWERS.highest - POWERS.lowest) * random() ** 2;
      here.label = mixture.drawLabel(position, random);
      whiten(metrics[here.label], position, here.whitened);
      const start = (here.value = densities[here.label](here.whitened, here.gradient));
      here.logChance = logChanceAt(here);

      // The order of the moves reads the same backwards, as the correction needs.
      let accepted = 0;
      for (let i = 0; i < jumps; i++) accepted += Number(jump());
      for (let done = 0; done < trajectories; done++) {
        const steps = Math.ceil(length / trajectories / (guide.step * (0.3 + 1.2 * random())));
        accepted += Number(travel(steps, length / trajectories / steps));
        for (let i = 0; i < jumps; i++) accepted += Number(jump());
      }
      if (accepted === 0) return -Infinity;
      positionOf(here).forEach((x, i) => (position[i] = x));
      return power * (start - here.value);
    };
  };
}

function emptyPlace(size: number): Place {
  const [whitened, gradient] = [new Float64Array(size), new Float64Array(size)];
  return { label: 0, whitened, value: NaN, gradient, logChance: NaN };
}
