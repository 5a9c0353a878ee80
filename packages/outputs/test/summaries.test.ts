import fc from "fast-check";
import { expect, test } from "vitest";
import { pairedEffect, quantileBands, quantiles } from "../src/index.js";

test("quantiles equal R's, and leave the draws in their order", () => {
  const draws = Float64Array.of(3, 1, 4, 1, 5, 9, 2, 6);
  const expected = { q025: 1, q25: 1.75, q50: 3.5, q75: 5.25, q975: expect.closeTo(8.475, 12) };
  expect(quantiles(draws)).toEqual(expected);
  expect(draws[0]).toBe(3);
});

test("a failed draw is refused, not dropped", () => {
  expect(() => quantiles([1, NaN])).toThrow("draws[1] must be a finite number, not NaN.");
  expect(() => quantiles([])).toThrow("draws is empty.");
});

test("bands are taken day by day", () => {
  const bands = quantileBands([
    [1, 30],
    [2, 10],
    [3, 20],
  ]);
  expect(bands.q50).toEqual([2, 20]);
  expect(bands.q75).toEqual([2.5, 25]);
  expect(() => quantileBands([[1, 2], [1]])).toThrow(/series\[1\] has 1 values/);
});

test("a band holds the very quantiles of each day's sorted draws, ties and all", () => {
  const values = fc.oneof(
    fc.integer({ min: -2, max: 2 }),
    fc.double({ min: 1, max: 9, noNaN: true }),
  );
  const days = fc.array(values, { minLength: 1, maxLength: 400, size: "max" });
  const agrees = (draws: number[]) => {
    const bands = Object.entries(quantileBands(draws.map((draw) => [draw])));
    expect(Object.fromEntries(bands.map(([key, [value]]) => [key, value]))).toEqual(
      quantiles(draws),
    );
  };
  fc.assert(fc.property(days, agrees), { seed: 1, numRuns: 300 });
  // Rising and then falling, the middle value is the worst of pivots.
  agrees(Array.from({ length: 5000 }, (_, i) => Math.min(i, 5000 - i)));
  agrees(Array.from({ length: 5000 }, () => 7));
});

test("uncertainty that both scenarios share cancels from a relative effect", () => {
  const effect = pairedEffect({ baseline: [4, 40, 400], intervention: [3, 30, 300] });
  expect(effect.relative).toMatchObject({ q025: 0.25, q975: 0.25 });
  expect(effect.absolute.q50).toBe(10);
  expect(effect.probabilityOfBenefit).toBe(1);
});

test("a share of nothing is undefined, while the absolute effect stands", () => {
  const effect = pairedEffect({ baseline: [0, 0, 10], intervention: [0, 1, 5] });
  expect(effect).toMatchObject({ relative: null, zeroBaselines: 2, absolute: { q50: 0 } });
  expect(effect.probabilityOfBenefit).toBe(1 / 3);
});
