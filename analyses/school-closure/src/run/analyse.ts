import type { Checkpoint, Progress, Target } from "@epistrata/inference";
import type { Context, Draws, Threads } from "@epistrata/runs";
import { requirePossibleStart } from "../model/calibration/possible-start.js";
import { samplerOptions } from "../model/calibration/sampler-options.js";
import type { PreparedCountry } from "../model/prepare/country.js";
import { assumedClosure, assumedClosureWarning } from "../results/checks/assumed-closure.js";
import { whyUnidentified } from "../results/checks/identification.js";
import { compareOwn } from "../results/posterior/comparison.js";
import { describePosterior } from "../results/posterior/details.js";
import type { ProjectionTask } from "../results/posterior/project.js";
import {
  drawsByChain,
  drawsToProject,
  fitFindings,
  type ScenarioFindings,
  scenarioFindings,
} from "../results/posterior/summary.js";
import { type Details, FORMAT_VERSION, type RunResult, type Summary } from "../results/types.js";
import type { Preset } from "../settings/schema.js";
import { VERSIONS } from "../versions.js";
import { provenanceOf } from "./provenance.js";
import { countryWork, type Projected } from "./work.js";

/** One run, ready to start. */
export interface CountryJob {
  readonly prepared: PreparedCountry;
  readonly preset: Preset;
  readonly seed: number;
  /** Draws of a similar fit, from which some of the search starts. */
  readonly guesses?: Target["guesses"];
}

/** The part of a summary that follows from the draws, and from what is asked of them. */
type Findings = ScenarioFindings &
  Pick<Summary, "checks" | "assumedClosure" | "unidentified" | "repairs">;

type CountryThreads = Threads<ProjectionTask, Projected>;

/** Calibrates a country, then runs every scenario under the same draws. */
export async function analyse(job: CountryJob, context: Context<Progress>): Promise<RunResult> {
  const { prepared, preset, seed } = job;
  const { data, settings, analysis } = prepared;
  const { signal, onProgress, onCheckpoint } = context;
  const resume = context.resume as Checkpoint | undefined;
  const options = { ...samplerOptions(settings, seed), signal, onProgress, onCheckpoint, resume };
  // The result of a converged fit follows within seconds, and would remove this checkpoint.
  let unsaved: Checkpoint | undefined;
  const onConverged = (checkpoint: Checkpoint): void => void (unsaved = checkpoint);

  return onThreads(job, context, async (threads) => {
    const calibration = await threads
      .calibrate({ ...options, onConverged })
      .catch((error: unknown) => {
        // If that is the cause, it can be said in the words of this model.
        if (!signal?.aborted) requirePossibleStart(prepared);
        throw error;
      });
    const draws = drawsByChain(calibration);
    const { findings, details } = await projectAll(prepared, draws, threads).catch(
      async (error: unknown) => {
        if (unsaved) await onCheckpoint(unsaved);
        throw error;
      },
    );
    const fit = fitFindings(prepared, calibration, details);
    return {
      summary: {
        formatVersion: FORMAT_VERSION,
        country: { iso3: data.iso3, name: data.name, synthetic: data.synthetic },
        preset,
        analysis,
        ...findings,
        ...fit,
        warnings: withAssumptions(fit.warnings, findings, prepared),
        evaluations: calibration.evaluations,
        seconds: context.seconds(),
        versions: VERSIONS,
        ...provenanceOf(data, settings, seed),
      },
      details,
      draws,
    };
  });
}

/** Runs the job's scenarios and checks under the draws of a stored fit, which stays as it is. */
export async function reanalyse(
  { summary, draws }: RunResult,
  { prepared, seed }: CountryJob,
  context: Context<Progress>,
): Promise<RunResult> {
  const { findings, details } = await onThreads({ prepared }, context, (threads) =>
    projectAll(prepared, draws, threads),
  );
  const provenance = provenanceOf(prepared.data, summary.settings, seed);
  const warnings = withAssumptions(summary.warnings, findings, prepared);
  return { summary: { ...summary, ...findings, warnings, ...provenance }, details, draws };
}

/** Adds the warnings about what the run had to take on trust. */
function withAssumptions(
  warnings: readonly string[],
  { assumedClosure }: Findings,
  { settings }: PreparedCountry,
): string[] {
  const assumed = [assumedClosure && assumedClosureWarning(assumedClosure), settings.ifrWarning];
  return [...new Set([...warnings, ...assumed.flatMap((warning) => warning ?? [])])];
}

function onThreads<T>(
  { prepared: { data, settings, analysis }, guesses }: Pick<CountryJob, "prepared" | "guesses">,
  { cores }: Context<Progress>,
  job: (threads: CountryThreads) => Promise<T>,
): Promise<T> {
  return cores.use(countryWork, { data, settings, analysis, guesses }, job);
}

async function projectAll(
  prepared: PreparedCountry,
  kept: Draws,
  threads: CountryThreads,
): Promise<{ findings: Findings; details: Details }> {
  const draws = drawsToProject(prepared, kept);
  const scenarios = Object.keys(prepared.behaviour.schools);
  const projected = await Promise.all(
    scenarios.map((scenario) => threads.run({ scenario, draws })),
  );
  const projections = Object.fromEntries(
    scenarios.map((name, i) => [name, projected[i].projection]),
  );
  const [checked] = projected.flatMap((each) => each.checked ?? []);
  const unidentified = whyUnidentified(prepared);
  const own = compareOwn(prepared, draws, projections);
  return {
    findings: {
      ...scenarioFindings(prepared, draws, projections),
      scenarios: own.scenarios,
      checks: checked.findings.map(({ check }) => check),
      assumedClosure: assumedClosure(prepared, draws),
      ...(unidentified && { unidentified }),
      repairs: [...prepared.notes, ...checked.notes],
    },
    details: rounded({
      ...describePosterior(prepared, draws, projections),
      scenarioDraws: own.scenarioDraws,
      checks: checked.findings.map(({ detail }) => detail),
    }),
  };
}

/** Daily series to six digits, far finer than their sampling error; it more than halves the files. */
function rounded(details: Details): Details {
  const round = (_: string, value: unknown): unknown =>
    typeof value === "number" && !Number.isInteger(value) ? Number(value.toPrecision(6)) : value;
  return JSON.parse(JSON.stringify(details, round)) as Details;
}
