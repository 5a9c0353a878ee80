import { compile } from "@epistrata/compartments";
import { range } from "d3-array";
import { expect, test, vi } from "vitest";
import { bayesianModel } from "../src/index.js";
import { boardingSchool, steady } from "./models.js";

vi.mock("@epistrata/compartments", async (original) => {
  const library = await original();
  const compile = vi.fn((...given) => {
    const solver = library.compile(...given);
    vi.spyOn(solver, "keepNext");
    return solver;
  });
  return { ...library, compile };
});

const walking = () =>
  bayesianModel(steady, {
    parameters: {
      size: { distribution: "uniform", lower: 1, upper: 50 },
      first: { distribution: "uniform", lower: 10, upper: 200 },
      rate: { distribution: "randomWalk", sd: 0.3, every: 10, start: "first" },
    },
    observations: {
      arrivals: {
        output: "arrivals",
        data: range(80).map((day) => 50 + day),
        distribution: "negativeBinomial",
        size: "size",
      },
    },
  });

test.each([
  [
    "a walk, whose nudges start as the centre does",
    walking,
    (size) => [20, 60, ...range(size - 2).map(Math.sin)],
    1,
  ],
  ["the boarding school, where they do not", boardingSchool, () => [1.7, 0.5, 0.2], 0],
])("nudges fit just the same with their centre given: %s", (_, build, centreOf, kept) => {
  const { fits, parameters } = build().target;
  const centre = Float64Array.from(centreOf(parameters.length));
  const points = [...centre.keys()].map((i) => centre.with(i, centre[i] + 0.01));
  const alone = fits(points);
  expect(new Set(alone.map((fit) => fit.logLikelihood)).size).toBe(points.length);
  expect([points, points].map(fits)).toEqual([alone, alone]);
  expect(fits(points, centre)).toEqual(alone);
  expect(compile.mock.results.at(-1).value.keepNext).toHaveBeenCalledTimes(kept);
});
