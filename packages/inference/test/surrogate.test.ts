import { mean, range, sum } from "d3-array";
import { expect, test } from "vitest";
import { calibrate, createRandom, diagnose, priorQuantile } from "../src/index.js";
import { hasFailed } from "../src/calibration/guide.js";
import { tabulate } from "../src/linear-algebra.js";
import { Mixture } from "../src/sampling/mixture.js";
import { surrogateProposers } from "../src/sampling/surrogate-proposal.js";
import { emptyTally } from "../src/sampling/tally.js";
import { toExamples } from "../src/surrogate/frame.js";
import { Network } from "../src/surrogate/network.js";
import { reframe, reframeExamples } from "../src/surrogate/reframe.js";
import { densityOf } from "../src/surrogate/surrogate.js";
import { train } from "../src/surrogate/train.js";
import { createWorkspace } from "../src/surrogate/workspace.js";
import { axesOf } from "../src/target/space.js";
import { correlated, flat } from "./targets.js";

const random = createRandom(1);
const noise = (count: number) => range(count).map(() => 0.6 * (random() - 0.5));

// Random weights: a surrogate that resembles no posterior at all.
const nonsense = {
  frame: { centre: [0.2, -0.1], factor: [[0.8], [0.5, 1.2]] },
  components: 2,
  weights: noise(new Network(2, 3, 1).weights.length),
};

const plain = { centre: [0, 0], factor: [[1], [0, 1]] };
const valueAt = (density, ...inputs: number[]) =>
  density(Float64Array.from(inputs), new Float64Array(inputs.length));

test.each([0, 1, 4, 7, 18])("the workspace mixes and multiplies lists of %d numbers", (count) => {
  const { numbers, mix, dot } = createWorkspace(100);
  const [x, y] = [range(count).map((i) => i + 1), range(count).map((i) => 3 - 2 * i)];
  numbers.fill(9).set(x, 1);
  numbers.set(y, 30);
  expect(dot(count, 1, 30)).toBe(sum(x, (each, i) => each * y[i]));
  mix(count, 61, 2, 1, -0.5, 30);
  const mixed = x.map((each, i) => 2 * each - y[i] / 2);
  expect([...numbers.subarray(60, 62 + count)]).toEqual([9, ...mixed, 9]);
});

test("the surrogate has the same value at a position in any coordinates", () => {
  // (1, 1.6) is the frame's centre plus its factor times (1, 1).
  expect(valueAt(densityOf(nonsense, plain), 1, 1.6)).toBeCloseTo(
    valueAt(densityOf(nonsense, nonsense.frame), 1, 1),
    5,
  );
});

test("a network keeps its density in a frame that spans the same residuals", () => {
  const loadings = (cos, sin) => [
    [cos, sin],
    [-sin, cos],
  ];
  const from = { ...nonsense.frame, meanResiduals: [1, 2], loadings: loadings(1, 0), level: -3 };
  const to = { ...plain, meanResiduals: [0.5, 3], loadings: loadings(0.6, 0.8), level: 4 };
  const moved = { frame: to, components: 2, weights: reframe(nonsense.weights, from, to) };
  expect(valueAt(densityOf(moved, plain), 0.3, -2) + to.level).toBeCloseTo(
    valueAt(densityOf(nonsense, plain), 0.3, -2) + from.level,
    4,
  );
});

test("examples carried into another frame are those that it would have made itself", () => {
  const from = {
    ...nonsense.frame,
    meanResiduals: [1, 2],
    loadings: [
      [0, 1],
      [1, 0],
    ],
    level: -3,
  };
  const to = { ...plain, meanResiduals: [0.5, 3], loadings: [[0.6, 0.8]], level: 4 };
  const probes = range(5).map((cost) => ({ position: noise(2), residuals: noise(2), cost }));
  const carried = reframeExamples(toExamples(from, probes), from, to);
  // Examples are rounded to three places.
  expect(carried.map((example) => [...example])).toEqual(
    toExamples(to, probes).map((example) => [...example].map((x) => expect.closeTo(x, 2))),
  );
});

test("training learns a curved ridge, and further training does not spoil it", () => {
  const inputs = range(500).map(() => noise(2).map((x) => 6 * x));
  const examples = Float32Array.from(inputs.flatMap(([x, y]) => [x, y, x, y - x * x, 0]));
  const order = { seed: 1, inputs: 2, outputs: 3, examples, showings: 60_000, rate: 0.2 };
  let weights = null;
  for (const iteration of range(3)) {
    weights = train({ ...order, iteration, weights });
    const density = densityOf({ frame: plain, components: 2, weights }, plain);
    const error = ([x, y]) => valueAt(density, x, y) + (x * x + (y - x * x) ** 2) / 2;
    expect(mean(inputs, (input) => Math.abs(error(input)))).toBeLessThan(0.05);
  }
});

