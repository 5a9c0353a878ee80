// How the surrogate learns from the chains' own evaluations.
import { median } from "d3-array";
import { unpack, type Rows, type Vector } from "../linear-algebra.js";
import { evenlySpaced } from "../sampling/adapt.js";
import type { Segment } from "../sampling/round.js";
import type { Probe } from "../search/slope.js";
import type { NormalApproximation } from "../search/starts.js";
import { chooseFrame, toExamples, type Frame } from "../surrogate/frame.js";
import { reframe, reframeExamples } from "../surrogate/reframe.js";
import { hasFailed, trained } from "./guide.js";
import { isCutShort } from "./search-plan.js";
import type { Session } from "./session.js";
import type { Sampling, Training } from "./state.js";

/** Without first examples, gathering begins here, when the chains have left their starts. */
const FIRST_ITERATION = 80;
/** For each parameter. */
const FIRST_EXAMPLES = 48;
/** The most of the budget that they may take. */
const MOST_OF_BUDGET = 0.2;
const FEWEST_EXAMPLES = 50;
const EXAMPLES_PER_PARAMETER = 400;
/** In each round. Older ones are thinned to make room. */
const NEW_EXAMPLES = 1500;
/** For each parameter, and each iteration of a chain. */
const SHOWINGS = 4;
/** A network that starts from nothing is trained as for so many. */
const FROM_NOTHING = 1000;
const RATE = { fromNothing: 0.2, later: 0.14 };
/** From here training slows, so that adaptation dies away. */
const SETTLING_ITERATION = 500;
/** The chains see more as they grow, so the frame is chosen again each time they treble in length. */
const REFRAMING = { from: 200, growth: 3, until: 3000 };
/** In log density below the median probe. */
const PLAUSIBLE_DEPTH = { least: 20, perParameter: 0.5 };

function suitsSurrogate({ settings, outline }: Session): boolean {
  const { method, blocks } = settings;
  return outline.hasResiduals && !outline.isNoisy && method === "pooled" && blocks.length === 1;
}

/** How many evaluations each chain should bring back from the next round. */
export function probesPerChain(session: Session, { iteration, learning }: Sampling): number {
  const { annealing, chains } = session.settings;
  const due = learning !== null || iteration >= annealing + FIRST_ITERATION;
  return suitsSurrogate(session) && due ? Math.ceil(NEW_EXAMPLES / chains) : 0;
}

/** Gathers examples around the mode at which each chain starts, if there are such. */
export async function startTraining(
  session: Session,
  starts: readonly NormalApproximation[],
  covariance: Rows,
): Promise<Training | null> {
  const { settings, axes, dispatcher, snapshot } = session;
  const { seed, chains: count, annealing, maxEvaluations } = settings;
  const wanted = Math.max(FEWEST_EXAMPLES, FIRST_EXAMPLES * axes.length);
  // The budget may shape only a run that a larger budget would begin again.
  const affordable =
    wanted <= MOST_OF_BUDGET * maxEvaluations || !isCutShort(snapshot, snapshot.search);
  if (!suitsSurrogate(session) || annealing > 0 || !affordable) return null;
  const each = 2 * Math.ceil(wanted / count / 2);
  const probes = await Promise.all(
    starts.map((mode, index) =>
      dispatcher.run("firstExamples", { seed, index, count }, mode, each),
    ),
  );
  return withNewFrame(null, probes.flat(), covariance, 0);
}

/** Trains the network for a time in proportion to the round that ends at `to`. */
export async function trainSurrogate(
  session: Session,
  sampling: Sampling,
  to: number,
): Promise<number[] | null> {
  const { learning, iteration } = sampling;
  if (!learning) return null;
  const { seed, chains } = session.settings;
  const settling = Math.min(1, Math.cbrt(SETTLING_ITERATION / iteration));
  const length = learning.examples[0].length;
  const examples = new Float32Array(learning.examples.length * length);
  learning.examples.forEach((example, i) => examples.set(example, i * length));
  const before = learning.weights;
  const updates = before ? learning.effort * chains * (to - iteration) : FROM_NOTHING;
  const weights = await session.dispatcher.run("train", {
    seed,
    iteration,
    examples,
    inputs: session.axes.length,
    outputs: length - session.axes.length,
    weights: before ? Float32Array.from(before) : null,
    showings: SHOWINGS * session.axes.length * updates,
    rate: before ? RATE.later * settling : RATE.fromNothing,
  });
  return unpack(weights);
}

/** The frame in which a round's evaluations are wanted; none if a new one is due. */
export function frameForRound({ learning, iteration }: Sampling): Frame | null {
  if (!learning) return null;
  const { frame, framedAt } = learning;
  const due = Math.max(REFRAMING.from, REFRAMING.growth * framedAt);
  return iteration >= due && framedAt < REFRAMING.until ? null : frame;
}

/** Takes in the evaluations of the round that ended at `to`, and the newly trained weights. */
export function learn(
  sampling: Sampling,
  to: number,
  weights: number[] | null,
  segments: readonly Segment[],
): Training | null {
  const { rungs, iteration } = sampling;
  // The chains then go on by their other moves, and a new surrogate learns from those.
  if (sampling.learning && hasFailed(sampling.learning, to - iteration, segments)) return null;
  const learning = sampling.learning && weights && trained(sampling.learning, weights, segments);
  if (learning && frameForRound(sampling)) {
    const fresh = segments.flatMap(({ examples }) => examples.map(unpack));
    return { ...learning, examples: [...makingRoom(learning, fresh.length), ...fresh] };
  }
  const fresh = segments.flatMap(({ probes }) => probes);
  return withNewFrame(learning, fresh, rungs[0].covariance, to);
}

function makingRoom({ examples, frame }: Training, fresh: number): Vector[] {
  const most = Math.max(2 * NEW_EXAMPLES, EXAMPLES_PER_PARAMETER * frame.centre.length);
  return evenlySpaced(examples, most - fresh);
}

function withNewFrame(
  learning: Training | null,
  fresh: readonly Probe[],
  covariance: Rows,
  framedAt: number,
): Training | null {
  if (fresh.length < FEWEST_EXAMPLES) return learning;
  const frame = chooseFrame(plausible(fresh), covariance);
  const earlier = learning
    ? reframeExamples(makingRoom(learning, fresh.length), learning.frame, frame)
    : [];
  return {
    frame,
    framedAt,
    examples: [...earlier, ...toExamples(frame, fresh)].map(unpack),
    weights: learning?.weights ? reframe(learning.weights, learning.frame, frame) : null,
    effort: learning?.effort ?? 1,
    guide: learning?.guide ?? null,
  };
}

// Points far down the slopes would take the frame's components from where the chains go.
function plausible(probes: readonly Probe[]): Probe[] {
  const typical = median(probes, ({ cost }) => cost) ?? 0;
  const { least, perParameter } = PLAUSIBLE_DEPTH;
  return probes.filter(
    ({ cost, position }) => cost < typical + least + perParameter * position.length,
  );
}
