// How long the chains run. Nothing here may depend on the clock or on the number of workers.
import { NOISE_SAMPLE } from "../sampling/noise.js";
import type { Draw } from "../sampling/round.js";
import { aimAfter, shortfall, type Criteria } from "./criteria.js";
import type { Sampling, Snapshot } from "./state.js";
import type { Settings } from "./settings.js";

export const FIRST_REVIEW = 20;
/** Chains grow by this share between reviews, so a run overshoots by half of it on average. */
const GROWTH = 0.08;
/** Shorter rounds would cut the surrogate's training into bouts too short to settle. */
const SHORTEST_TRAINING_ROUND = 60;
const LONGEST_ROUND = 1000;
const HOT_DRAWS = 160;

export function reviewAfter(iteration: number, learning: boolean): number {
  const shortest = learning ? SHORTEST_TRAINING_ROUND : FIRST_REVIEW;
  return iteration + Math.max(shortest, Math.round(GROWTH * iteration));
}

/** Where the next round would end under an ample budget. */
export function endOfWholeRound(settings: Settings, { iteration, nextReview }: Sampling): number {
  return Math.min(iteration + LONGEST_ROUND, nextReview, settings.iterations ?? Infinity);
}

/** Where the next round ends. If that is where the chains already are, the run is over. */
export function endOfRound(snapshot: Snapshot, sampling: Sampling): number {
  const { iteration, converged } = sampling;
  const { settings, outline, evaluations } = snapshot;
  if (converged && settings.iterations === null) return iteration;
  const mostDraws = settings.chains * mostKept(settings, 0);
  const reserve = Math.min(mostDraws * outline.derivedCost, settings.maxEvaluations / 2);
  const left = settings.maxEvaluations - reserve - noiseCost(outline) - evaluations;
  const affordable = Math.max(
    iteration === 0 ? 1 : 0,
    Math.floor(left / costOfIteration(settings, sampling)),
  );
  return Math.min(iteration + affordable, endOfWholeRound(settings, sampling));
}

function noiseCost({ isNoisy }: Snapshot["outline"]): number {
  return isNoisy ? NOISE_SAMPLE.draws * NOISE_SAMPLE.repeats : 0;
}

/** The least number of draws that a chain keeps on a rung. Hot rungs need them only to adapt. */
export function drawsPerChain(settings: Settings, rung: number): number {
  const draws = Math.max(settings.draws, 5 * leastEss(settings));
  return Math.ceil((rung === 0 ? draws : HOT_DRAWS) / settings.chains);
}

function leastEss(settings: Settings): number {
  const { minBulkEss, minTailEss } = aimAfter(settings, 0);
  return Math.max(minBulkEss, minTailEss);
}

function mostKept(settings: Settings, rung: number): number {
  return 2 * drawsPerChain(settings, rung) + 2;
}

/** The end of the warm-up, in chains of this length. */
export function lastDiscarded({ annealing, warmUp }: Settings, iteration: number): number {
  return Math.max(warmUp * iteration, iteration > annealing ? annealing : 0);
}

/** Drops the warm-up, then doubles the thinning for as long as enough draws remain. */
export function prune(
  settings: Settings,
  rung: number,
  iteration: number,
  kept: { thin: number; draws: readonly (readonly Draw[])[] },
): { thin: number; draws: Draw[][] } {
  const discarded = lastDiscarded(settings, iteration);
  let { thin } = kept;
  const keep = (draw: Draw): boolean => draw.iteration > discarded && draw.iteration % thin === 0;
  while (kept.draws[0].filter(keep).length > mostKept(settings, rung)) thin *= 2;
  return { thin, draws: kept.draws.map((chain) => chain.filter(keep)) };
}

/** Thins the posterior's draws further if the budget cannot pay to derive them all. */
export function thinToBudget(
  { settings, outline, evaluations }: Snapshot,
  sampling: Sampling,
): Sampling {
  const left = settings.maxEvaluations - evaluations - noiseCost(outline);
  const cost = ({ draws }: Sampling): number =>
    outline.derivedCost * draws[0].flat().filter(({ derived }) => !derived).length;
  let thinned = sampling;
  while (cost(thinned) > left && thinned.draws[0][0].length > 1) thinned = halve(thinned);
  return thinned;
}

/** Thins the posterior's draws for as long as the number that the user asked for remains. */
export function thinToFewest({ draws, chains }: Settings, sampling: Sampling): Sampling {
  let thinned = sampling;
  while (chains * halve(thinned).draws[0][0].length >= draws) thinned = halve(thinned);
  return thinned;
}

function halve(sampling: Sampling): Sampling {
  const { rungs, draws } = sampling;
  const thin = 2 * rungs[0].thin;
  const kept = draws[0].map((chain) => chain.filter(({ iteration }) => iteration % thin === 0));
  return { ...sampling, rungs: rungs.with(0, { ...rungs[0], thin }), draws: draws.with(0, kept) };
}

/** The evaluations that the whole run is likely to take. */
export function forecast(snapshot: Snapshot): number {
  const { settings, outline, evaluations, sampling } = snapshot;
  const deriving = 1.5 * settings.draws * outline.derivedCost;
  const iterations = Math.max(0, likelyEnd(snapshot) - (sampling?.iteration ?? 0));
  const left = iterations * costOfIteration(settings, sampling) + deriving;
  return Math.max(evaluations, Math.round(Math.min(settings.maxEvaluations, evaluations + left)));
}

/** Whether a draw will outlast the warm-up and the thinning, if the run ends as forecast. */
export function likelyToBeKept(snapshot: Snapshot): (draw: Draw) => boolean {
  const { settings } = snapshot;
  const end = likelyEnd(snapshot);
  const discarded = lastDiscarded(settings, end);
  const thinsFurther = settings.fewestDraws && settings.iterations === null;
  const most = thinsFurther ? (2 * settings.draws) / settings.chains : mostKept(settings, 0);
  const thin = 2 ** Math.ceil(Math.log2(Math.max(1, (end - discarded) / most)));
  return ({ iteration }) => iteration > discarded && iteration % thin === 0;
}

function likelyEnd({ settings, outline, evaluations, sampling }: Snapshot): number {
  // Iterations per parameter and independent draw, as seen by NUTS, with a surrogate and without.
  const { method } = settings;
  const effort = method === "nuts" ? 0.5 : outline.hasResiduals && method === "pooled" ? 1.5 : 10;
  const typical = (effort * outline.parameters.length * leastEss(settings)) / settings.chains;
  return (
    settings.iterations ??
    (sampling && iterationsNeeded(aimAfter(settings, evaluations), sampling)) ??
    Math.max(typical, 1.5 * (sampling?.iteration ?? 0))
  );
}

function iterationsNeeded(aim: Criteria, sampling: Sampling): number | null {
  const { maxRhat, minBulkEss, minTailEss, iteration, nextReview } = sampling;
  if (maxRhat === null || minBulkEss === null || minTailEss === null || maxRhat > 1.15) return null;
  return Math.max(
    nextReview,
    iteration * shortfall({ rhat: maxRhat, bulkEss: minBulkEss, tailEss: minTailEss }, aim),
  );
}

function costOfIteration({ chains, powers, blocks }: Settings, sampling: Sampling | null): number {
  return chains * powers.length * blocks.length * Math.max(1, sampling?.nuts?.cost ?? 1);
}
