// How much searching the budget pays for.
import type { Search, Snapshot } from "./state.js";

const SEARCH_SHARE = 0.35;
const MOST_WAVES = 4;
const UNEXPLORED = 0.04;
const MANY_PARAMETERS = 20;
const STEPS_PER_START = { least: 60, most: 150 };

type Problem = Pick<Snapshot, "settings" | "outline">;

export interface SearchPlan {
  /** In one wave. */
  readonly starts: number;
  /** The evaluations that each may take. */
  readonly each: number;
  readonly waves: number;
}

export function planSearch(
  { settings, outline }: Problem,
  maxEvaluations = settings.maxEvaluations,
): SearchPlan {
  const step = outline.parameters.length + 2;
  const budget = SEARCH_SHARE * maxEvaluations;
  const affordable = Math.max(1, Math.floor(budget / (STEPS_PER_START.least * step)));
  const starts = Math.min(settings.starts, affordable);
  const each = Math.floor(Math.min(STEPS_PER_START.most * step, budget / starts));
  return { starts, each, waves: Math.min(MOST_WAVES, Math.floor(budget / (starts * each))) };
}

/** The least budget that leaves the search all that it could want. */
export function budgetForSearch(problem: Problem): number {
  const { starts, each, waves } = planSearch(problem, Infinity);
  return Math.ceil((starts * each * waves) / SEARCH_SHARE) + 1;
}

/**
 * Whether the optima so far call for another wave of starts. With w modes from n starts, a new start
 * is expected to find a new mode with chance w (w + 1) / (n (n - 1)) (Boender and Rinnooy Kan 1987).
 */
export function wantsWave({ settings }: Problem, starts: number, modes: number): boolean {
  const unexplored = (modes * (modes + 1)) / (starts * (starts - 1));
  return modes > 1 && unexplored > UNEXPLORED && starts < MOST_WAVES * settings.starts;
}

/**
 * Whether a second wave is due however the first ended. Eight starts all miss a mode that half of them
 * should reach once in 256 times, and among many parameters the chains will not come upon it.
 */
export function lacksSecondWave({ settings, outline }: Problem, starts: number): boolean {
  return outline.parameters.length >= MANY_PARAMETERS && starts < 2 * settings.starts;
}

/** Whether an ample budget would have searched further than this. */
export function isCutShort(problem: Problem, { optima, modes }: Search): boolean {
  const lowered = planSearch(problem).each < planSearch(problem, Infinity).each;
  return (
    planSearch(problem).starts < problem.settings.starts ||
    (lowered && optima.some((optimum) => optimum?.exhausted)) ||
    (modes !== null && wantsWave(problem, optima.length, modes.length))
  );
}

/** Whether a search under this other budget would have gone just as the stored one did. */
export function searchStands(stored: Snapshot, maxEvaluations: number): boolean {
  const [before, now] = [planSearch(stored), planSearch(stored, maxEvaluations)];
  const { optima } = stored.search;
  if (before.starts === 0) return true;
  const isShort = isCutShort(stored, stored.search) || lacksSecondWave(stored, optima.length);
  if (now.starts === before.starts && now.each === before.each) {
    const wavesDone = optima.length / before.starts;
    const wanted = stored.search.modes !== null && isShort;
    return now.waves === before.waves || (now.waves >= wavesDone && !wanted);
  }
  return maxEvaluations > stored.settings.maxEvaluations && !isShort;
}
