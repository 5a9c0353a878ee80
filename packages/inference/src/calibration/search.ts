import { range } from "d3-array";
import type { Runner } from "../runners/runner.js";
import { Dispatcher } from "../runners/runner.js";
import { checkCount, checkPositive } from "../checks.js";
import type { Outcome } from "../runners/tasks.js";
import type { Summit } from "../search/climb.js";
import { mergeSummits, type Peak } from "../search/peaks.js";
import { axesOf, toPoint } from "../target/space.js";
import type { Parameter, Target } from "../target/target.js";
import type { Mode } from "./result.js";
import { planSearch, searchGoesOn } from "./schedule.js";
import type { Session } from "./session.js";

/** How to search for modes. */
export interface SearchOptions {
  /** Default 1. */
  readonly seed?: number;
  /** The number of Latin hypercube starts. Default 8. */
  readonly starts?: number;
  /** A climb ends when three steps gain less log density than this. Default 1e-6. */
  readonly tolerance?: number;
  /** The budget of all starts together. Default 100,000. */
  readonly maxEvaluations?: number;
  /** Stops the search, which rejects with the reason. */
  readonly signal?: AbortSignal;
}

/** Chains need only start near a mode. */
const TOLERANCE_FOR_SAMPLING = 0.05;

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
  const order = { seed, count: starts, tolerance, maxEvaluations: maxEvaluations / starts };
  const climbs = range(starts).map((index) => dispatcher.run("climb", { ...order, index }));
  return mergeSummits(await Promise.all(climbs)).map((peak) => toMode(parameters, peak));
}

/** By start. One that was begun early counts only once its wave is called for. */
type Climbs = Map<number, Promise<Outcome<Summit>>>;

/** Climbs in waves of starts, for as long as the modes found suggest that there are more. */
export async function search(session: Session): Promise<Peak[]> {
  const { starts } = planSearch(session.snapshot);
  const climbs: Climbs = new Map();
  let peaks = await climbWave(session, climbs, session.snapshot.summits.length || starts);
  while (!session.snapshot.sampling && searchGoesOn(session.snapshot, peaks.length)) {
    peaks = await climbWave(session, climbs, session.snapshot.summits.length + starts);
  }
  return peaks;
}

// Climbs from those of the first `total` starts that the session has not yet done.
async function climbWave(session: Session, climbs: Climbs, total: number): Promise<Peak[]> {
  const { snapshot, settings, dispatcher } = session;
  const { starts: count, each: maxEvaluations } = planSearch(snapshot);
  const order = { seed: settings.seed, count, tolerance: TOLERANCE_FOR_SAMPLING, maxEvaluations };
  let summits = range(total).map((index): Summit | null => snapshot.summits[index] ?? null);
  let nextEarly = total;
  const begin = (index: number): Promise<Outcome<Summit>> => {
    const begun = climbs.get(index) ?? dispatcher.runUncounted("climb", { ...order, index });
    climbs.set(index, begun);
    return begun;
  };
  const climb = async (index: number): Promise<Summit> => {
    const { output, evaluations } = await begin(index);
    summits = summits.with(index, output);
    dispatcher.evaluations += evaluations;
    await session.commit({ summits });
    // Climbs differ much in length. Workers need not wait for the last if another wave looks sure.
    const modes = mergeSummits(summits.filter((summit) => summit !== null)).length;
    if (!dispatcher.inThisThread && searchGoesOn(session.snapshot, modes)) {
      begin(nextEarly++).catch(() => undefined);
    }
    return output;
  };
  return mergeSummits(await Promise.all(summits.map(async (summit, i) => summit ?? climb(i))));
}

export function toMode(parameters: readonly Parameter[], peak: Peak): Mode {
  const point = toPoint(axesOf(parameters), peak.position);
  return {
    values: Object.fromEntries(parameters.map(({ name }, i) => [name, point[i]])),
    logDensity: peak.logDensity,
    mass: peak.mass,
    starts: peak.starts,
  };
}
