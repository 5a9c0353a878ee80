// Jumps between modes, after Pompe, Holmes and Łatuszyński (2020). A state is given a label, with a
// chance for each mode that depends on its position. A jump changes the label, and takes the position
// to the same place in the other mode's shape. How often jumps succeed is what weighs the modes.
import { maxIndex } from "d3-array";
import { cholesky, dot, logDeterminant } from "../linear-algebra.js";
import type { Rows, Vector } from "../linear-algebra.js";
import type { Random } from "../random/generator.js";
import { unwhiten, whiten, type Metric } from "../target/metric.js";
import type { Proposer } from "./moves.js";

/** The place and shape of one mode, as the chains have seen it. */
export interface Component {
  readonly centre: Vector;
  readonly covariance: Rows;
}

/** The labels' chances have heavy tails, so that a chain can also walk from one mode to the next. */
const DEGREES_OF_FREEDOM = 4;

export function metricOf({ centre, covariance }: Component): Metric {
  const factor = cholesky(covariance);
  if (!factor) throw new Error("The proposal covariance is not positive definite.");
  return { centre: Float64Array.from(centre), factor };
}

export class Mixture {
  readonly metrics: readonly Metric[];
  private readonly logVolumes: readonly number[];
  /** Reused, since allocating a typed array costs more than filling it. */
  private readonly whitened: Float64Array;

  constructor(components: readonly Component[]) {
    this.metrics = components.map(metricOf);
    this.logVolumes = this.metrics.map(({ factor }) => logDeterminant(factor));
    this.whitened = new Float64Array(components.at(0)?.centre.length ?? 0);
  }

  /** The chance of each label at a position. */
  chances(position: Vector): number[] {
    if (this.metrics.length === 1) return [1];
    const weights = this.logWeights(position);
    let [highest, total] = [-Infinity, 0];
    for (const log of weights) highest = Math.max(highest, log);
    for (let i = 0; i < weights.length; i++) total += weights[i] = Math.exp(weights[i] - highest);
    for (let i = 0; i < weights.length; i++) weights[i] /= total;
    return weights;
  }

  logChance(label: number, position: Vector): number {
    return Math.log(this.chances(position)[label]);
  }

  likeliestLabel(position: Vector): number {
    return maxIndex(this.logWeights(position));
  }

  drawLabel(position: Vector, random: Random): number {
    let left = random();
    return Math.max(
      0,
      this.chances(position).findIndex((chance) => (left -= chance) < 0),
    );
  }

  /** Any other label, each as likely, and the log of the Jacobian of the jump to it. */
  drawJump(from: number, random: Random): { label: number; logJacobian: number } {
    const { length } = this.metrics;
    const label = (from + 1 + Math.floor(random() * (length - 1))) % length;
    return { label, logJacobian: this.logVolumes[label] - this.logVolumes[from] };
  }

  private logWeights(position: Vector): number[] {
    const { metrics, logVolumes, whitened } = this;
    const power = (DEGREES_OF_FREEDOM + position.length) / 2;
    return metrics.map((metric, label) => {
      whiten(metric, position, whitened);
      return -logVolumes[label] - power * Math.log1p(dot(whitened, whitened) / DEGREES_OF_FREEDOM);
    });
  }
}

/** Proposes one jump, for the posterior itself to judge. */
export function jumpProposer(mixture: Mixture, random: Random): Proposer {
  return (position) => {
    const from = mixture.drawLabel(position, random);
    const { label, logJacobian } = mixture.drawJump(from, random);
    const before = mixture.logChance(from, position);
    const end = unwhiten(mixture.metrics[label], whiten(mixture.metrics[from], position));
    end.forEach((x, i) => (position[i] = x));
    return logJacobian + mixture.logChance(label, position) - before;
  };
}
