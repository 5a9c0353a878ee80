import fc from "fast-check";
import { expect, test } from "vitest";
import * as outputs from "../src/index.js";

const { convolve, convolveAt } = outputs;
// Whole numbers add up exactly in any order.
const counts = fc.array(fc.integer({ min: 0, max: 99 }), { minLength: 1, maxLength: 30 });
const RUNS = { seed: 1 };

test("convolution equals its definition, in place too", () => {
  fc.assert(
    fc.property(counts, counts, (series, kernel) => {
      const expected = series.map((_, day) =>
        kernel.reduce((total, weight, lag) => total + weight * (series[day - lag] ?? 0), 0),
      );
      const buffer = Float64Array.from(series);
      expect([...convolve(series, kernel)]).toEqual(expected);
      expect([...convolve(buffer, kernel, buffer)]).toEqual(expected);
      expect([...convolveAt(series, kernel, [...series.keys()])]).toEqual(expected);
    }),
    RUNS,
  );
});

test("a chained kernel does what its two parts do in turn", () => {
  fc.assert(
    fc.property(counts, counts, counts, (series, first, second) => {
      const chained = outputs.chainKernels(first, second);
      expect(convolve(series, chained)).toEqual(convolve(convolve(series, first), second));
    }),
    RUNS,
  );
});

test("a trailing mean can be folded into the kernel", () => {
  const kernel = outputs.withTrailingMean([0, 1], 2);
  expect([...convolveAt([2, 4, 8, 16], kernel, [1, 3])]).toEqual([1, 6]);
});

test.each([-1, 3, 0.5, NaN])("day %s of a three-day series is refused", (day) => {
  expect(() => convolveAt([1, 2, 3], [1], [day])).toThrow(/the series has 0 to 2/);
});

test("a buffer of the wrong length is refused", () => {
  expect(() => convolve([1, 2], [1], new Float64Array(3))).toThrow("out has 3 values; expected 2.");
});

test("outcomes are each group's incidence times its risk, delayed", () => {
  const incidence = [
    [100, 0, 0],
    [10, 20, 0],
  ];
  expect([...outputs.delayedOutcomes(incidence, [0.01, 0.5], [0, 1])]).toEqual([0, 6, 10]);
  expect(() => outputs.delayedOutcomes(incidence, [0.01], [1])).toThrow(/risks has 1 values/);
});

test("ever infected is the share no longer susceptible", () => {
  expect([
    ...outputs.everInfected(
      [
        [60, 30],
        [40, 20],
      ],
      100,
    ),
  ]).toEqual([0, 0.5]);
});

test("partly open weeks count by the share who stayed away", () => {
  const closure = { people: 100, weeksClosed: 2, weeksPartial: 4, partialAttendance: 0.25 };
  expect(outputs.personWeeksMissed(closure)).toBe(500);
  expect(() => outputs.personWeeksMissed({ ...closure, partialAttendance: 25 })).toThrow(/0 to 1/);
});
