import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { epistrata } from "./epistrata.js";
import { configFile, json } from "./small-run.js";

const truth = fileURLToPath(
  new URL("../../../bundle/data/school-closure-example/true-parameters.json", import.meta.url),
);

it("prints both scenarios as JSON, a value a day, with totals that match", async () => {
  const { code, stdout } = await epistrata(["simulate", "--params", truth, "--json"]);
  const result = JSON.parse(stdout);
  expect(code).toBe(0);
  expect(Object.keys(result.logDensity)).toEqual(["deaths", "survey", "walk"]);
  expect(result.emergence).toHaveLength(1);
  for (const { incidence, deaths, occupancy, everInfected, totals } of [
    result.historical,
    result.open,
  ]) {
    // 2019-12-31 to 2021-06-30.
    for (const series of [incidence, deaths, occupancy, everInfected])
      expect(series).toHaveLength(548);
    expect(totals.deaths).toBeCloseTo(deaths.reduce((sum, value) => sum + value));
    expect(totals.peakHospital).toBe(Math.max(...occupancy));
  }
});

it.for([
  [{ transmision: 0.03 }, /config.json.*transmision.*Did you mean "transmission"/],
  [{ walk: [0] }, /walk: .*must have 7 steps/i],
  [{ partialAttendance: 2 }, /partialAttendance: .*1/],
  [{ seedShifts: [-400, 0] }, /seedShifts: .*before startDate/],
] as const)("refuses the parameters %j by name", async ([change, message]) => {
  const { code, stderr } = await epistrata([
    "simulate",
    "--params",
    configFile({ ...json(truth), ...change }),
  ]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/\n +at /);
});
