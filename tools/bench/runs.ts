// Time to an answer that can be published, beside another checkout's.
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Summary } from "@epistrata/school-closure";
import { cross, group, sum } from "d3-array";
import { printTable, TEN } from "../validate/harness.js";
import { COMMAND, figure, timeCommand } from "./measure.js";

/** What `--precise` stands for, in flags that the first release has. It does not judge tail ESS. */
const AS_PRECISE = ["--max-rhat", "1.01", "--min-ess", "400"];

/** How long the chains must run is partly luck, so one seed is not enough. */
const SEEDS = ["1", "2", "3"];

/** A normal distribution's 95% interval, in standard deviations. */
const WIDTH = 3.92;

type Run = Pick<Summary, "evaluations" | "convergence" | "effects"> & { readonly seconds: number };

export function benchRuns(
  scratch: string,
  countries: readonly string[],
  seeds: readonly string[],
): void {
  const { EPISTRATA_SHARED: shared, EPISTRATA_BASELINE: checkout } = process.env;
  if (!shared) return console.log("Skipped: set EPISTRATA_SHARED to the folder with data/.");
  if (!checkout) return console.log("Skipped: set EPISTRATA_BASELINE to an installed checkout.");
  const baseline = join(checkout, COMMAND);
  if (!existsSync(baseline)) return console.log(`Skipped: there is no ${baseline}.`);

  const run = (
    country: string,
    seed: string,
    side: string,
    flags: string[],
    command?: string,
  ): Run => {
    const where = [
      "--data",
      join(shared, "data", "school-closure"),
      "--out",
      join(scratch, side, seed),
    ];
    const { answer, seconds } = timeCommand<{ runs: Run[] }>(
      ["run", country, "--seed", seed, ...flags, ...where],
      command,
    );
    console.error(`${country}, seed ${seed}, ${side}: ${figure(seconds)} s`);
    return { ...answer.runs[0], seconds };
  };
  const pairs = cross(
    new Set(seeds.length > 0 ? seeds : SEEDS),
    new Set(countries.length > 0 ? countries : TEN),
    (seed, country) => ({
      country,
      seed,
      before: run(country, seed, "baseline", AS_PRECISE, baseline),
      now: run(country, seed, "current", ["--precise"]),
    }),
  );
  const costs = (some: typeof pairs): string[] => {
    const [seconds, evaluations] = (["seconds", "evaluations"] as const).map((key) =>
      (["before", "now"] as const).map((side) => sum(some, (pair) => pair[side][key])),
    );
    return [...seconds, seconds[0] / seconds[1], ...evaluations].map(figure);
  };
  console.log(
    "\n`epistrata run --precise` on all cores, from start to exit. The last columns are the largest differences among the relative effects, in the baseline's standard deviations.",
  );
  printTable(
    [
      ...["Country", "Seed", "Baseline, s", "This checkout, s", "Times as fast"],
      ...[
        "Baseline, evaluations",
        "This checkout, evaluations",
        "Medians",
        "Ends of 95% intervals",
      ],
    ],
    [
      ...pairs.map((pair) => [
        pair.country +
          unconverged(pair.before, "baseline") +
          unconverged(pair.now, "this checkout"),
        pair.seed,
        ...costs([pair]),
        difference(pair.before, pair.now, ["q50"]),
        difference(pair.before, pair.now, ["q025", "q975"]),
      ]),
      ...[...group(pairs, ({ seed }) => seed)].map(([seed, some]) => [
        "All",
        seed,
        ...costs(some),
        "",
        "",
      ]),
      ["All", "All", ...costs(pairs), "", ""],
    ],
  );
}

function unconverged({ convergence }: Run, side: string): string {
  return convergence.converged ? "" : ` (${side} did not converge)`;
}

function difference(before: Run, now: Run, quantiles: ("q025" | "q50" | "q975")[]): string {
  const gaps = (["infections", "deaths", "peakHospital"] as const).flatMap((outcome) => {
    const [first, second] = [before, now].map(({ effects }) => effects[outcome].relative);
    const sd = (first.q975 - first.q025) / WIDTH;
    return quantiles.map((each) => Math.abs(second[each] - first[each]) / sd);
  });
  return Math.max(...gaps).toFixed(2);
}
