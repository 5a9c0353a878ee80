import { expect, test } from "vitest";
import { calibrate, diagnose, type SamplerOptions } from "../src/index.js";
import { correlated } from "./targets.js";

const options = { chains: 4, minBulkEss: 100, draws: 200 };

async function run(more: SamplerOptions) {
  let derivations = 0;
  const compute = ([x, y]) => (derivations++, [x + y]);
  const target = { ...correlated(2), derived: { names: ["sum"], compute } };
  const result = await calibrate(target, { ...options, ...more });
  return { ...result, derivations, kept: result.derived[0].draws.flat().length };
}

test.each([1, 2, 3])(
  "fewer draws are derived, and they meet the criteria: seed %d",
  async (seed) => {
    const [many, few] = [await run({ seed }), await run({ seed, fewestDraws: true })];
    expect(many.kept).toBeGreaterThanOrEqual(500);
    expect(few.derivations).toBeLessThan(many.derivations);
    expect(few.kept).toBeGreaterThanOrEqual(options.draws);
    expect(few.kept).toBeLessThan(2 * options.draws);
    expect(few.iterations).toBe(many.iterations);
    for (const { draws } of [...few.parameters, ...few.derived]) {
      const { rhat, bulkEss, tailEss } = diagnose(draws);
      expect(rhat).toBeLessThanOrEqual(1.05);
      expect(Math.min(bulkEss, tailEss)).toBeGreaterThanOrEqual(100);
    }
  },
);

test("all draws are kept where the few could not meet the criteria", async () => {
  expect(await run({ draws: 20, fewestDraws: true })).toEqual(await run({ draws: 20 }));
});

test("chains of a fixed length are not thinned further", async () => {
  expect(await run({ iterations: 300, fewestDraws: true })).toEqual(await run({ iterations: 300 }));
});

test("a draw at which the chain had not moved is not derived again", async () => {
  const { parameters, derived, derivations, kept } = await run({ iterations: 300 });
  const [x, y] = parameters.map(({ draws }) => draws.flat());
  expect(derived[0].draws.flat()).toEqual(x.map((each, i) => each + y[i]));
  expect(derivations).toBe(new Set(x.map((each, i) => `${each} ${y[i]}`)).size);
  expect(derivations).toBeLessThan(kept);
});
