import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { planRuns, runAll } from "../src/index.js";
import { shippedPath } from "../src/shipped.js";
import { folder } from "./data/folders.js";

const EXAMPLE = shippedPath("school-closure-example");

/** The example's first months, with three unknowns. */
async function run(dataDir, outDir, calibration, options = {}) {
  const changes = {
    endDate: "2020-07-31",
    strains: { delta: null },
    priors: {
      ifrMultiplier: 1.1,
      schoolMultiplier: 1,
      partialAttendance: 0.2,
      activePeriod: 6,
      dispersion: 60,
      walkSd: 0.2,
    },
    calibration: { chains: 4, minBulkEss: 30, maxRhat: 1.2, draws: 40, ...calibration },
  };
  const [outcome] = await runAll(await planRuns({ dataDir, changes }), {
    dataDir,
    outDir,
    workers: 1,
    pages: true,
    ...options,
  });
  expect(outcome.error).toBeUndefined();
  return outcome;
}

describe("a run's verdict", { timeout: 120_000 }, () => {
  it("is converged, with effects of 0, where schools never closed", async () => {
    const schools = "date,status\n2020-01-06,open\n2020-07-06,break\n2021-06-30,open\n";
    const out = folder({});
    const { summary } = await run(folder({ "schools.csv": schools }, EXAMPLE), out, {});
    expect(summary.convergence).toMatchObject({ converged: true, stuckChains: [] });
    expect(summary.convergence.minTailEss).toBeGreaterThanOrEqual(30);
    expect(summary.evaluations).toBeLessThan(20_000);
    for (const { relative } of Object.values(summary.effects))
      expect([relative.q025, relative.q975]).toEqual([0, 0]);
    const page = readFileSync(join(out, "EXAMPLE/appendix-base/report.html"), "utf8");
    expect(page).toContain("no difference");
    expect(page).not.toMatch(/[Nn]ot converged|(?<!data-sort=")\bNaN/);
  });

  it("keeps its converged chains if it is stopped while it runs the scenarios", async () => {
    const [out, controller] = [folder({}), new AbortController()];
    const onProgress = (_, { phase }) => phase === "done" && controller.abort(new Error("Stopped"));
    const stopped = run(EXAMPLE, out, {}, { signal: controller.signal, onProgress });
    await expect(stopped).rejects.toThrow("Stopped");
    const stored = readFileSync(join(out, "EXAMPLE/appendix-base/checkpoint.json"), "utf8");
    expect(JSON.parse(stored).sampler.sampling.converged).toBe(true);
    expect((await run(EXAMPLE, out, {})).summary.convergence.converged).toBe(true);
  });

  it("advises only what a flag can do, and a cut search goes on under a larger budget", async () => {
    const out = folder({});
    const within = (maxEvaluations) => run(EXAMPLE, out, { maxEvaluations, minBulkEss: 200 });
    const short = (await within(1000)).summary;
    expect(short.convergence.message).toMatch(/Raise --max-evaluations to about/);
    expect(short.convergence.message).not.toMatch(/prior|tempering/);

    const cut = (await within(6000)).summary;
    expect(cut.convergence).toMatchObject({ converged: true, searchCutShort: true });
    expect(cut.warnings[0]).toMatch(/cut the search for modes short/);
    const whole = await within(100_000);
    expect(whole).toMatchObject({
      state: "finished",
      summary: { convergence: { searchCutShort: false } },
    });
  });
});

it.each([
  [{}, { maxRhat: 1.01, minBulkEss: 400 }],
  [
    { maxRhat: 1.005, minBulkEss: 1000 },
    { maxRhat: 1.005, minBulkEss: 1000 },
  ],
])("a precise plan tightens %j to %j", async (calibration, expected) => {
  const [{ settings }] = await planRuns({ precise: true, changes: { calibration } });
  expect(settings.calibration).toMatchObject(expected);
});
