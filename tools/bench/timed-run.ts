import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { range } from "d3-array";

/** How many threads a run asks for, and how many cores the whole process may use. */
export interface Share {
  readonly workers: number;
  readonly cores: number;
}

interface Summary {
  readonly evaluations: number;
  readonly convergence: { readonly converged: boolean; readonly minBulkEss: number | null };
}

export interface Timed extends Summary {
  /** The whole command, from starting Node to the written report. */
  readonly seconds: number;
  readonly megabytes: number;
}

/** The cores that a process can be held to: none without Linux's `taskset`. */
export function coresToHold(): number[] {
  if (process.platform !== "linux" || spawnSync("taskset", ["--version"]).status !== 0) return [];
  const list = /Cpus_allowed_list:\s*(\S+)/.exec(readFileSync("/proc/self/status", "utf8"));
  return (list?.[1].split(",") ?? []).flatMap((span) => {
    const [first, last = first] = span.split("-").map(Number);
    return range(first, last + 1);
  });
}

/** Times `epistrata run`, held to its share of the cores where that can be done. */
export function timeRun(scratch: string, args: readonly string[], share: Share): Timed {
  const probe = new URL("peak-memory.mjs", import.meta.url).href;
  const out = mkdtempSync(join(scratch, "run-"));
  const held = coresToHold().slice(0, share.cores);
  const [program, ...words] = [
    ...(held.length > 0 ? ["taskset", "--cpu-list", held.join(",")] : []),
    ...[process.execPath, "--import", probe, "bundle/lib/epistrata.js", "run", ...args],
    ...["--workers", `${share.workers}`, "--out", out, "--json"],
  ];
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(program, words, { encoding: "utf8" });
  const seconds = (performance.now() - started) / 1000;
  rmSync(out, { recursive: true });
  if (status !== 0 && status !== 3) throw new Error(`epistrata run failed:\n${stderr}`);
  const [{ evaluations, convergence }] = (JSON.parse(stdout) as { runs: Summary[] }).runs;
  const megabytes = Number(/peak bytes (\d+)/.exec(stderr)?.[1]) / 1e6;
  return { seconds, evaluations, convergence, megabytes };
}
