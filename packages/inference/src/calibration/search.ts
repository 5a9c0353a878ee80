import { range } from "d3-array";
import type { Runner } from "../runners/runner.js";
import { Dispatcher } from "../runners/runner.js";
import { checkCount, checkPositive } from "../checks.js";
import type { Outcome } from "../runners/tasks.js";
import type { Optimum } from "../search/optimise.js";
import { distinctModes, groupOptima, type WeighedMode } from "../search/modes.js";
import { axesOf, toPoint } from "../target/space.js";
import type { Parameter, Target } from "../target/target.js";
import type { Mode } from "./result.js";
import { lacksSecondWave, planSearch, wantsWave } from "./search-plan.js";
import type { Session } from "./session.js";

/** How to search for modes. */
export interface SearchOptions {
  /** Default 1. */
  readonly seed?: number;
  /** The number of Latin hypercube starts. Default 8. */
  readonly starts?: number;
  /** An optimisation ends when three steps gain less log density than this. Default 1e-6. */
  readonly tolerance?: number;
  /** The budget of all starts together. Default 100,000. */
  readonly maxEvaluations?: number;
  /** Stops the search, which rejects with the reason. */
  readonly signal?: AbortSignal;
}

/** Chains need only start near a mode, and their draws lie lower by 0.5 for each parameter. */
const TOLERANCE_FOR_SAMPLING = { least: 0.05, perParameter: 0.005 };

/**
 * The local maxima of the posterior density on the sampling scale, heaviest first. With uniform
 * priors on the linear scale, they are maxima of the likelihood.
 */
export async function findModes(
  source: Target | Runner,
  options: SearchOptions = {},
): Promise<Mode[]> {
  const { seed = 1, starts = 8, tolerance = 1e-6, maxEvaluations = 100_000 } = options;
  checkCount("starts", starts, 1);
  checkCount("maxEvaluations", maxEvaluations, starts);
  checkPositive("tolerance", tolerance);
  const dispatcher = new Dispatcher(source, options.signal);
  const { parameters } = await dispatcher.run("outline");
  const each = maxEvaluations / starts;
  const order = { seed, count: starts, tolerance, maxEvaluations: each, beforeSpreads: each / 2 };
  const optimisations = range(starts).map((index) =>
    dispatcher.run("findMode", { ...order, index }),
  );
  const modes = await modesAmong(dispatcher, await Promise.all(optimisations));
  return modes.map((mode) => toMode(parameters, mode));
}

function modesAmong(dispatcher: Dispatcher, optima: readonly Optimum[]): Promise<WeighedMode[]> {
  return distinctModes(optima, (lower, higher) => dispatcher.run("hasValley", lower, higher));
}

/** By start. One that was begun early counts only once its wave is called for. */
type Optimisations = Map<number, Promise<Outcome<Optimum>>>;

/** Optimises in waves of starts, for as long as the modes found suggest that there are more. */
export async function search(session: Session): Promise<readonly WeighedMode[]> {
  const stored = session.snapshot.search;
  if (stored.modes) return stored.modes;
  const { starts } = planSearch(session.snapshot);
  const optimisations: Optimisations = new Map();
  for (let total = stored.optima.length || starts; ; total += starts) {
    const optima = await optimiseWave(session, optimisations, total);
    const modes = await modesAmong(session.dispatcher, optima);
    if (goesOn(session, total, modes.length)) continue;
    await session.commit({ search: { optima, modes } });
    return modes;
  }
}

function goesOn({ snapshot }: Session, total: number, modes: number): boolean {
  const { starts, waves } = planSearch(snapshot);
  const isWanted = wantsWave(snapshot, total, modes) || lacksSecondWave(snapshot, total);
  return isWanted && total < waves * starts;
}

// Optimises from those of the first `total` starts that the session has not yet done.
async function optimiseWave(
  session: Session,
  optimisations: Optimisations,
  total: number,
): Promise<Optimum[]> {
  const { snapshot, settings, dispatcher } = session;
  const { starts, each } = planSearch(snapshot);
  const { least, perParameter } = TOLERANCE_FOR_SAMPLING;
  const order = {
    seed: settings.seed,
    count: starts,
    tolerance: Math.max(least, perParameter * session.axes.length),
    maxEvaluations: each,
    // Not of `each`: a start that a lower limit does not stop must go as under an ample budget.
    beforeSpreads: planSearch(snapshot, Infinity).each / 2,
  };
  let optima = range(total).map((index): Optimum | null => snapshot.search.optima[index] ?? null);
  let nextEarly = total;
  // Only starts a whole wave earlier, so that none depends on which of its fellows ended first.
  const knownTo = (index: number): Promise<Optimum[]> =>
    Promise.all(range(index - starts + 1).map(async (i) => optima[i] ?? (await begin(i)).output));
  const begin = (index: number): Promise<Outcome<Optimum>> => {
    const begun =
      optimisations.get(index) ??
      knownTo(index).then((known) =>
        dispatcher.runUncounted("optimise", { ...order, index, known }),
      );
    optimisations.set(index, begun);
    return begun;
  };
  const optimise = async (index: number): Promise<Optimum> => {
    const optimum = dispatcher.count(await begin(index));
    optima = optima.with(index, optimum);
    await session.commit({ search: { optima, modes: null } });
    // Starts differ much in cost. Workers need not wait for the last if another wave looks likely.
    const found = groupOptima(optima.filter((each) => each !== null)).length;
    if (!dispatcher.inThisThread && goesOn(session, total, found)) {
      begin(nextEarly++).catch(() => undefined);
    }
    return optimum;
  };
  return Promise.all(optima.map(async (optimum, i) => optimum ?? optimise(i)));
}

export function toMode(parameters: readonly Parameter[], mode: WeighedMode): Mode {
  const point = toPoint(axesOf(parameters), mode.position);
  return {
    values: Object.fromEntries(parameters.map(({ name }, i) => [name, point[i]])),
    logDensity: mode.logDensity,
    mass: mode.mass,
    starts: mode.starts,
  };
}
