import { join } from "node:path";

/** What the scripts of a job array are made from. Paths are absolute. */
export interface JobArray {
  /** Where the scripts and their logs go. */
  readonly folder: string;
  /** The words that start epistrata. */
  readonly epistrata: readonly string[];
  /** Arguments of `run`: those that all tasks share, and each task's own. */
  readonly shared: readonly string[];
  readonly tasks: readonly (readonly string[])[];
  readonly resultsDir: string;
  /** Options of `sbatch`: for both jobs, and for the array alone. */
  readonly resources: readonly string[];
  readonly arrayResources: readonly string[];
}

/** The three scripts, by file name. */
export function slurmScripts(array: JobArray): Record<string, string> {
  return {
    "task.sh": taskScript(array),
    "report.sh": reportScript(array),
    "submit.sh": submitScript(array),
  };
}

/** A word that the shell reads as itself, whatever it holds. */
export function quote(word: string): string {
  return /^[\w./:=@+,-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}

const words = (list: readonly string[]): string => list.map(quote).join(" ");

const script = (purpose: string, ...lines: readonly string[]): string =>
  ["#!/usr/bin/env bash", `# ${purpose}`, "set -euo pipefail", "", ...lines, ""].join("\n");

function taskScript({ epistrata, shared, tasks }: JobArray): string {
  return script(
    "One run of the array. If it is requeued or submitted again, it goes on from its checkpoint.",
    'case "$SLURM_ARRAY_TASK_ID" in',
    ...tasks.map((task, i) => `  ${i}) set -- ${words(task)} ;;`),
    '  *) echo "There is no task $SLURM_ARRAY_TASK_ID." >&2; exit 2 ;;',
    "esac",
    `exec ${words([...epistrata, "run", ...shared])} "$@"`,
  );
}

function reportScript({ epistrata, resultsDir }: JobArray): string {
  return script(
    "Builds the pages from whichever runs have finished.",
    `exec ${words([...epistrata, "report", resultsDir])}`,
  );
}

// Options go on the command line, as #SBATCH lines have quoting rules of their own.
function submitScript({ folder, tasks, resources, arrayResources }: JobArray): string {
  const log = (pattern: string): string =>
    `--output=${join(folder.replaceAll("%", "%%"), pattern)}`;
  const array = [
    ...["--job-name=epistrata", `--array=0-${tasks.length - 1}`, "--requeue", "--open-mode=append"],
    ...[log("task-%A_%a.log"), ...resources, ...arrayResources, join(folder, "task.sh")],
  ];
  const report = [
    "--job-name=epistrata-report",
    log("report-%j.log"),
    ...resources,
    join(folder, "report.sh"),
  ];
  return script(
    "Submits the runs, and a report that follows them even if some fail.",
    `array=$(sbatch --parsable ${words(array)})`,
    `report=$(sbatch --parsable --dependency="afterany:\${array%%;*}" ${words(report)})`,
    `echo "Submitted ${tasks.length} runs as job \${array%%;*}, and their report as job \${report%%;*}."`,
  );
}
