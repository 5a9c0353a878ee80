import { sum } from "d3-array";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as outputs from "../src/index.js";

const { delayKernel, exponentialDelay, gammaDelay, logNormalDelay, weibullDelay } = outputs;
const between = (min, max) => fc.double({ min, max, noNaN: true });
const gammas = fc.record({ mean: between(1, 40), shape: between(0.5, 60) });
const RUNS = { seed: 1, numRuns: 40 };
const meanOf = (kernel) => sum(kernel, (weight: number, day) => weight * day);

// Expected values come from R's pgamma, pweibull, plnorm and integrate.
describe("delays", () => {
  test("centred gamma weights equal R's, far into both tails", () => {
    const kernel = delayKernel(gammaDelay({ shape: 10, mean: 15.93 }));
    expect(kernel[0] / 7.40989236939167e-10).toBeCloseTo(1, 10);
    expect(kernel[15] / 8.14067721808517e-2).toBeCloseTo(1, 10);
    expect(kernel[60] / 1.20238274892159e-8).toBeCloseTo(1, 6);
  });

  test("Weibull and log-normal distribution functions equal R's", () => {
    expect(weibullDelay({ shape: 3.67, scale: 130.4 }).cdf(100)).toBeCloseTo(0.314435310363729, 12);
    const delay = logNormalDelay({ mean: 5.5, sd: 2.5 });
    expect(delay.cdf(2)).toBeCloseTo(0.017107155445612, 12);
    expect(delay.survival(14)).toBeCloseTo(1 - 0.991167524334717, 12);
  });

  test("a gamma whose sd equals its mean is exponential", () => {
    expect(gammaDelay({ mean: 4, sd: 4 }).cdf(3)).toBeCloseTo(
      exponentialDelay({ mean: 4 }).cdf(3),
      14,
    );
  });

  test.each([0, -1, NaN, Infinity])("a mean of %s is refused", (mean) => {
    expect(() => gammaDelay({ mean, shape: 2 })).toThrow(
      /mean of a gamma delay must be a positive/,
    );
  });
});

describe("kernels", () => {
  test("the weights of either method add up to 1", () => {
    fc.assert(
      fc.property(gammas, fc.constantFrom("centred", "interval"), (gamma, method) => {
        expect(sum(delayKernel(gammaDelay(gamma), { method }))).toBeCloseTo(1, 12);
      }),
      RUNS,
    );
  });

  test("centred weights keep the mean, and interval weights lose half a day", () => {
    const delay = gammaDelay({ shape: 10, mean: 15.93 });
    expect(meanOf(delayKernel(delay))).toBeCloseTo(15.93, 8);
    expect(meanOf(delayKernel(delay, { method: "interval" }))).toBeCloseTo(15.43, 8);
  });

  test("a kernel ends on the first day that leaves less than the tail", () => {
    // exp(-4) > 0.01 > exp(-5)
    const delay = exponentialDelay({ mean: 1 });
    expect(delayKernel(delay, { method: "interval", tail: 0.01 })).toHaveLength(5);
  });

  test("maxDays shortens a kernel and changes no weight", () => {
    const delay = gammaDelay({ shape: 2, mean: 9 });
    expect(delayKernel(delay, { maxDays: 6 })).toEqual(delayKernel(delay).slice(0, 6));
  });

  test("a delay that never ends is refused", () => {
    expect(() => delayKernel({ cdf: () => 0, survival: () => 1 })).toThrow(/set maxDays/);
  });

  test("occupancy is the survival of the stay", () => {
    const kernel = outputs.occupancyKernel(gammaDelay({ shape: 5, mean: 9 }));
    expect(kernel[0]).toBe(1);
    expect(kernel[9]).toBeCloseTo(0.44049328506521246, 12);
    expect(kernel[30]).toBeCloseTo(0.00023938258292644, 12);
  });

  test("the quick gamma kernel is within a relative 1e-6 of the exact one", () => {
    fc.assert(
      fc.property(gammas, (gamma) => {
        const exact = delayKernel(gammaDelay(gamma), { method: "interval", maxDays: 150 });
        const quick = outputs.fillGammaKernel(gamma, new Float64Array(150));
        const errors = exact.map((weight, day) => Math.abs(quick[day] / weight - 1));
        expect(Math.max(...errors)).toBeLessThan(1e-6);
      }),
      { ...RUNS, numRuns: 200 },
    );
  });
});

describe("serology", () => {
  const conversion = exponentialDelay({ mean: 18.3 });

  test("without reversion, seropositivity is the chance of having converted", () => {
    const kernel = outputs.seropositivityKernel({ conversion, days: 30 });
    expect(kernel[9]).toBeCloseTo(1 - Math.exp(-10 / 18.3), 14);
  });

  test("with reversion, it is the integral over the time of conversion", () => {
    const reversion = weibullDelay({ shape: 3.67, scale: 130.4 });
    const kernel = outputs.seropositivityKernel({ conversion, reversion, days: 150 });
    expect(kernel[9]).toBeCloseTo(0.420988667255261, 4);
    expect(kernel[59]).toBeCloseTo(0.937650637515142, 4);
    expect(kernel[149]).toBeCloseTo(0.356967579861929, 4);
  });

  test("the Rogan-Gladen correction undoes the errors of a test", () => {
    const assay = { sensitivity: 0.8, specificity: 0.95 };
    expect(outputs.apparentPrevalence(0.1, assay)).toBeCloseTo(0.125, 14);
    expect(outputs.correctedPrevalence(0.125, assay)).toBeCloseTo(0.1, 14);
    expect(outputs.correctedPrevalence(0.01, assay)).toBeLessThan(0);
  });

  test("a test no better than a coin cannot be corrected", () => {
    const coin = { sensitivity: 0.5, specificity: 0.5 };
    expect(() => outputs.correctedPrevalence(0.1, coin)).toThrow(/more than 1/);
  });
});
