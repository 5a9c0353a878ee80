import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compareResults } from "@epistrata/runs";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { chromiumPath, faultsOf, HOSTILE } from "../../../packages/figures/test/browser.js";
import { TRUE_PARAMETERS } from "../scripts/truth.js";
import {
  listRuns,
  planSensitivity,
  readRun,
  readSensitivity,
  runSensitivity,
  schoolClosureFormat,
} from "../src/index.js";
import { completeParameters } from "../src/model/parameters.js";
import { coursesOf } from "../src/results/checks/courses.js";
import { runChecks } from "../src/results/checks/run-checks.js";
import { conclude, rangeOf } from "../src/sensitivity/conclusion.js";
import { sensitivityReport } from "../src/sensitivity/page.js";
import { jobsOf } from "../src/sensitivity/plan.js";

const root = mkdtempSync(join(tmpdir(), "epistrata-sensitivity-"));
afterAll(() => rmSync(root, { recursive: true }));

function configWith(sensitivity, more = {}) {
  const file = join(mkdtempSync(join(root, "config-")), "config.json");
  const calibration = { chains: 2, maxEvaluations: 1000, draws: 20 };
  writeFileSync(
    file,
    JSON.stringify({
      endDate: "2020-08-31",
      strains: { delta: null },
      calibration,
      sensitivity,
      ...more,
    }),
  );
  return file;
}

describe("the conclusion", () => {
  const fit = (label, [q025, q50, q975], more = {}) => ({
    ...{ assumption: label, label, effects: { deaths: { relative: { q025, q50, q975 } } } },
    ...{ convergence: { converged: true }, fit: { state: "agrees" }, ...more },
  });
  const base = fit("base", [0.2, 0.3, 0.4]);

  it("gives the range, that the sign holds, and only the large shifts", () => {
    const fits = [
      base,
      fit("a", [0.2, 0.32, 0.4]),
      fit("b", [0.4, 0.5, 0.6]),
      fit("c", [0.1, 0.15, 0.2]),
    ];
    expect(rangeOf(fits, "deaths")).toEqual({
      medians: [0.15, 0.5],
      intervals: [0.1, 0.6],
      signHolds: true,
      ranking: ["b", "c", "a"],
    });
    expect(conclude("X", fits, [])).toBe(
      "In X, the model estimates that school closures averted 30% of COVID-19 deaths (95% interval 20% to 40%), " +
        "and from 15% to 50% under 3 other assumptions, changed one at a time; the sign holds, as every 95% " +
        "interval says that closures lowered deaths; its size hinges most on “b” (50%) and “c” (15%).",
    );
  });

  it("does not say that the sign holds while an interval includes zero", () => {
    expect(conclude("X", [base, fit("a", [-0.1, 0.1, 0.3])], [])).toContain(
      "but 1 of the 2 intervals includes zero",
    );
  });

  it("gives no number if the base is not identified", () => {
    const fits = [{ ...base, fit: { state: "unidentified" } }, fit("a", [0.2, 0.32, 0.4])];
    expect(conclude("X", fits, [])).toMatch(/^[^%]*cannot say[^%]*the base among them.$/);
  });

  it("names what reverses the sign, though that fit did not converge, and what failed", () => {
    const reversed = fit("a", [-0.2, -0.05, 0], { convergence: { converged: false } });
    const sentence = conclude(
      "X",
      [{ ...base, fit: { state: "conflicts" } }, reversed],
      [{ assumption: "z" }],
    );
    expect(sentence).toContain("the sign does not hold under “a” (−5.0%)");
    expect(sentence).toContain(
      "1 of the 2 fits did not converge. 1 of the 2 fits conflicts with data, the base among them. The range lacks z, which failed.",
    );
  });
});

