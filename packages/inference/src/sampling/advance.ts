import { createRandom, type Random } from "../random/generator.js";
import type { Probe } from "../search/slope.js";
import type { State } from "../search/starts.js";
import { toExamples, usableProbes } from "../surrogate/frame.js";
import type { Posterior } from "../target/posterior.js";
import { toPoint } from "../target/space.js";
import type { Fit } from "../target/target.js";
import { evenlySpaced } from "./adapt.js";
import { haarioProposer } from "./haario.js";
import { jumpProposer, metricOf } from "./mixture.js";
import { createProposers, listMoves, type Move, type Proposer } from "./moves.js";
import { noTrajectories, nutsTransition } from "./nuts.js";
import type { Chain, Draw, Round, Segment } from "./round.js";
import { share, type Shared } from "./shared.js";
import { emptyTally, record, type Tally } from "./tally.js";

/** Yields each point whose log likelihood it needs, and is resumed with the answer. */
type Asking<Result> = Generator<Float64Array, Result, Fit>;

/** The power of the likelihood at the start of annealing. */
const FIRST_POWER = 1e-4;
/** Among the moves that use no surrogate, if there are modes to jump between. */
const JUMP_CHANCE = 0.2;

/**
 * Takes chains through a round side by side, so that their points are evaluated in batches. Each
 * has its own random stream, and so goes the same way in any company.
 */
export function advance(posterior: Posterior, round: Round, chains: readonly Chain[]): Segment[] {
  const shared = share(posterior, round);
  const walks = chains.map((chain) => walk(posterior, round, shared, chain));
  const steps = walks.map((each) => each.next());
  for (;;) {
    const points: Float64Array[] = [];
    for (const step of steps) if (!step.done) points.push(step.value);
    if (points.length === 0) return steps.map((step) => step.value as Segment);
    const answers = posterior.fits(points, round.probes > 0);
    for (let i = 0, answer = 0; i < steps.length; i++) {
      if (!steps[i].done) steps[i] = walks[i].next(answers[answer++]);
    }
  }
}

function* walk(posterior: Posterior, round: Round, shared: Shared, chain: Chain): Asking<Segment> {
  const { rungs, blocks, guide, nutsStep: step } = round;
  const random = createRandom(round.seed, "chain", chain.index, round.from);
  const moves = listMoves(blocks);
  const states = [...chain.states];
  const past = chain.past && structuredClone(chain.past);
  const proposers = rungs.map((rung) =>
    past ? [haarioProposer(past, rung.covariance, random)] : createProposers(moves, rung, random),
  );
  const segment: Segment = {
    chain: { index: chain.index, states, ...(past && { past }) },
    draws: rungs.map((): Draw[] => []),
    moves: rungs.map(() => emptyTally(moves.length)),
    swaps: emptyTally(rungs.length - 1),
    surrogateMoves: emptyTally(2),
    trajectories: noTrajectories(),
    probes: [],
    examples: [],
  };
  const fromSurrogate = shared.surrogate?.(random, segment.surrogateMoves);
  const jump = shared.modes && jumpProposer(shared.modes, random);
  const whole = { centre: states[0].position, covariance: rungs[0].covariance };
  const nuts =
    step &&
    nutsTransition(posterior, { metric: metricOf(whole), step }, random, segment.trajectories);

  for (let iteration = round.from + 1; iteration <= round.to; iteration++) {
    const powers = powersAt(round, iteration);
    for (let rung = 0; rung < rungs.length; rung++) {
      for (let block = 0; block < blocks.length; block++) {
        const usesSurrogate =
          rung === 0 && fromSurrogate !== undefined && random() < (guide?.chance ?? 0);
        const jumps = rung === 0 && !usesSurrogate && jump !== undefined && random() < JUMP_CHANCE;
        if (nuts && !jumps) {
          states[rung] = nuts(states[rung], powers[rung], iteration);
          continue;
        }
        const move = past ? 0 : chooseMove(moves, block, random);
        const before = states[rung];
        const propose = usesSurrogate ? fromSurrogate : jumps ? jump : proposers[rung][move];
        const seen = rung === 0 && round.probes > 0 ? segment.probes : undefined;
        const after = yield* update(posterior, before, propose, powers[rung], random, seen);
        states[rung] = after ?? before;
        if (!usesSurrogate && !jumps) record(segment.moves[rung], move, states[rung] !== before);
        if (usesSurrogate && after) record(segment.surrogateMoves, 1, after !== before);
      }
    }
    swapRungs(states, powers, iteration % 2, segment.swaps, random);
    states.forEach((state, rung) => {
      if (iteration % rungs[rung].thin === 0) segment.draws[rung].push({ iteration, ...state });
    });
  }
  return { ...segment, ...toTrainOn(posterior, segment.probes, round) };
}

// Examples are made here, since between rounds the workers would wait for them.
function toTrainOn(
  posterior: Posterior,
  seen: readonly Probe[],
  round: Round,
): Pick<Segment, "probes" | "examples"> {
  const probes = usableProbes(posterior, evenlySpaced(seen, round.probes));
  return round.frame
    ? { probes: [], examples: toExamples(round.frame, probes) }
    : { probes, examples: [] };
}

/** One Metropolis-Hastings step. Gives nothing if the proposal fell without an evaluation. */
function* update(
  posterior: Posterior,
  state: State,
  propose: Proposer,
  power: number,
  random: Random,
  seen?: Probe[],
): Asking<State | undefined> {
  const position = state.position.slice();
  const correction = propose(position);
  if (correction === -Infinity) return undefined;
  const point = toPoint(posterior.axes, position);
  const logPrior = posterior.logPrior(position, point);
  if (logPrior === -Infinity) return undefined;
  const { logLikelihood, residuals } = posterior.outline.isNoisy
    ? { logLikelihood: posterior.estimate(point, random), residuals: [] }
    : yield point;
  seen?.push({ position, cost: -logPrior - logLikelihood, residuals });
  // At power 0 an impossible point makes the gain NaN, which is refused as it should be.
  const gain = power * (logLikelihood - state.logLikelihood) + logPrior - state.logPrior;
  return Math.log(random()) < gain + correction ? { position, logPrior, logLikelihood } : state;
}

function powersAt({ rungs, annealing }: Round, iteration: number): number[] {
  const ceiling = iteration < annealing ? FIRST_POWER ** (1 - iteration / annealing) : 1;
  return rungs.map(({ power }) => Math.min(power, ceiling));
}

function chooseMove(moves: readonly Move[], block: number, random: Random): number {
  let left = random();
  let chosen = 0;
  for (let i = 0; i < moves.length && left >= 0; i++) {
    if (moves[i].block !== block) continue;
    chosen = i;
    left -= moves[i].chance;
  }
  return chosen;
}

// Even and odd pairs take turns, which carries a state along the ladder in a straight run instead
// of a random walk (Syed, Bouchard-Côté, Deligiannidis and Doucet 2022).
function swapRungs(
  states: State[],
  powers: readonly number[],
  first: number,
  tally: Tally,
  random: Random,
): void {
  for (let cold = first; cold + 1 < states.length; cold += 2) {
    const hot = cold + 1;
    const gain = states[hot].logLikelihood - states[cold].logLikelihood;
    const accepted = Math.log(random()) < (powers[cold] - powers[hot]) * gain;
    if (accepted) [states[cold], states[hot]] = [states[hot], states[cold]];
    record(tally, cold, accepted);
  }
}
