// Shortening a start, by what earlier starts have found.
import { greatest } from "d3-array";
import { distanceFrom, logMassOf } from "./modes.js";
import type { Probe } from "./slope.js";
import type { NormalApproximation } from "./starts.js";

/** A start this far below the best optimum is given up, if so many steps would not close the gap. */
const HOPELESS = { gap: 100, steps: 200 };
const PACE_STEPS = 5;

export class KnownOptima {
  private readonly distances: readonly ReturnType<typeof distanceFrom>[];
  private readonly highest: number;

  constructor(private readonly optima: readonly NormalApproximation[]) {
    this.distances = optima.map(distanceFrom);
    this.highest = Math.max(...optima.map(({ logDensity }) => logDensity));
  }

  get heaviest(): NormalApproximation | undefined {
    return greatest(this.optima, logMassOf);
  }

  /** The optimum among whose typical draws a probe lies, if any: its chains will pass there. */
  around({ position, cost }: Probe): NormalApproximation | undefined {
    const size = position.length;
    const near = this.optima.filter(({ logDensity }, i) => {
      const depth = logDensity + cost;
      return depth >= 0 && depth < size / 2 && this.distances[i](position) ** 2 < size;
    });
    return greatest(near, ({ logDensity }) => logDensity);
  }

  /** `costs` are those of a descent's steps, the latest first. */
  isOutOfReach(costs: readonly number[]): boolean {
    const gap = this.highest + costs[0];
    const pace = (costs[PACE_STEPS] - costs[0]) / PACE_STEPS;
    return gap > HOPELESS.gap && gap > HOPELESS.steps * pace;
  }
}
