import { sort } from "d3-array";
import { diagnose, roughRhat, type Diagnostics } from "../diagnostics/convergence.js";
import type { Chains } from "../diagnostics/ranks.js";
import { stuckChains } from "../diagnostics/stuck.js";
import { aimAfter, coversTails, isConstant, passes, worstOf, type Criteria } from "./criteria.js";
import { derive, withDerivedFrom } from "./derive.js";
import { drawsPerChain, thinToFewest } from "./schedule.js";
import type { Session } from "./session.js";
import { positionsByAxis, type Sampling } from "./state.js";

/** Even after one has failed, one parameter in so many is diagnosed, to report progress. */
const PARAMETERS_PER_SUSPECT = 10;
const MOST_SUSPECTS = 3;

/** What some quantities showed, and whether all of them meet the aim. */
interface Finding {
  readonly aim: Criteria;
  readonly seen: readonly Diagnostics[];
  readonly passed: boolean;
}

/**
 * Applies the stopping rule. Workers wait meanwhile, so it looks at the likeliest failures first,
 * and last at the derived quantities, which cost evaluations.
 */
export async function judge(session: Session, sampling: Sampling): Promise<Sampling> {
  const { settings } = session;
  const mayStop =
    settings.iterations === null &&
    sampling.iteration > settings.annealing &&
    sampling.draws[0][0].length >= drawsPerChain(settings, 0);
  const aim = aimAfter(settings, session.dispatcher.evaluations);
  const start = { aim, seen: [], passed: mayStop };
  const parameters = examineParameters(session, sampling, start);
  if (!parameters.passed) return withFinding(sampling, parameters);

  // Fewer draws must pass as well as the many, never in their place: R-hat is kinder to fewer.
  const fewest = settings.fewestDraws ? thinToFewest(settings, sampling) : sampling;
  const thinned = fewest === sampling ? undefined : examineParameters(session, fewest, start);
  if (!thinned?.passed) return judgeDerived(session, sampling, parameters);
  const judged = await judgeDerived(session, fewest, thinned);
  if (judged.converged) return judged;
  return judgeDerived(session, withDerivedFrom(judged, sampling), parameters);
}

function examineParameters(session: Session, sampling: Sampling, start: Finding): Finding {
  const { outline, axes } = session;
  const positions = positionsByAxis({ outline, sampling });
  const reported = Math.min(MOST_SUSPECTS, axes.length / PARAMETERS_PER_SUSPECT);
  let finding = start;
  for (const i of sort(axes.keys(), (each) => -roughRhat(positions[each]))) {
    if (finding.seen.length >= reported && !finding.passed) break;
    const draws = positions[i].map((chain) => chain.map(axes[i].toNatural));
    finding = examine(session, finding, draws);
  }
  const passed = finding.passed && positions.every((chains) => stuckChains(chains).length === 0);
  return { ...finding, passed };
}

async function judgeDerived(
  session: Session,
  sampling: Sampling,
  parameters: Finding,
): Promise<Sampling> {
  const derived = await derive(session, sampling);
  const finding = derivedDraws(session, derived)
    .filter((draws) => !isConstant(draws))
    .map((draws) => draws.map((chain) => Float64Array.from(chain)))
    .reduce((before, draws) => examine(session, before, draws), parameters);
  return withFinding(derived, finding);
}

function examine({ settings }: Session, { aim, seen, passed }: Finding, draws: Chains): Finding {
  const diagnostics = diagnose(draws);
  return {
    aim,
    seen: [...seen, diagnostics],
    passed: passed && passes(diagnostics, aim) && coversTails(draws, diagnostics, settings),
  };
}

function withFinding(sampling: Sampling, { seen, passed }: Finding): Sampling {
  return { ...sampling, ...worstOf(seen), converged: passed };
}

/** By parameter, then chain, on the natural scale. */
export function parameterDraws({ axes }: Session, { draws }: Sampling): number[][][] {
  return axes.map(({ toNatural }, i) =>
    draws[0].map((chain) => chain.map(({ position }) => toNatural(position[i]))),
  );
}

/** By quantity, then chain. */
export function derivedDraws({ outline }: Session, { draws }: Sampling): number[][][] {
  return outline.derivedNames.map((_, i) =>
    draws[0].map((chain) => chain.map(({ derived }) => derived?.[i] ?? NaN)),
  );
}
