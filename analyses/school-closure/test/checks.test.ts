import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { toDay } from "@epistrata/inputs";
import { sum } from "d3-array";
import { describe, expect, it } from "vitest";
import { syntheticEvidence } from "../scripts/evidence.js";
import { TRUE_PARAMETERS, trueSimulation } from "../scripts/truth.js";
import {
  fitVerdict,
  loadCountry,
  planRuns,
  presetSettings,
  readRun,
  runAll,
} from "../src/index.js";
import { prepareCountry } from "../src/model/prepare/country.js";
import { createSolver } from "../src/model/solver.js";
import { schoolClosureIndex, schoolClosureReport } from "../src/report/index.js";
import { assumedClosure } from "../src/results/checks/assumed-closure.js";
import { CHECKED_OUTPUTS, coursesOf } from "../src/results/checks/courses.js";
import { runChecks } from "../src/results/checks/run-checks.js";
import { csv, folder, ISLE } from "./data/folders.js";

const settings = presetSettings("appendix", { endDate: "2021-06-30", strains: { omicron: null } });
const example = await loadCountry();
const evidence = syntheticEvidence({ data: example, settings }, TRUE_PARAMETERS, 1);
const { historical } = await trueSimulation();

/** Checks the true model against the example, with some of its data changed. */
function check(changes = {}) {
  const data = { ...example, ...changes };
  const prepared = prepareCountry({ data, settings });
  const { findings } = runChecks(prepared, coursesOf(prepared, [TRUE_PARAMETERS]));
  return Object.fromEntries(
    findings.map(({ check, detail }) => [check.input, { ...check, ...detail }]),
  );
}
const scaled = (rows, factor, applies) =>
  rows.map((row) => (applies(row) ? { ...row, value: factor * row.value } : row));
const in2021 = ({ start }) => start >= "2021";

describe("the true model", () => {
  it("agrees with all eight inputs", () => {
    const verdicts = Object.values(check({ heldOut: evidence })).map(({ verdict }) => verdict);
    expect(verdicts).toEqual(Array(8).fill("agrees"));
  });

  it.for([
    ["cases", scaled(evidence.cases, 4, in2021), /only .* infections .* cases were confirmed/],
    ["occupancy", scaled(evidence.occupancy, 2.5, in2021), /patients in hospital pull against/],
    ["admissions", scaled(evidence.admissions, 2.5, in2021), /admissions a day .* were reported/],
    ["deathsByAge", scaled(evidence.deathsByAge, 4, ({ ageMin }) => ageMin === 50), /at ages/],
    ["excessDeaths", scaled(evidence.excessDeaths, 3, () => true), /where the excess was/],
  ])("conflicts with %s that it did not make", ([input, rows, words]) => {
    expect(check({ heldOut: { [input]: rows } })[input]).toMatchObject({
      verdict: "conflicts",
      use: "check",
      message: expect.stringMatching(words),
    });
  });

  it("is not faulted for few cases, or for the level of hospital counts", () => {
    const all = () => true;
    const heldOut = {
      cases: scaled(evidence.cases, 0.01, all),
      occupancy: scaled(evidence.occupancy, 9, all),
    };
    expect(check({ heldOut })).toMatchObject({
      cases: { verdict: "agrees" },
      occupancy: { verdict: "agrees" },
    });
  });

  it("conflicts with a wave of deaths that it lacks, and gives both numbers", () => {
    const inApril = ({ date }) => date.startsWith("2020-04");
    const { deaths } = check({ deaths: scaled(example.deaths, 4, inApril) });
    const april = deaths.periods.find(({ label }) => label === "April 2020");
    expect(april.conflicts).toBe(true);
    expect(deaths.message).toMatch(
      /^In April 2020 the model has [\d.]+ deaths a day .* where \d+ were reported.*the survey of July 2020/,
    );
  });

  it("takes a backlog as the record's own error", () => {
    const date = "2020-08-10";
    const deaths = example.deaths.map((row) => (row.date === date ? { date, value: 3000 } : row));
    const notes = [{ input: "deaths", kind: "backlog", repaired: false, dates: [date] }];
    expect([check({ deaths }).deaths.verdict, check({ deaths, notes }).deaths.verdict]).toEqual([
      "conflicts",
      "agrees",
    ]);
  });
});

