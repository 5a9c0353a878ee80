import { expect, test } from "vitest";
import { compile, model, nextGeneration, table } from "../src/index.js";
import { range, sir } from "./helpers.js";
import { stagedInputs, stagedModel } from "./models/staged.js";
import { variantsInputs, variantsModel } from "./models/variants.js";

test("R0 of SIR is beta times the infectious period, however many start infected", () => {
  const { r0, labels } = nextGeneration(sir)({
    beta: 0.3,
    period: 5,
    susceptible: 900,
    seeds: 100,
  });
  expect(r0).toBeCloseTo(1.5, 12);
  expect(labels).toEqual(["I"]);
});

test("deaths shorten the infectious period and claim some of the exposed", () => {
  const seirs = model("S", "E", "I", "R")
    .initial("S", 1000)
    .infection("infection", { from: "S", to: "E", rate: 0.9, infectious: ["I"] })
    .transition("onset", { from: "E", to: "I", rate: 0.4 })
    .transition("recovery", { from: "I", to: "R", rate: 0.2 })
    .transition("waning", { from: "R", to: "S", rate: 0.01 })
    .death("death", { rate: 0.1 });
  expect(nextGeneration(seirs)({}).r0).toBeCloseTo((0.4 / 0.5) * (0.9 / 0.3), 12);
});

test("relapse counts towards R0, even from a compartment that can be reinfected", () => {
  const relapsing = model("S", "I", "R")
    .initial("S", 1000)
    .infection("infection", { from: ["S", "R"], to: "I", rate: 0.3, infectious: ["I"] })
    .transition("recovery", { from: "I", to: "R", rate: 0.2 })
    .transition("relapse", { from: "R", to: "I", rate: 0.01 })
    .death("death", { from: "R", rate: 0.01 });
  expect(nextGeneration(relapsing)({}).r0).toBeCloseTo(2 * 1.5, 12);
});

test("an entry is the infections in its row's band from one case in its column's", () => {
  const { beta, susceptibility, contacts, population } = stagedInputs;
  const { matrix, labels } = nextGeneration(stagedModel)({ ...stagedInputs, seeds: 0 });
  expect(labels[1]).toBe("I1[10]");
  for (const a of range(7)) {
    for (const b of range(7)) {
      expect(matrix[a][b]).toBeCloseTo(
        (beta * susceptibility[a] * contacts[a][b] * population[a]) / population[b] / 0.3,
        12,
      );
    }
  }
});

test("R0 of a host and vector cycle is the geometric mean of its two legs", () => {
  const malaria = model("S", "I")
    .stratify("host", ["human", "mosquito"])
    .initial("S", table(["host"], [100, 5000]))
    .infection("bite", {
      from: "S",
      to: "I",
      rate: 1,
      infectious: ["I"],
      mixing: {
        by: "host",
        contacts: table(
          ["host", "host"],
          [
            [0, 2],
            [0.09, 0],
          ],
        ),
      },
    })
    .transition("clearance", { from: "I", to: "S", rate: table(["host"], [0.05, 0.1]) });
  expect(nextGeneration(malaria)({}).r0).toBeCloseTo(6, 10);
});

test("an epidemic grows just above R0 = 1 and fades just below", () => {
  const critical = stagedInputs.beta / nextGeneration(stagedModel)(stagedInputs).r0;
  const solver = compile(stagedModel.output("I", { stock: "I" }), { days: 400 });
  const trend = (factor: number) => {
    const { I } = solver.run({ ...stagedInputs, seeds: 1e-6, beta: factor * critical });
    return I[400] / I[300];
  };
  expect(trend(1.001)).toBeGreaterThan(1);
  expect(trend(0.999)).toBeLessThan(1);
});

test("each strain has its own R0, which follows the series", () => {
  const inputs = {
    ...variantsInputs(5, 1),
    schoolWeight: 1,
    workWeight: 1,
    otherWeight: 1,
    walk: [1, 2, 3],
  };
  const r0 = (strain?: string, day?: number) =>
    nextGeneration(variantsModel(), { strain, days: 1 })(inputs, day).r0;
  expect(r0("second") / r0("first")).toBeCloseTo((1.5 * (4.5 + 4.41 / 4)) / (4.5 + 6.65 / 4), 10);
  expect(r0()).toBeCloseTo(r0("third"), 10);
  expect(r0("first", 0.75) / r0("first")).toBeCloseTo(2.5, 10);
});

test("R0 is refused when it does not exist", () => {
  const si = model("S", "I").initial("S", 1);
  expect(() => nextGeneration(si)).toThrow("no infection");
  const endless = si.infection("infection", { from: "S", to: "I", rate: 1, infectious: ["I"] });
  expect(() => nextGeneration(endless)({})).toThrow("never recover or die");
  const spillover = endless.transition("spillover", { from: "S", to: "I", rate: 0.1 });
  expect(() => nextGeneration(spillover)).toThrow("without an infection");
  expect(() => nextGeneration(endless, { strain: "x" })).toThrow('Unknown strain "x"');
});
