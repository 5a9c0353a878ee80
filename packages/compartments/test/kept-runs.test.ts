import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { compile, model, UnsolvableError } from "../src/index.js";
import { Driver } from "../src/stepping/driver.js";
import { bits, range, seeded } from "./helpers.js";
import { DAYS, generateInputs, generateModel, shapes } from "./models/generated.js";
import { variantsInputs, variantsModel } from "./models/variants.js";

// Short runs would never earn specialised code.
vi.mock("../src/simd/tiering.js", () => ({ HOT_AFTER_DAYS: 0, MAX_PHASES: 500, LEAST_BLOCK: 4 }));

const scaledFrom = (series, first: number, factor: number) =>
  series.map((value, point) => (point < first ? value : factor * value + 0.01));

function keep(solver, inputs) {
  solver.lanes[0].set(inputs);
  solver.keepNext();
  solver.solve(1);
}

/** The day on which a solve really began. */
function firstDay(solve: () => void) {
  const drive = vi.spyOn(Driver.prototype, "drive");
  solve();
  const day = drive.mock.calls[0][1] ?? 0;
  drive.mockRestore();
  return day;
}

test("no bit of a result changes when a run goes on from a kept one", () => {
  const firstDays = [];
  const methods = fc.constantFrom({}, { growthLimit: 0.1 }, { method: "euler", stepsPerDay: 30 });
  fc.assert(
    fc.property(shapes, methods, fc.nat(), (shape, options, seed) => {
      const [solver, fresh] = [0, 1].map(() =>
        compile(generateModel(shape), { days: DAYS, ...options }),
      );
      const [base, random] = [generateInputs(shape, seed), seeded(seed)];
      const changed = (series) =>
        scaledFrom(series, series.length * (1 - random() ** 2), 2 * random());
      keep(solver, base);
      expect(bits(solver.lanes[0].outputs)).toBe(bits(fresh.run(base)));
      for (let round = 0; round < 6; round++) {
        const pair = [
          { ...base, season: changed(base.season) },
          { ...base, uptake: base.uptake.map(changed) },
        ];
        pair.forEach((inputs, lane) => solver.lanes[lane].set(inputs));
        firstDays.push(firstDay(() => solver.solve()));
        pair.forEach((inputs, lane) =>
          expect(bits(solver.lanes[lane].outputs)).toBe(bits(fresh.run(inputs))),
        );
      }
    }),
    { seed: 1, numRuns: 15 },
  );
  expect(firstDays.filter((day) => day > 0).length).toBeGreaterThan(30);
});

test("a change at any point of a series is seen, even the first that a step looks ahead to", () => {
  const base = { ...variantsInputs(2, 40), transmission: 0.2, seedStart: [0.5, 9.3, 30] };
  const [solver, fresh] = [0, 1].map(() => compile(variantsModel(2), { days: 40 }));
  keep(solver, base);
  for (const name of ["walk", "schoolWeight"]) {
    for (const point of base[name].keys()) {
      const inputs = { ...base, [name]: base[name].with(point, 3) };
      expect(bits(solver.run(inputs)), `${name}[${point}]`).toBe(bits(fresh.run(inputs)));
    }
  }
});

test("runs share the days before their series part, and none if a parameter differs", () => {
  const base = variantsInputs(2, 100);
  const solver = compile(variantsModel(2), { days: 100 });
  keep(solver, base);
  const shared = (changes) => {
    solver.lanes[1].set({ ...base, ...changes });
    return [solver.sharedDays(), firstDay(() => solver.solve())];
  };
  expect(shared({})).toEqual([100, 100]);
  expect(shared({ workWeight: scaledFrom(base.workWeight, 65, 2) })).toEqual([63, 60]);
  expect(shared({ seedStart: [26.3, 488, 706] })).toEqual([0, 0]);
});

const decay = model("A").series("rate").initial("A", 100);

test("a run that failed is not kept", () => {
  const declared = decay.death("death", { rate: "rate" }).output("A", { stock: "A" });
  const [solver, fresh] = [0, 1].map(() => compile(declared, { days: 50 }));
  const good = { rate: range(51).map(() => 0.1) };
  keep(solver, good);
  const bad = { rate: range(51).map((day) => (day < 30 ? 0.2 : -1)) };
  expect(() => keep(solver, bad)).toThrow(UnsolvableError);
  expect(bits(solver.run({ rate: good.rate.with(25, 0.3) }))).toBe(
    bits(fresh.run({ rate: good.rate.with(25, 0.3) })),
  );
});

test("a model with a series at irregular times shares nothing", () => {
  const declared = model("A")
    .series("rate", { times: [0, 20, 50] })
    .initial("A", 100)
    .death("death", { rate: "rate" })
    .output("A", { stock: "A" });
  const solver = compile(declared, { days: 50 });
  keep(solver, { rate: 0.1 });
  solver.lanes[1].set({ rate: 0.1 });
  expect([solver.sharedDays(), firstDay(() => solver.solve())]).toEqual([0, 0]);
});
