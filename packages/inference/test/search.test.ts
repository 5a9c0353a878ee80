import { range } from "d3-array";
import { expect, test } from "vitest";
import { calibrate, findModes, normalLogLikelihood } from "../src/index.js";
import { optimise } from "../src/search/optimise.js";
import { Posterior } from "../src/target/posterior.js";
import { bimodal, flat, fromResiduals } from "./targets.js";

const rosenbrock = (upper: number) =>
  fromResiduals([flat("x", -2, upper), flat("y", -2, 3)], ([x, y]) => [1 - x, 10 * (y - x * x)]);

test.each([
  ["with", rosenbrock(2)],
  ["without", { ...rosenbrock(2), fits: undefined }],
])("the search finds the bottom of Rosenbrock's valley %s residuals", async (_, target) => {
  const [{ values }] = await findModes(target);
  expect(values.x).toBeCloseTo(1, 2);
  expect(values.y).toBeCloseTo(1, 2);
});

test("a mode on a bound is found there", async () => {
  const [{ values }] = await findModes(rosenbrock(0.5));
  expect(values.x).toBeCloseTo(0.5, 6);
  expect(values.y).toBeCloseTo(0.25, 3);
});

test("a later start takes its spread from the heaviest mode so far, and the rest from the priors", () => {
  const firstFitted = (known) => {
    const seen = [];
    const fit = ([mean, sd]) => {
      seen.push([mean, sd]);
      return { logLikelihood: normalLogLikelihood(1, mean, sd), residuals: [(1 - mean) / sd] };
    };
    const parameters = [flat("mean", -20, 20), { ...flat("sd", 0.1, 10), spread: true }];
    const budget = { maxEvaluations: 100, beforeSpreads: 50, tolerance: 0.01 };
    const posterior = new Posterior({ parameters, fits: (points) => points.map(fit) });
    optimise(posterior, { seed: 1, index: 9, count: 8, ...budget, known });
    // The very first only shows that the draw from the priors is possible.
    return seen[1];
  };
  const mode = (sd, logDensity, variance) => ({
    position: [15, sd],
    logDensity,
    covariance: [
      [variance, 0],
      [0, variance],
    ],
  });
  const [mean, sd] = firstFitted([]);
  expect(sd).not.toBe(3);
  expect(firstFitted([mode(7, -5, 1e-6), mode(3, -6, 1)])).toEqual([mean, 3]);
});

test("a spread is fitted too: a sample's mean and root mean square deviation", async () => {
  const sample = [2, 4, 4, 4, 5, 5, 7, 9];
  const fit = ([mean, sd]) => ({
    logLikelihood: sample.reduce((sum, x) => sum + normalLogLikelihood(x, mean, sd), 0),
    residuals: sample.map((x) => (x - mean) / sd),
  });
  const [{ values }] = await findModes({
    parameters: [flat("mean", -20, 20), { ...flat("sd", 0.1, 10), spread: true }],
    logLikelihood: (point) => fit(point).logLikelihood,
    fits: (points) => points.map(fit),
  });
  expect(values.mean).toBeCloseTo(5, 2);
  expect(values.sd).toBeCloseTo(2, 2);
});

test("two modes are told apart and weighed", async () => {
  const modes = await findModes(bimodal);
  expect(modes).toHaveLength(2);
  expect(modes[0].mass).toBeCloseTo(0.7, 1);
  expect(modes[0].starts + modes[1].starts).toBe(8);
});

test("a calibration optimises from more starts when they end in different modes", async () => {
  const startsOn = async (target) => {
    const { modes } = await calibrate(target, { iterations: 1 });
    return modes.reduce((sum, { starts }) => sum + starts, 0);
  };
  expect(await startsOn(rosenbrock(2))).toBe(8);
  expect(await startsOn(bimodal)).toBe(16);
});

