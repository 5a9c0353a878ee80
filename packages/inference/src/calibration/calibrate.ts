import { diagnose } from "../diagnostics/convergence.js";
import type { Runner } from "../runners/runner.js";
import type { WeighedMode } from "../search/modes.js";
import type { Target } from "../target/target.js";
import type { Sampling } from "./state.js";
import type { Case } from "./advice.js";
import { derive } from "./derive.js";
import { derivedDraws, parameterDraws } from "./judge.js";
import { sharesOfDraws } from "./modes.js";
import { measureNoise } from "./noise.js";
import type { CalibrationOptions } from "./options.js";
import type { Calibration, Quantity } from "./result.js";
import { sample } from "./sample.js";
import { thinToBudget } from "./schedule.js";
import { search, toMode } from "./search.js";
import { Session } from "./session.js";
import { reachVerdict } from "./verdict.js";

/**
 * Searches for the posterior's modes, then samples it until every parameter and derived quantity
 * has converged or the budget is spent: read `verdict` to learn which. Give a target to run in this
 * thread, or a runner that holds one to run elsewhere. The draws are the same either way.
 */
export async function calibrate(
  source: Target | Runner,
  options: CalibrationOptions = {},
): Promise<Calibration> {
  const session = await Session.open(source, options);
  try {
    if (session.outline.hasGradient) {
      // Not counted, since a resumed run checks again.
      await session.dispatcher.runUncounted("checkGradient", { seed: 0, index: 0, count: 1 });
    }
    const modes = await search(session);
    const sampling = await sample(session, modes);
    if (sampling.converged && options.onConverged) options.onConverged(session.resumable);
    else await session.save();
    const derived = await derive(session, thinToBudget(session.snapshot, sampling));
    const noise = await measureNoise(session, derived);
    const result = summarise(session, modes, derived, { names: options.optionNames ?? {}, noise });
    session.report("done", result.verdict);
    return result;
  } catch (error) {
    if (options.signal?.aborted) await session.save();
    else await session.finishSaving();
    throw error;
  }
}

function summarise(
  session: Session,
  modes: readonly WeighedMode[],
  sampling: Sampling,
  facts: Pick<Case, "names" | "noise">,
): Calibration {
  const { parameters, derivedNames } = session.outline;
  const [kept] = sampling.draws;
  const quantity = (name: string, draws: number[][]): Quantity => ({
    name,
    ...diagnose(draws),
    draws,
  });
  const shares = sharesOfDraws(session.settings, modes, sampling);
  const evidence = {
    parameters: parameterDraws(session, sampling).map((draws, i) =>
      quantity(parameters[i].name, draws),
    ),
    derived: derivedDraws(session, sampling).map((draws, i) => quantity(derivedNames[i], draws)),
    logLikelihood: kept.map((chain) => chain.map(({ logLikelihood }) => logLikelihood)),
    modes: modes.map((mode, i) => ({ ...toMode(parameters, mode), share: shares[i] })),
    swapRates: sampling.swaps.tried.map(
      (tried, i) => sampling.swaps.accepted[i] / Math.max(1, tried),
    ),
    evaluations: session.dispatcher.evaluations,
    refused: session.dispatcher.refused,
    iterations: sampling.iteration,
    thin: sampling.rungs[0].thin,
  };
  const snapshot = { ...session.snapshot, sampling };
  return { verdict: reachVerdict({ evidence, snapshot, ...facts }), ...evidence };
}
