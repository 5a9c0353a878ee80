import { mean, range } from "d3-array";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createRandom, latinHypercube } from "../src/index.js";

const take = (random, count) => range(count).map(() => random());

test("a seed and stream always give the same numbers, and any other label gives others", () => {
  expect(take(createRandom(1, "a", 2), 5)).toEqual(take(createRandom(1, "a", 2), 5));
  const streams = [[], ["a"], ["a", 2], ["a2"], [1, 2], [12], ["12"]];
  expect(new Set(streams.map((stream) => createRandom(1, ...stream)())).size).toBe(streams.length);
});

test("the first numbers of neighbouring seeds are uniform and uncorrelated", () => {
  const firsts = range(10_000).map((seed) => createRandom(seed)() - 0.5);
  // Four standard errors.
  expect(Math.abs(mean(firsts))).toBeLessThan(0.0116);
  expect(Math.abs(mean(firsts, (x) => x * x) - 1 / 12)).toBeLessThan(0.003);
  expect(Math.abs(mean(firsts, (x, i) => x * firsts.at(i - 1)))).toBeLessThan(0.0034);
});

test("a Latin hypercube has one point in each slice of each prior", () => {
  const law = fc.property(fc.integer({ min: 1, max: 50 }), fc.nat(), (count, seed) => {
    const prior = { distribution: "uniform", lower: 0, upper: count } as const;
    const points = latinHypercube([prior, prior], count, createRandom(seed));
    for (const i of [0, 1]) {
      expect(points.map((point) => Math.floor(point[i])).sort((a, b) => a - b)).toEqual(
        range(count),
      );
    }
  });
  fc.assert(law, { seed: 1 });
});
