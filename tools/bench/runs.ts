import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bar, printTable } from "../validate/harness.js";
import { figure } from "./measure.js";
import { yardstick } from "./peers/yardstick.js";

/** Keeps the section under two minutes, should the run not converge sooner. */
const MAX_EVALUATIONS = 150_000;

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
  const sampleNative = (): number => ("sample" in native ? native.sample() : NaN);
  const before = sampleNative();
  const one = timeRun(scratch, subject, 1);
  const nativeTime = (before + sampleNative()) / 2;
  const two = timeRun(scratch, subject, 2);
  const cost = ({ seconds, evaluations }: Timed): number => (1000 * seconds) / evaluations;

  console.log(
    `\n\`epistrata run --preset published\` on ${shared ? "France" : "the synthetic example"}, from start to exit.`,
  );
  printTable(
    [
      "Workers",
      "Seconds",
      "Evaluations",
      "ms each",
      "Times C",
      "Converged",
      "Least bulk ESS",
      "ESS per second",
      "Peak memory (MB)",
    ],
    [one, two].map((run) => {
      const ess = run.convergence.minBulkEss ?? NaN;
      return [
        run.workers,
        figure(run.seconds),
        run.evaluations.toLocaleString("en-GB"),
        figure(cost(run)),
        "skipped" in native ? `skipped: ${native.skipped}` : figure(cost(run) / nativeTime),
        run.convergence.converged ? "yes" : "no",
        ...[ess, ess / run.seconds, run.megabytes].map(figure),
      ];
    }),
  );
  if ("sample" in native)
    bar(
      cost(one) <= 2 * nativeTime,
      `an evaluation costs at most 2 times C's ${figure(nativeTime)} ms`,
    );
  bar(
    one.seconds >= 1.8 * two.seconds,
    `two workers are at least 1.8 times as fast (${figure(one.seconds / two.seconds)})`,
  );
  bar(Math.max(one.megabytes, two.megabytes) < 1000, "a run stays under 1 GB");
}

function timeRun(scratch: string, subject: readonly string[], workers: number): Timed {
  const out = join(scratch, `run-${workers}`);
  const config = join(scratch, "config.json");
  writeFileSync(config, JSON.stringify({ calibration: { maxEvaluations: MAX_EVALUATIONS } }));
  const probe = new URL("peak-memory.mjs", import.meta.url).href;
  const options = [
    "--preset",
    "published",
    "--config",
    config,
    "--seed",
    "1",
    "--workers",
    `${workers}`,
    "--out",
    out,
  ];
  const started = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    ["--import", probe, "bundle/lib/epistrata.js", "run", ...subject, ...options],
    { encoding: "utf8" },
  );
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0 && status !== 3) throw new Error(`epistrata run failed:\n${stderr}`);
  const file = readdirSync(out, { recursive: true, encoding: "utf8" }).find((path) =>
    path.endsWith("summary.json"),
  );
  const { evaluations, convergence } = JSON.parse(
    readFileSync(join(out, file ?? "summary.json"), "utf8"),
  ) as Summary;
  const megabytes = Number(/peak bytes (\d+)/.exec(stderr)?.[1]) / 1e6;
  return { workers, seconds, evaluations, convergence, megabytes };
}
