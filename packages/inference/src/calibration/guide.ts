// How boldly the chains follow the surrogate, and how much more training it needs.
import { stepRatio } from "../sampling/adapt.js";
import type { Segment } from "../sampling/round.js";
import { MOST_STEPS, type SurrogateProposal } from "../sampling/surrogate-proposal.js";
import { addTallies, type Tally } from "../sampling/tally.js";
import type { Training } from "./state.js";

/** Training eases off as the share of proposals accepted rises between these, down to this effort. */
const GOOD_ENOUGH = { from: 0.45, to: 0.7, effort: 0.15 };
const FAILURE = { acceptance: 0.03, step: 0.02, fewestProposals: 100 };
const FIRST_TUNING = { step: 0.25, reach: 4, chance: 0.97 };
const LONGEST_REACH = 20;
const SHORTEST = { step: 0.005, reach: 0.1 };
/** Shorter trajectories go no further than a random walk, which then takes most turns back. */
const USEFUL_REACH = 0.3;
const CHANCE_IF_USELESS = 0.2;
/** The second is low because bold proposals also show the surrogate what it has yet to learn. */
const BEST_ACCEPTANCE = { onSurrogate: 0.7, onPosterior: 0.25 };

/**
 * Whether the surrogate has the posterior all wrong, as when the search stalled far from any mode.
 * Its proposals then fall without an evaluation, so it would never be shown anything better.
 */
export function hasFailed(
  { guide }: Training,
  iterations: number,
  segments: readonly Segment[],
): boolean {
  const proposals = (guide?.chance ?? 0) * iterations * segments.length;
  if (!guide || proposals < FAILURE.fewestProposals) return false;
  const { tried, accepted } = movesOf(segments);
  // While most trajectories are refused, a shorter step may be all that is needed.
  const isTuned = accepted[0] > tried[0] / 2;
  return guide.step < FAILURE.step || (isTuned && accepted[1] < FAILURE.acceptance * proposals);
}

/** Takes in new weights, and how the last ones did in a round. */
export function trained(
  learning: Training,
  weights: number[],
  segments: readonly Segment[],
): Training {
  const { centre, factor, loadings } = learning.frame;
  const moves = movesOf(segments);
  const acceptance = moves.accepted[1] / Math.max(1, moves.tried[1]);
  const shortfall = (GOOD_ENOUGH.to - acceptance) / (GOOD_ENOUGH.to - GOOD_ENOUGH.from);
  return {
    ...learning,
    weights,
    effort: Math.min(1, Math.max(GOOD_ENOUGH.effort, shortfall)),
    guide: {
      ...(learning.guide ? tuneProposal(learning.guide, moves) : FIRST_TUNING),
      surrogate: { frame: { centre, factor }, components: loadings.length, weights },
    },
  };
}

function movesOf(segments: readonly Segment[]): Tally {
  return segments.map(({ surrogateMoves }) => surrogateMoves).reduce(addTallies);
}

// The first stage fails when steps are too long, and the second when the surrogate is followed too far.
function tuneProposal(guide: SurrogateProposal, surrogateMoves: Tally): SurrogateProposal {
  const step = guide.step * Math.sqrt(stepRatio(surrogateMoves, 0, BEST_ACCEPTANCE.onSurrogate));
  const reach = guide.reach * stepRatio(surrogateMoves, 1, BEST_ACCEPTANCE.onPosterior);
  const useful = Math.min(reach, MOST_STEPS * step) > USEFUL_REACH;
  return {
    ...guide,
    step: Math.min(1, Math.max(SHORTEST.step, step)),
    reach: Math.min(LONGEST_REACH, Math.max(SHORTEST.reach, reach)),
    chance: useful ? FIRST_TUNING.chance : CHANCE_IF_USELESS,
  };
}
