import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { execFileSync } from "node:child_process";
import { model, times } from "@epistrata/compartments";
import {
  negativeBinomialLogLikelihood,
  normalLogLikelihood,
  priorQuantile,
} from "@epistrata/inference";
import { range, sum } from "d3-array";
import { build } from "esbuild";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import {
  bayesianModel,
  compareLoo,
  drawsOf,
  fit,
  type Fit,
  formatSummary,
  psisLoo,
} from "../src/index.js";
import reference from "./fixtures/reference.json" with { type: "json" };
import { boardingSchool, sir, steady } from "./models.js";

describe("the boarding school", () => {
  let posterior: Fit<"beta" | "gamma" | "overdispersion", "inBed">;
  beforeAll(async () => void (posterior = await fit(boardingSchool())));

  test("has the posterior that Stan finds", () => {
    const means = Object.fromEntries(
      posterior.summary().map(({ name, mean }) => [name, Number(mean)]),
    );
    expect(posterior.warnings).toEqual([]);
    expect(Math.abs(means.beta - 1.73)).toBeLessThan(0.2 * 0.05);
    expect(Math.abs(means.gamma - 0.54)).toBeLessThan(0.2 * 0.05);
    expect(Math.abs(means.R0 - 3.21)).toBeLessThan(0.2 * 0.27);
    expect(formatSummary(posterior.summary())).toMatch(/^beta +1\.7\d\d +0\.0\d\d /m);
  });

  test("gives the same answers from stored draws", () => {
    const stored = drawsOf(boardingSchool(), JSON.parse(JSON.stringify(posterior.parameters)));
    expect(stored.summary()).toEqual(posterior.summary());
    expect(stored.thin(80).predict()).toEqual(posterior.thin(80).predict());
    expect(stored.thin(80).count).toBe(80);
  });

  test("pairs scenarios by draw", () => {
    const few = posterior.thin(64);
    const { fitted, halved, same } = few.scenarios({
      halved: { beta: times("beta", 0.5) },
      same: { beta: "beta" },
    });
    expect(halved.effects.derived.R0?.relative?.q025).toBeCloseTo(0.5, 12);
    expect(halved.effects.outputs.ill.peak.probabilityOfBenefit).toBe(1);
    expect(halved.effects.outputs.ill.total).toBeUndefined();
    expect(same.effects.outputs.onsets.total?.absolute.q975).toBe(0);
    expect(few.project().outputs).toEqual(fitted.outputs);
    expect(() => few.scenarios({ absurd: { gamma: -1e9 } })).toThrow(
      /scenarios.absurd: A draw cannot be solved/,
    );
  });

  test("has the same draws on threads, from a bundle", async () => {
    const folder = mkdtempSync(join(tmpdir(), "fitting-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const at = (path: string) => fileURLToPath(new URL(path, import.meta.url));
    writeFileSync(
      join(folder, "main.ts"),
      `import { fit } from ${JSON.stringify(at("../src/node.ts"))};
       import { boardingSchool } from ${JSON.stringify(at("models.ts"))};
       console.log(JSON.stringify((await fit(boardingSchool(), { workers: 2 })).parameters));`,
    );
    writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
    await build({
      entryPoints: {
        main: join(folder, "main.ts"),
        "fitting.worker": at("../src/fitting.worker.ts"),
      },
      outdir: folder,
      bundle: true,
      platform: "node",
      format: "esm",
      conditions: ["@epistrata/source"],
      banner: {
        js: 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);',
      },
    });
    const printed = execFileSync(process.execPath, [join(folder, "main.js")], { encoding: "utf8" });
    expect(JSON.parse(printed)).toEqual(posterior.parameters);
  });
});

test("Poisson counts give the conjugate posterior and its exact LOO, whatever is held out", async () => {
  const counts = [4, 9, 6, 12, 7, 5];
  const posterior = await fit(
    bayesianModel(steady, {
      parameters: { rate: { distribution: "gamma", shape: 2, rate: 0.5 } },
      observations: {
        cases: { output: "arrivals", data: counts, distribution: "poisson" },
        other: { output: "arrivals", data: [500, 500], distribution: "poisson", use: "check" },
      },
    }),
    { minBulkEss: 2000, draws: 4000 },
  );
  const exact = { distribution: "gamma", shape: 45, rate: 6.5 } as const;
  const [{ quantiles }] = posterior.summary();
  expect(Math.abs(Number(quantiles?.q50) - priorQuantile(exact, 0.5))).toBeLessThan(0.1);
  expect(Math.abs(Number(quantiles?.q975) - priorQuantile(exact, 0.975))).toBeLessThan(0.25);

  const { pointwise, warnings } = posterior.loo();
  expect(warnings).toEqual([]);
  expect(pointwise.map(({ elpd }) => elpd)).toEqual(
    counts.map((count) =>
      expect.closeTo(negativeBinomialLogLikelihood(count, (45 - count) / 5.5, 45 - count), 1),
    ),
  );
  const { cases, other } = posterior.predict();
  expect([cases.coverage, other.coverage, other.pit]).toEqual([1, 0, [1, 1]]);
});

test.each(["normal", "studentT"])(
  "a hierarchy of %s effects has the posterior found by quadrature",
  async (family) => {
    // The eight schools of Rubin (1981).
    const [effects, errors] = [
      [28, 8, -3, 7, -1, 1, 18, 12],
      [15, 10, 16, 11, 9, 11, 10, 18],
    ];
    const schools = [..."ABCDEFGH"];
    const empty = model("X")
      .stratify("school", schools)
      .initial("X", 0)
      .output("none", { stock: "X", by: ["school"] });
    const posterior = await fit(
      bayesianModel(empty, {
        parameters: {
          tau: { distribution: "halfNormal", sd: 10 },
          effect:
            family === "normal"
              ? { distribution: "normal", mean: 0, sd: "tau", by: ["school"] }
              : { distribution: "studentT", df: 1, location: 0, scale: "tau", by: ["school"] },
        },
        observations: {
          coaching: {
            output: "none",
            offset: "effect",
            distribution: "normal",
            data: schools.map((school, i) => ({
              day: 0,
              where: { school },
              value: effects[i],
              sd: errors[i],
            })),
          },
        },
      }),
      { minBulkEss: 400 },
    );
    const prior = (
      family === "normal"
        ? { distribution: "normal", mean: 0, sd: 1 }
        : { distribution: "cauchy", location: 0, scale: 1 }
    ) as Parameters<typeof priorQuantile>[0];
    const scores = range(0.5, 400).map((i) => priorQuantile(prior, i / 400));
    const taus = range(0.1, 50, 0.2);
    const weights = taus.map((tau) =>
      effects.reduce(
        (all, effect, i) =>
          all * sum(scores, (z) => Math.exp(normalLogLikelihood(effect, tau * z, errors[i]))),
        Math.exp(-(tau ** 2) / 200),
      ),
    );
    const [tau, first] = posterior.summary();
    expect([posterior.verdict.converged, first.name]).toEqual([true, "effect[A]"]);
    expect(
      Math.abs(Number(tau.mean) - sum(taus, (each, i) => each * weights[i]) / sum(weights)),
    ).toBeLessThan(0.15 * Number(tau.sd));
  },
);

test("a point that cannot be solved is refused, and its neighbour is kept", () => {
  const { target } = boardingSchool();
  const [good, bad] = [Float64Array.of(1.7, 0.5, 0.1), Float64Array.of(1.7, 1e35, 0.1)];
  const [alone] = target.fits?.([good]) ?? [];
  const refused = { logLikelihood: -Infinity, failure: expect.stringMatching(/cannot be solved/) };
  expect(target.fits?.([bad, good, Float64Array.of(NaN, 1, 1)])).toMatchObject([
    refused,
    alone,
    { logLikelihood: -Infinity },
  ]);
});

test("a constraint rules points out", () => {
  const { target, evaluate } = bayesianModel(sir, {
    parameters: { beta: { distribution: "uniform", lower: 0, upper: 3 }, gamma: 0.5 },
    observations: { ill: { output: "ill", data: [2, 4, 8], distribution: "poisson" } },
    constraints: { slowStart: { output: "ill", day: 3, upper: 20 } },
  });
  expect(target.logLikelihoods?.([Float64Array.of(1), Float64Array.of(2)])).toEqual([
    expect.closeTo(evaluate({ beta: 1 }).logLikelihood.ill, 12),
    -Infinity,
  ]);
  expect(evaluate({ beta: 2 }).broken).toEqual(["slowStart"]);
  const slacks = target.fits([Float64Array.of(1), Float64Array.of(2)]).map(({ slack }) => slack[0]);
  expect(slacks.map(Math.sign)).toEqual([1, -1]);
});

test("PSIS-LOO matches R's loo package", () => {
  const { y, mu, sigma, efficiency, ...expected } = reference.loo;
  const looOf = (scale: number) =>
    psisLoo(
      mu.map((mean, i) => y.map((value) => normalLogLikelihood(value, mean, scale * sigma[i]))),
      { relativeEfficiency: efficiency },
    );
  const close = (value: number) => expect.closeTo(value, 9);
  expect(Math.max(...expected.k)).toBeGreaterThan(0.7);
  expect(looOf(1)).toEqual({
    elpd: close(expected.elpd),
    se: close(expected.se),
    effectiveParameters: close(expected.p),
    pointwise: expected.k.map((k, i) => ({
      elpd: close(expected.pointwise[i]),
      paretoK: close(k),
    })),
  });
  expect(compareLoo(looOf(0.6), looOf(1))).toEqual({
    difference: close(expected.narrower.difference),
    se: close(expected.narrower.se),
  });
});