describe("a survey", () => {
  const date = "2021-03-01";
  const day = toDay(date, settings.startDate);
  const truth = historical.everInfected[day];
  const against = (changes) => {
    const survey = { ...evidence.surveys[0], start: date, end: date, ageMin: null, ...changes };
    return check({ heldOut: { surveys: [survey] } }).surveys;
  };
  const modelled = (changes) => against(changes).periods[0].modelled.q50;

  it("is compared through its test", () => {
    expect(modelled({})).toBeCloseTo(truth, 9);
    expect(modelled({ sensitivity: 0.8, specificity: 0.95 })).toBeCloseTo(
      0.8 * truth + 0.05 * (1 - truth),
      9,
    );
  });

  it("loses half of each day's infected after a half-life", () => {
    // The solver's steps follow the outputs that are compiled, so these are the check's own.
    const prepared = prepareCountry({ data: example, settings });
    const people = sum(prepared.demography.people);
    const [everInfected] = createSolver(prepared, CHECKED_OUTPUTS)(
      [{ parameters: TRUE_PARAMETERS, scenario: "historical" }],
      ({ susceptibleByAge }) =>
        Array.from(
          susceptibleByAge[0],
          (_, t) => 1 - sum(susceptibleByAge, (band) => band[t]) / people,
        ),
    );
    const left = sum(
      everInfected.slice(1, day + 1),
      (share, i) => (share - everInfected[i]) * 0.5 ** ((day - i - 1) / 100),
    );
    expect(modelled({ seroreversionHalfLife: 100 })).toBeCloseTo(left, 9);
  });

  it("conflicts only beyond its sampling error and its risk of bias", () => {
    const odds = (2.2 * truth) / (1 - truth);
    const prevalence = odds / (1 + odds);
    const verdicts = [{}, { tested: 30 }, { riskOfBias: "high" }].map(
      (changes) => against({ prevalence, ...changes }).verdict,
    );
    expect(verdicts).toEqual(["conflicts", "agrees", "agrees"]);
  });
});

it("counts the closure that is assumed after the school record", () => {
  const after = (status) => {
    const calendar = [
      { date: "2020-01-06", status: "open" },
      { date: "2021-04-21", status },
    ];
    const data = { ...example, schools: { ...example.schools, enrolment: 1000, calendar } };
    return assumedClosure(prepareCountry({ data, settings }), [TRUE_PARAMETERS]);
  };
  expect(after("closed")).toMatchObject({
    after: "2021-04-21",
    weeks: 10,
    studentWeeksMissed: { q50: 10_000 },
  });
  expect(after("partial").studentWeeksMissed.q50).toBeCloseTo(8000);
  expect(after("open")).toBeNull();
});

it("checks a fit of the first release against new data, without fitting it again", async () => {
  const outDir = folder({}, fileURLToPath(new URL("fixtures/results-1", import.meta.url)));
  const run = join(outDir, "ISLE/appendix-base");
  const text = (file) => readFileSync(join(run, file), "utf8");
  const before = await readRun(run);
  expect(fitVerdict(before.summary).state).toBe("unchecked");

  const config = { ...JSON.parse(text("settings.json")), inputs: { cases: "cases.csv" } };
  const own = folder({
    "own.json": JSON.stringify(config),
    "cases.csv": csv("start,end,cases", "2020-03-01,2020-03-20,90000000"),
  });
  const request = { dataDir: ISLE, configFile: join(own, "own.json") };
  const again = async () =>
    (await runAll(await planRuns(request), { ...request, outDir, workers: 1 }))[0];
  expect(await again()).toMatchObject({ state: "finished" });
  expect(await again()).toMatchObject({ state: "skipped" });

  const after = await readRun(run);
  expect(after.draws).toEqual(before.draws);
  expect(after.summary.evaluations).toBe(before.summary.evaluations);
  expect(text("effects.csv")).toMatch(/converged,fit,conflicts\r?\n.*,conflicts,.*cases/);
  expect(existsSync(join(run, "checks.csv"))).toBe(true);
  const page = schoolClosureReport(after);
  const index = schoolClosureIndex([{ state: "finished", folder: "ISLE", summary: after.summary }]);
  for (const html of [page.html, index.html])
    expect(html).toContain("90 million cases were confirmed");
  expect(page.figures["fit-deaths"]).toContain("Conflicts with data");
});
