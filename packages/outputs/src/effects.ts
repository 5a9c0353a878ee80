import { count } from "d3-array";
import { checkFinite, checkLength } from "./checks.js";
import { quantiles, type Quantiles } from "./quantiles.js";

/** One outcome in two scenarios. Entry i of both comes from the same parameter draw. */
export interface PairedDraws {
  /** The outcome without the intervention; relative effects are shares of it. */
  readonly baseline: ArrayLike<number>;
  /** The outcome with the intervention. */
  readonly intervention: ArrayLike<number>;
}

/** What an intervention averted: baseline minus intervention, so positive means that it helped. */
export interface PairedEffect {
  readonly absolute: Quantiles;
  /** As a fraction of the baseline; `null` if the baseline is zero in any draw. */
  readonly relative: Quantiles | null;
  /** The share of draws in which the intervention lowered the outcome. */
  readonly probabilityOfBenefit: number;
  /** The number of draws whose baseline is zero. */
  readonly zeroBaselines: number;
}

/** The amount averted in each draw. `relative` is NaN where the baseline is zero. */
export function avertedDraws({ baseline, intervention }: PairedDraws): {
  absolute: Float64Array;
  relative: Float64Array;
} {
  checkFinite("baseline", baseline);
  checkFinite("intervention", intervention);
  checkLength("intervention", intervention, baseline.length);
  const absolute = Float64Array.from(baseline, (value, draw) => value - intervention[draw]);
  const relative = absolute.map((averted, draw) => {
    const share = averted / baseline[draw];
    return Number.isFinite(share) ? share : NaN;
  });
  return { absolute, relative };
}

/** Summarises differences taken draw by draw, so that uncertainty the scenarios share cancels. */
export function pairedEffect(draws: PairedDraws): PairedEffect {
  const { absolute, relative } = avertedDraws(draws);
  const zeroBaselines = relative.length - count(relative);
  return {
    absolute: quantiles(absolute),
    // Leaving those draws out would describe a different posterior.
    relative: zeroBaselines > 0 ? null : quantiles(relative),
    probabilityOfBenefit: absolute.filter((averted) => averted > 0).length / absolute.length,
    zeroBaselines,
  };
}