function startOn(target, index: number, known = []) {
  const posterior = new Posterior(target);
  const limits = { maxEvaluations: 5000, beforeSpreads: 0, tolerance: 1e-6 };
  const optimum = optimise(posterior, { seed: 1, count: 8, index, known, ...limits });
  return { optimum, evaluations: posterior.evaluations };
}

// Each parameter follows the square of the one before.
const chainOfBends = fromResiduals(
  range(10).map((i) => flat(`x${i}`, 0, 3)),
  (x) => [...x].flatMap((value, i) => [value - 1, i > 0 ? 5 * (value - x[i - 1] ** 2) : 0]),
);

test("steps on guessed slopes still end at the very optimum", () => {
  const { position } = startOn(chainOfBends, 0).optimum;
  for (const value of position) expect(value).toBeCloseTo(1, 2);
});

test("a start that is bound for a known optimum ends early, and there", () => {
  const { optimum } = startOn(chainOfBends, 0);
  const [alone, informed] = [[], [optimum]].map((known) => startOn(chainOfBends, 1, known));
  expect(informed.optimum.position).toEqual(optimum.position);
  expect(informed.evaluations).toBeLessThan(alone.evaluations);
});

test("a start goes on past a known optimum that is lower than itself", () => {
  const { optimum } = startOn(chainOfBends, 0);
  const { logDensity } = startOn(chainOfBends, 1, [
    { ...optimum, logDensity: optimum.logDensity - 50 },
  ]).optimum;
  expect(logDensity).toBeCloseTo(optimum.logDensity, 4);
});

test("a constraint that stops one parameter does not stop the others", () => {
  const { parameters, fits } = fromResiduals(
    range(3).map((i) => flat(`x${i}`, -10, 10)),
    (x) => [...x].map((value) => 10 * (value - 5)),
  );
  const walled = (points) =>
    fits(points).map((fit, i) => (points[i][0] > 0 ? { ...fit, logLikelihood: -Infinity } : fit));
  const adjustStart = () => [-1, -8, -8];
  const { position } = startOn({ parameters, fits: walled, adjustStart }, 0).optimum;
  expect(position[1]).toBeCloseTo(5, 2);
  expect(position[2]).toBeCloseTo(5, 2);
});

// The fit pulls towards (2, 2, ...) from inside the unit ball, so the optimum is on its surface.
function insideBall(size: number) {
  const { parameters, fits } = fromResiduals(
    range(size).map((i) => flat(`x${i}`, -3, 3)),
    (x) => [...x].map((value) => 5 * (value - 2)),
  );
  const limited = (points) =>
    fits(points).map((fit, i) => {
      const slack = 1 - Math.hypot(...points[i]) ** 2;
      return { ...fit, slack: [slack], ...(slack < 0 && { logLikelihood: -Infinity }) };
    });
  const adjustStart = () => range(size).map((i) => (i === 0 ? -0.9 : 0));
  return { parameters, fits: limited, adjustStart };
}

test.each([2, 10])("the search follows a curved limit by its slack, in %d dimensions", (size) => {
  const { position } = startOn(insideBall(size), 0).optimum;
  for (const value of position) expect(value).toBeCloseTo(1 / Math.sqrt(size), 2);
});

test("a limit that is never met changes nothing", () => {
  const fits = (points) => chainOfBends.fits(points).map((fit) => ({ ...fit, slack: [1] }));
  expect(startOn({ ...chainOfBends, fits }, 0)).toEqual(startOn(chainOfBends, 0));
});

test.each([
  [19, 8],
  [20, 16],
])("with %d parameters and one mode, the search makes %d starts", async (size, starts) => {
  const parameters = range(size).map((i) => flat(`x${i}`, -5, 5));
  const target = fromResiduals(parameters, (point) => [...point]);
  const { modes } = await calibrate(target, { chains: 2, iterations: 20 });
  expect(modes.map((mode) => mode.starts)).toEqual([starts]);
});
