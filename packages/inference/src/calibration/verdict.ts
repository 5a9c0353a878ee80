import { mean, sort } from "d3-array";
import type { Diagnostics } from "../diagnostics/convergence.js";
import type { Calibration, Quantity, Verdict } from "./result.js";
import type { Settings } from "./settings.js";

type Bulk = Omit<Diagnostics, "tailEss">;
type Bars = Pick<Settings, "maxRhat" | "minBulkEss">;
type Evidence = Omit<Calibration, "verdict">;

/** Chains that differ this much are in different places, rather than merely short. */
const APART = 1.5;
const COMPARABLE_MASS = 0.05;
const LOW_SWAP_RATE = 0.05;

export function passes({ rhat, bulkEss }: Bulk, bars: Bars): boolean {
  return rhat !== null && bulkEss !== null && rhat <= bars.maxRhat && bulkEss >= bars.minBulkEss;
}

export function worstOf(all: readonly Bulk[]): Pick<Verdict, "maxRhat" | "minBulkEss"> {
  const maxRhat = Math.max(...all.map(({ rhat }) => rhat ?? NaN));
  const minBulkEss = Math.min(...all.map(({ bulkEss }) => bulkEss ?? NaN));
  return { maxRhat: maxRhat || null, minBulkEss: minBulkEss || null };
}

export function reachVerdict(evidence: Evidence, settings: Settings): Verdict {
  const quantities = [...evidence.parameters, ...evidence.derived];
  const worst = worstOf(quantities);
  const failing = sort(
    quantities.filter((quantity) => !passes(quantity, settings)),
    (quantity) => -shortfall(quantity, settings),
  );
  const annealed = evidence.iterations > settings.annealing;
  const message = !annealed
    ? "Not converged: the budget ran out during annealing. Raise the budget of evaluations."
    : failing.length > 0
      ? `Not converged: ${describe(failing, settings)} ${advise(failing[0], evidence, settings)}`
      : `Converged: R-hat is at most ${showRhat(worst.maxRhat ?? NaN)} and bulk ESS at least ${Math.floor(worst.minBulkEss ?? NaN)}.`;
  return {
    converged: annealed && failing.length === 0,
    ...worst,
    failing: failing.map(({ name }) => name),
    message,
    warnings: [...modeWarnings(evidence), ...swapWarnings(evidence, settings)],
  };
}

/** How many times longer the chains would have to be, if they go on mixing as they have. */
export function shortfall({ rhat, bulkEss }: Bulk, bars: Bars): number {
  if (rhat === null || bulkEss === null) return Infinity;
  return Math.max((rhat ** 2 - 1) / (bars.maxRhat ** 2 - 1), bars.minBulkEss / bulkEss);
}

// Rounded up, so that a failing value never reads as the bar itself.
function showRhat(rhat: number): string {
  return (Math.ceil(rhat * 1000) / 1000).toFixed(3);
}

function describe([{ name, rhat, bulkEss }, ...others]: readonly Quantity[], bars: Bars): string {
  const figures =
    rhat === null || bulkEss === null
      ? `${name} has no R-hat or ESS`
      : `${name} has R-hat ${showRhat(rhat)} (at most ${bars.maxRhat} needed) and bulk ESS ${Math.floor(bulkEss)} (at least ${bars.minBulkEss} needed)`;
  const rest =
    others.length === 1 ? `${others[0].name} also falls` : `${others.length} others also fall`;
  return others.length === 0 ? `${figures}.` : `${figures}; ${rest} short.`;
}

function advise(worst: Quantity, evidence: Evidence, settings: Settings): string {
  const lever = settings.iterations === null ? "the budget of evaluations" : "the iterations";
  const draws = worst.draws.flat();
  if (!draws.every(Number.isFinite))
    return "Some of its draws are not finite: check how it is derived.";
  if (worst.rhat === null || worst.bulkEss === null) {
    return draws.length > 100 && draws.every((draw) => draw === draws[0])
      ? "It never changes: check that it depends on the parameters and that they can move."
      : `The chains are too short or stuck: raise ${lever}.`;
  }
  if (worst.rhat > APART) {
    const centres = sort(worst.draws.map((chain) => mean(chain) ?? NaN));
    const [low, high] = [centres[0], centres[centres.length - 1]].map((x) => x.toPrecision(3));
    return `Its mean runs from ${low} in one chain to ${high} in another. Raise ${lever}; if they still disagree there may be several modes, so try tempering or a narrower prior.`;
  }
  const factor = 1.3 * shortfall(worst, settings);
  const needed = factor * (settings.iterations ?? evidence.evaluations);
  const rounded = Number(needed.toPrecision(2)).toLocaleString("en-GB");
  return `Raise ${lever} to about ${rounded}, or give ${worst.name} a narrower prior if you can justify one.`;
}

function modeWarnings({ modes }: Evidence): string[] {
  const percent = (share: number): string => `${Math.round(100 * share)}%`;
  return modes.flatMap(({ mass, share }, i) =>
    mass >= COMPARABLE_MASS && share < mass / 10
      ? [
          `Mode ${i + 1} may hold about ${percent(mass)} of the posterior, but has ${percent(share)} of the draws. Check it with tempering.`,
        ]
      : [],
  );
}

function swapWarnings({ swapRates }: Evidence, { powers }: Settings): string[] {
  return swapRates.flatMap((rate, i) =>
    rate < LOW_SWAP_RATE
      ? [
          `Powers ${powers[i].toPrecision(2)} and ${powers[i + 1].toPrecision(2)} seldom swap states. Add a power between them.`,
        ]
      : [],
  );
}