describe("a plan", () => {
  it("has at least twelve alternatives for the example, each with other settings than the base", async () => {
    const { jobs, base } = jobsOf(await planSensitivity({}));
    const distinct = new Set(
      [base, ...jobs].map(({ prepared }) => JSON.stringify([prepared.settings, prepared.analysis])),
    );
    expect(jobs.length).toBeGreaterThanOrEqual(12);
    expect(distinct.size).toBe(jobs.length + 1);
  });

  it("checks the fit that leaves the survey out against that survey", async () => {
    const [{ prepared }] = jobsOf(await planSensitivity({ only: ["no-survey"] })).jobs;
    const surveyCheck = (changes) =>
      runChecks(
        prepared,
        coursesOf(prepared, [completeParameters(prepared, { ...TRUE_PARAMETERS, ...changes })]),
      )
        .findings.map(({ check }) => check)
        .filter(({ input }) => input.startsWith("survey"));
    expect(surveyCheck({})).toMatchObject([{ use: "check", verdict: "agrees" }]);
    expect(surveyCheck({ transmission: 0.06 })).toMatchObject([{ verdict: "conflicts" }]);
  });

  it.for([
    [{ mine: { changes: { vaccine: { lagDay: 7 } } } }, /config.json.*sensitivity.mine.*lagDays/s],
    [{ wanning: null }, /no alternative "wanning".*waning/s],
    [{ base: {} }, /not base/],
  ])("refuses %j before any fit", async ([sensitivity, message]) => {
    await expect(planSensitivity({ configFile: configWith(sensitivity) })).rejects.toThrow(message);
  });
});

describe("a sensitivity analysis", () => {
  const outDir = join(root, "results");
  const configFile = configWith({
    mine: { label: HOSTILE, changes: { priors: { schoolMultiplier: 0.4 } } },
  });
  const only = ["mine", "less-caution-if-open", "milder-variants"];
  const run = async (options = {}) =>
    runSensitivity(await planSensitivity({ configFile, only }), {
      outDir,
      workers: 1,
      pages: false,
      ...options,
    });
  let first;
  beforeAll(async () => void (first = await run()));

  it("fits again only where the data can tell, and lists what does not apply", async () => {
    const { fits, leftOut } = await readSensitivity(first.folder);
    expect(fits.map(({ assumption, folder }) => [assumption, folder])).toEqual([
      ["base", "../appendix-base"],
      ["less-caution-if-open", null],
      ["mine", "fits/mine"],
    ]);
    expect(leftOut.map(({ assumption }) => assumption)).toEqual(["milder-variants"]);
    expect(existsSync(join(first.folder, "fits/less-caution-if-open"))).toBe(false);
    const { summary } = await readRun(join(first.folder, "fits/mine"));
    expect([summary.settings.priors.schoolMultiplier, summary.effects]).toEqual([
      0.4,
      fits[2].effects,
    ]);
  });

  it("finds that closures averted more, had open schools come with less distancing", () => {
    const [base, rebound] = first.result.fits.map(({ effects }) => effects.deaths.absolute.q50);
    expect(rebound).toBeGreaterThan(base);
  });

  it("samples nothing the second time", async () => {
    const sampled = [];
    const again = await run({ onProgress: (name) => sampled.push(name) });
    expect([sampled, again.result]).toEqual([[], first.result]);
  });

  it("keeps its alternatives out of the index of runs", async () => {
    const { tables } = await schoolClosureFormat.index.draw(await listRuns(outDir));
    expect(tables["all-effects.csv"]).not.toContain("fits/mine");
    expect(readFileSync(join(first.folder, "sensitivity.csv"), "utf8")).toContain("\nmine,");
  });

  it("has fits that compare finds to differ in the one setting", async () => {
    const folders = [join(outDir, "EXAMPLE/appendix-base"), join(first.folder, "fits/mine")];
    const { differences, estimates } = await compareResults([schoolClosureFormat], folders);
    expect(differences).toEqual([{ key: "priors.schoolMultiplier", values: [[0.8, 1.2], 0.4] }]);
    expect(estimates.find(({ name }) => name === "Deaths averted").values[1]).toEqual(
      first.result.fits[2].effects.deaths.relative,
    );
    await expect(compareResults([schoolClosureFormat], [outDir])).rejects.toThrow(
      /such as .*EXAMPLE\/appendix-base/,
    );
  });

  it.skipIf(!chromiumPath)("has a page with no faults in a browser", async () => {
    expect(await faultsOf(sensitivityReport(first.result))).toEqual([]);
  });
});
