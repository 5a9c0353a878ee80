import { DamagedFileError } from "../files/json.js";
import { FolderTakenError } from "../folder/lock.js";
import type { FolderOptions, ResultFolder } from "../folder/result-folder.js";
import { StoredFolder } from "../folder/stored-folder.js";
import type { Cores } from "../threads.js";
import type { Analysis, Context, Earlier, Provenance } from "./analysis.js";
import { differences } from "./differences.js";
import { FILES, readInputs, readSummary } from "./format.js";
import { readCheckpoint, saveCheckpoint, type SavedProgress } from "./progress-files.js";
import { inRunFolder, PAGE, RESULT, resultFiles, savePage } from "./run-folder.js";

const MOST_DIFFERENCES_SHOWN = 4;

/** How to run one job. */
export interface JobOptions<Result, Progress> extends FolderOptions {
  readonly cores: Cores;
  readonly pages: boolean;
  readonly signal?: AbortSignal;
  readonly onProgress: (progress: Progress) => void;
  readonly onSaved: (result?: Result) => Promise<void>;
}

/** Runs a job into its folder, going on from a checkpoint there, unless it is already finished. */
export function runJob<Job, Result, Summary, Progress>(
  analysis: Analysis<never, Job, Result, Summary, Progress>,
  job: Job,
  path: string,
  options: JobOptions<Result, Progress>,
): Promise<{ result: Result; skipped: boolean }> {
  const { format } = analysis;
  return inRunFolder(format, path, options, async (folder) => {
    const earlier = await earlierResult(analysis, job, folder);
    const provenance = analysis.provenance(job);
    const { cores, onProgress } = options;
    const signal = AbortSignal.any([folder.lost, ...(options.signal ? [options.signal] : [])]);
    const contextFrom = (saved?: SavedProgress): Context<Progress> => {
      const started = performance.now();
      const seconds = (): number =>
        (saved?.seconds ?? 0) + Math.round(performance.now() - started) / 1000;
      const onCheckpoint = (sampler: object): Promise<void> =>
        saveCheckpoint(folder, { ...provenance, seconds: seconds(), sampler });
      return { cores, signal, onProgress, resume: saved?.sampler, onCheckpoint, seconds };
    };

    let result = earlier?.result;
    if (earlier && analysis.reuse) result = await analysis.reuse(earlier, job, contextFrom());
    const skipped = result !== undefined && result === earlier?.result;
    if (result === undefined) {
      const saved = await earlierProgress(analysis, job, folder);
      const page = options.pages ? [FILES.page, ...folder.namesOf(PAGE)] : [];
      await folder.guard([...format.fileNames, FILES.inputs, FILES.checkpoint, ...page]);
      await folder.remove(FILES.failure);
      result = await analysis.compute(job, contextFrom(saved));
    }

    const files = resultFiles(format, result, analysis.inputs(job));
    if (skipped) {
      const lost = await lostFiles(folder, Object.keys(files));
      if (lost.length > 0) {
        await folder.add(RESULT, Object.fromEntries(lost.map((name) => [name, files[name]])));
      }
    } else {
      await folder.save({ [PAGE]: {}, [RESULT]: files });
    }
    // A run that was killed just after saving its result has left its checkpoint behind.
    const isFinal = !analysis.canGoOn?.(result);
    if (isFinal && (!skipped || (await hasCheckpointOf(folder, provenance)))) {
      await folder.remove(FILES.checkpoint);
    }
    if (options.pages) {
      const lost = await lostFiles(folder, [FILES.page, ...folder.namesOf(PAGE)]);
      if (!skipped || lost.length > 0) await savePage(format, folder, result);
    }
    await options.onSaved(skipped ? undefined : result);
    return { result, skipped };
  });
}

/** Any other checkpoint, even one under another budget, is of a run that the user may take up again. */
async function hasCheckpointOf(folder: ResultFolder, provenance: Provenance): Promise<boolean> {
  const saved = await readCheckpoint(folder.path).catch(() => undefined);
  const identity = ({ seed, settings, fingerprint }: Provenance): string =>
    JSON.stringify([seed, settings, fingerprint]);
  return saved !== undefined && identity(saved) === identity(provenance);
}

/** Those that are missing and, under `overwrite`, those that were edited. */
async function lostFiles(folder: ResultFolder, names: readonly string[]): Promise<string[]> {
  const states = await Promise.all(names.map((name) => folder.stateOf(name)));
  return names.filter(
    (_, i) => states[i] === "missing" || (states[i] === "theirs" && folder.overwrite),
  );
}

/** The folder's result, if it is whole and of the same provenance. Any other needs `overwrite`. */
async function earlierResult<Job, Result, Summary>(
  analysis: Analysis<never, Job, Result, Summary, unknown>,
  job: Job,
  folder: ResultFolder,
): Promise<Earlier<Result> | undefined> {
  const { format } = analysis;
  if ((await folder.stateOf(FILES.summary)) === "theirs" && folder.namesOf(RESULT).length === 0) {
    await folder.guard([FILES.summary]);
  }
  return unlessDamaged(folder, async () => {
    const stored = await StoredFolder.open(folder.path);
    if (stored.analysis !== undefined && stored.analysis !== format.name) return undefined;
    const summary = await readSummary(format, stored);
    if (!summary) return undefined;
    if (!isSame(analysis, job, folder, analysis.storedProvenance(summary), "results"))
      return undefined;
    const result = await format.read(stored, summary);
    return { result, inputs: await unlessDamaged(folder, () => readInputs(stored)) };
  });
}

function earlierProgress<Job>(
  analysis: Analysis<never, Job, unknown, unknown, unknown>,
  job: Job,
  folder: ResultFolder,
): Promise<SavedProgress | undefined> {
  return unlessDamaged(folder, async () => {
    const saved = await readCheckpoint(folder.path);
    return saved && isSame(analysis, job, folder, saved, "an unfinished run") ? saved : undefined;
  });
}

/** What is gone is simply made again. What was cut or edited is the user's until `overwrite`. */
async function unlessDamaged<T>(
  folder: ResultFolder,
  read: () => Promise<T>,
): Promise<T | undefined> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof DamagedFileError && (error.missing || folder.overwrite)) return undefined;
    throw error;
  }
}

function isSame<Job>(
  analysis: Analysis<never, Job, unknown, unknown, unknown>,
  job: Job,
  folder: ResultFolder,
  stored: Provenance,
  what: string,
): boolean {
  const changes = differences(analysis, job, stored);
  if (changes.length === 0 || folder.overwrite) return changes.length === 0;
  const more = changes.length - MOST_DIFFERENCES_SHOWN;
  const listed = changes.slice(0, MOST_DIFFERENCES_SHOWN).join("; ");
  throw new FolderTakenError(
    `${folder.path} holds ${what} from other settings or data: ${listed}${more > 0 ? `; and ${more} more` : ""}. ` +
      "Choose another --out, or add --overwrite to replace them.",
  );
}
