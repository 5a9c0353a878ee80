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
  readonly label: number;
  readonly whitened: Float64Array;
  /** The surrogate's log density and its gradient. */
  readonly value: number;
  readonly gradient: Float64Array;
  readonly logChance: number;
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
  const logChanceAt = (label: number, whitened: Float64Array): number =>
    jumps > 0 ? mixture.logChance(label, unwhiten(metrics[label], whitened)) : 0;
  const placeAt = (label: number, whitened: Float64Array): Place => {
    const gradient = new Float64Array(axes.length);
    const value = densities[label](whitened, gradient);
    return { label, whitened, value, gradient, logChance: logChanceAt(label, whitened) };
  };

  return (random, tally) => {
    const normals = standardNormals(random, axes.length);
    let power = 1;
    const accepts = (from: Place, to: Place, extra: number): boolean =>
      Math.log(random()) < power * (to.value - from.value) + to.logChance - from.logChance + extra;

    function jump(from: Place): Place {
      const { label, logJacobian } = mixture.drawJump(from.label, random);
      if (!isInside(axes, unwhiten(metrics[label], from.whitened))) return from;
      const to = placeAt(label, from.whitened);
      return accepts(from, to, logJacobian) ? to : from;
    }

    function travel(from: Place, steps: number, step: number): Place {
      const { label } = from;
      const [whitened, gradient, momentum] = [
        from.whitened.slice(),
        from.gradient.slice(),
        normals(),
      ];
      const kinetic = dot(momentum, momentum) / 2;
      let { value } = from;
      for (let i = 0; i < steps; i++) {
        addScaled(momentum, (power * step) / 2, gradient);
        if (!drifts[label](whitened, momentum, step)) return from;
        value = densities[label](whitened, gradient);
        addScaled(momentum, (power * step) / 2, gradient);
      }
      const to = { label, whitened, value, gradient, logChance: logChanceAt(label, whitened) };
      const gain = kinetic - dot(momentum, momentum) / 2;
      // Only the error of the steps bears on their length.
      record(tally, 0, Math.log(random()) < power * (value - from.value) + gain);
      return accepts(from, to, gain) ? to : from;
    }

    return (position) => {
      // Varied lengths let a chain creep out of a place that the surrogate has wrong.
      const length =
        Math.min(guide.reach, MOST_STEPS * guide.step) * (1 - random()) ** LEAN_TO_LONG;
      const trajectories = Math.ceil(length / LONGEST_TRAJECTORY);
      power = POWERS.highest - (POWERS.highest - POWERS.lowest) * random() ** 2;
      const label = mixture.drawLabel(position, random);
      const start = placeAt(label, whiten(metrics[label], position));

      // The order of the moves reads the same backwards, as the correction needs.
      let place = start;
      for (let i = 0; i < jumps; i++) place = jump(place);
      for (let done = 0; done < trajectories; done++) {
        const steps = Math.ceil(length / trajectories / (guide.step * (0.3 + 1.2 * random())));
        place = travel(place, steps, length / trajectories / steps);
        for (let i = 0; i < jumps; i++) place = jump(place);
      }
      if (place === start) return -Infinity;
      unwhiten(metrics[place.label], place.whitened).forEach((x, i) => (position[i] = x));
      return power * (start.value - place.value);
    };
  };
}