test("the surrogate's gradient is the slope of its value", () => {
  const density = densityOf(nonsense, plain);
  const [position, gradient] = [Float64Array.of(0.7, -0.4), new Float64Array(2)];
  density(position, gradient);
  for (const i of [0, 1]) {
    const at = (shift: number) =>
      density(position.with(i, position[i] + shift), new Float64Array(2));
    expect(gradient[i]).toBeCloseTo((at(0.01) - at(-0.01)) / 0.02, 3);
  }
});

test("the gradient along each weight is the slope of the outputs summed over a batch", () => {
  const network = new Network(17, 2, 3);
  const rows = range(3).map((row) => row * network.units);
  network.weights.set(noise(network.weights.length));
  network.refresh();
  for (const row of rows) network.values.set(noise(17), row + network.firstInput);
  for (const row of rows) network.slopes[row + network.firstOutput] = 1;
  network.forward();
  network.backward("weights");
  for (const i of range(0, network.weights.length, 16)) {
    const weight = network.weights[i];
    const [above, below] = [0.01, -0.01, 0].map((shift) => {
      network.weights[i] = weight + shift;
      network.forward();
      return rows.reduce((sum, row) => sum + network.values[row + network.firstOutput], 0);
    });
    expect(network.gradient[i]).toBeCloseTo((above - below) / 0.02, 3);
  }
});

const shape = (variance: number) => tabulate(2, (i, j) => variance * (i === j ? 1 : 0.5));

test.each([
  ["one mode", [{ centre: [0, 0], covariance: shape(0.4) }]],
  [
    "jumps",
    [
      { centre: [0, 0.2], covariance: shape(0.3) },
      { centre: [0.8, -0.3], covariance: shape(0.1) },
    ],
  ],
])("proposals from a nonsense surrogate sample a bounded normal exactly, with %s", (_, modes) => {
  const axes = axesOf([flat("x", -0.5, 1.5), flat("y", -1, 1)]);
  const guide = { surrogate: nonsense, step: 1, reach: 8 };
  const fromSurrogate = surrogateProposers(guide, new Mixture(modes), axes)(random, emptyTally(2));
  const logDensity = ([x, y]: number[]) => -(x * x + y * y) / 2;
  let position = [0, 0];
  const draws = range(40_000).map(() => {
    const proposal = [...position];
    const correction = fromSurrogate(proposal);
    if (Math.log(random()) < logDensity(proposal) - logDensity(position) + correction)
      position = proposal;
    return position;
  });
  axes.forEach(({ lower, upper }, i) => {
    for (const p of [0.1, 0.5, 0.9]) {
      const cut = priorQuantile({ distribution: "normal", mean: 0, sd: 1, lower, upper }, p);
      const below = draws.map((draw) => Number(draw[i] < cut));
      const error = Math.sqrt((p * (1 - p)) / diagnose([below]).bulkEss);
      expect(error).toBeLessThan(0.01);
      expect(Math.abs(mean(below) - p)).toBeLessThan(4 * error);
    }
  });
});

test("a surrogate is given up when its proposals fail, but not while its step is being tuned", () => {
  const after = (step: number, ...accepted: number[]) =>
    hasFailed({ guide: { step, chance: 1 } }, 200, [
      { surrogateMoves: { tried: [200, accepted[0]], accepted } },
    ]);
  expect(after(0.2, 150, 60)).toBe(false);
  expect(after(0.2, 150, 2)).toBe(true);
  expect(after(0.2, 10, 2)).toBe(false);
  expect(after(0.01, 150, 60)).toBe(true);
});

test("residuals that have nothing to do with the likelihood still give the right posterior", async () => {
  const { parameters, logLikelihood } = correlated(3);
  const fits = (points) =>
    points.map((x) => ({
      logLikelihood: logLikelihood(x),
      residuals: [5 * Math.sin(1000 * x[0])],
    }));
  const result = await calibrate({ parameters, fits }, { starts: 0, minBulkEss: 500 });
  expect(result.verdict.converged).toBe(true);
  const variance = mean(result.parameters, ({ draws }) => mean(draws.flat(), (x) => x * x));
  expect(Math.abs(variance - 1)).toBeLessThan(0.2);
});

test("residuals cut the evaluations that 20 correlated parameters take to under a tenth", async () => {
  const withSurrogate = await calibrate(correlated(20), { preciseUntil: 0 });
  const without = await calibrate({ ...correlated(20), fits: undefined });
  expect(withSurrogate.verdict.converged).toBe(true);
  expect(withSurrogate.evaluations).toBeLessThan(without.evaluations / 10);
  const variance = mean(withSurrogate.parameters, ({ draws }) => mean(draws.flat(), (x) => x * x));
  expect(Math.abs(variance - 1)).toBeLessThan(0.1);
});
