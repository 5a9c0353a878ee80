import { range } from "d3-array";
import type { Draw } from "../sampling/round.js";
import type { Sampling } from "./state.js";
import { likelyToBeKept } from "./schedule.js";
import type { Session } from "./session.js";

const DRAWS_PER_TASK = 64;
/** A task done ahead costs about one evaluation for so many iterations of the round. */
const ITERATIONS_PER_EVALUATION = 8;

/** Fills in the derived quantities of the kept draws that lack them. */
export async function derive(session: Session, sampling: Sampling): Promise<Sampling> {
  const { dispatcher, outline } = session;
  if (outline.derivedNames.length === 0) return sampling;
  const stays = sampling.draws[0].map(staysOf);
  const lacking = stays.flat().filter((stay) => !stay.some((draw) => draw.derived));
  const unknown = lacking.filter((stay) => !knownIn(session, stay)).map(([first]) => first);
  const tasks = range(0, unknown.length, DRAWS_PER_TASK).map((first) =>
    deriveEach(session, unknown.slice(first, first + DRAWS_PER_TASK)),
  );
  await Promise.all(tasks);
  // Counted now, so that the count does not depend on how much was done ahead.
  dispatcher.evaluations += lacking.length * outline.derivedCost;
  const draws = stays.map((chain) =>
    chain.flatMap((stay) => {
      const derived = knownIn(session, stay);
      return stay.map((draw): Draw => (draw.derived ? draw : { ...draw, derived }));
    }),
  );
  return { ...sampling, draws: sampling.draws.with(0, draws) };
}

/** A chain's draws, with those together between which it did not move. They are derived once. */
function staysOf(chain: readonly Draw[]): Draw[][] {
  const stays: Draw[][] = [];
  for (const draw of chain) {
    const last = stays.at(-1);
    if (last?.[0].position.every((x, i) => x === draw.position[i])) last.push(draw);
    else stays.push([draw]);
  }
  return stays;
}

function knownIn({ derivations }: Session, stay: readonly Draw[]): Draw["derived"] {
  return stay.map((draw) => draw.derived ?? derivations.get(draw)).find(Boolean);
}

/** All the draws, with the quantities that were derived for some of them. */
export function withDerivedFrom(some: Sampling, all: Sampling): Sampling {
  const draws = all.draws[0].map((chain, i) => {
    const derived = new Map(some.draws[0][i].map((draw) => [draw.iteration, draw]));
    return chain.map((draw) => derived.get(draw.iteration) ?? draw);
  });
  return { ...all, draws: all.draws.with(0, draws) };
}

/**
 * Gives short tasks to a worker that would wait for the end of a round of so many `iterations`.
 * An error is dropped: if its draw is kept, `derive` meets it again.
 */
export function deriveAhead(
  session: Session,
  sampling: Sampling,
  iterations: number,
  round: Promise<unknown>,
): void {
  const { dispatcher, outline, snapshot } = session;
  if (dispatcher.inThisThread || outline.derivedCost === 0) return;
  const isLikely = likelyToBeKept(snapshot);
  const waiting = sampling.draws[0]
    .flatMap(staysOf)
    .flatMap((stay) => (knownIn(session, stay) ? [] : (stay.find(isLikely) ?? [])));
  const size = Math.ceil(iterations / (ITERATIONS_PER_EVALUATION * outline.derivedCost));
  const stop = (): void => void waiting.splice(0);
  const work = async (): Promise<void> => {
    while (waiting.length > 0) await deriveEach(session, waiting.splice(-size));
  };
  round.then(stop, stop);
  work().catch(stop);
}

async function deriveEach(session: Session, draws: readonly Draw[]): Promise<void> {
  const positions = draws.map(({ position }) => position);
  const { output } = await session.dispatcher.runUncounted("derive", positions);
  draws.forEach((draw, i) => session.derivations.set(draw, output[i]));
}
