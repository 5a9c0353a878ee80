import { spawnSync } from "node:child_process";
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { bar, printTable } from "../validate/harness.js";
import { figure, median } from "./measure.js";
import { yardstick } from "./peers/yardstick.js";

/** Start-up, compiling and the report weigh on a short run, so a longer one is timed too. */
const LENGTHS: Readonly<Record<string, readonly string[]>> = {
  Default: [],
  "`--min-ess 1000`": ["--min-ess", "1000"],
};

interface Summary {
  readonly evaluations: number;
  readonly convergence: { readonly converged: boolean; readonly minBulkEss: number | null };
}

interface Timed extends Summary {
  readonly workers: number;
  /** The whole command, from starting Node to the written report. */
  readonly seconds: number;
  readonly megabytes: number;
}

/** Whole calibrations by the bundled command, on one worker and on two. */
export function benchRuns(scratch: string): void {
  const shared = process.env.EPISTRATA_SHARED;
  const subject = shared ? ["FRA", "--data", join(shared, "data", "school-closure")] : [];
  const native = yardstick(scratch);
  const nativeTimes: number[] = [];
  const sampleNative = (): number => nativeTimes.push("sample" in native ? native.sample() : NaN);

  sampleNative();
  const pairs = Object.entries(LENGTHS).map(([name, flags]) => {
    const [one, two] = [1, 2].map((workers) => {
      const run = timeRun(scratch, [...subject, ...flags], workers);
      sampleNative();
      return run;
    });
    return { name, one, two };
  });
  const nativeTime = median(nativeTimes);
  const cost = ({ seconds, evaluations }: Timed): number => (1000 * seconds) / evaluations;

  console.log(`\n\`epistrata run\` on ${shared ? "France" : "the example"}, from start to exit.`);
  printTable(
    [
      ...["Run", "Workers", "Seconds", "Evaluations", "ms each", "Times C"],
      ...["Converged", "Least bulk ESS per second", "Peak memory (MB)"],
    ],
    pairs.flatMap(({ name, one, two }) =>
      [one, two].map((run) => [
        name,
        run.workers,
        figure(run.seconds),
        run.evaluations.toLocaleString("en-GB"),
        figure(cost(run)),
        "skipped" in native ? `skipped: ${native.skipped}` : figure(cost(run) / nativeTime),
        run.convergence.converged ? "yes" : "no",
        figure((run.convergence.minBulkEss ?? NaN) / run.seconds),
        figure(run.megabytes),
      ]),
    ),
  );
  for (const { name, one, two } of pairs) {
    const speedUp = one.seconds / two.seconds;
    if ("sample" in native) {
      const claim = `an evaluation costs at most 2 times C's ${figure(nativeTime)} ms`;
      bar(cost(one) <= 2 * nativeTime, `${name}: ${claim}`);
    }
    bar(speedUp >= 1.8, `${name}: two workers are at least 1.8 times as fast (${figure(speedUp)})`);
    bar(Math.max(one.megabytes, two.megabytes) < 1000, `${name}: a run stays under 1 GB`);
  }
}

function timeRun(scratch: string, args: readonly string[], workers: number): Timed {
  const probe = new URL("peak-memory.mjs", import.meta.url).href;
  const options = [
    "--workers",
    `${workers}`,
    "--out",
    mkdtempSync(join(scratch, "run-")),
    "--json",
  ];
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["--import", probe, "bundle/lib/epistrata.js", "run", ...args, ...options],
    { encoding: "utf8" },
  );
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0 && status !== 3) throw new Error(`epistrata run failed:\n${stderr}`);
  const [{ evaluations, convergence }] = (JSON.parse(stdout) as { runs: Summary[] }).runs;
  const megabytes = Number(/peak bytes (\d+)/.exec(stderr)?.[1]) / 1e6;
  return { workers, seconds, evaluations, convergence, megabytes };
}
