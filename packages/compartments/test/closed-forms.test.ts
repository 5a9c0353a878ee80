import { describe, expect, test } from "vitest";
import {
  byStratum,
  compile,
  greatest,
  least,
  model,
  over,
  people,
  table,
  times,
} from "../src/index.js";
import { factorial, METHODS, names, range, sir, total } from "./helpers.js";

describe.each(METHODS)("%s", (_, options) => {
  test("an SIR epidemic with R0 = 2 infects 79.68% of people", () => {
    const { R } = compile(sir, { days: 400, ...options }).run({
      beta: 0.4,
      period: 5,
      susceptible: 1e9,
      seeds: 1,
    });
    expect(R[400] / 1e9).toBeCloseTo(0.7968121, 6);
  });

  test("an SIR epidemic keeps I + S - log(S) N / R0 constant", () => {
    const { S, I } = compile(sir, { days: 60, ...options }).run({
      beta: 0.6,
      period: 5,
      susceptible: 990,
      seeds: 10,
    });
    const invariant = (day: number) => I[day] + S[day] - (Math.log(S[day]) * 1000) / 3;
    for (const day of range(61)) expect(invariant(day)).toBeCloseTo(invariant(0), 5);
  });

  test("16 age bands end at the sizes that solve their final-size equations", () => {
    const bands = range(16);
    const sizes = bands.map((band) => 1e6 * (20 - band));
    const contacts = bands.map((a) =>
      bands.map((b) => (3 + (a % 3)) / (1 + Math.abs(a - b)) + b / 40),
    );
    const susceptibility = bands.map((band) => 0.4 + band / 16);
    const seir = model("S", "E", "I", "R")
      .chain("I", 2)
      .stratify("age", names(16))
      .initial("S", table(["age"], sizes))
      .initial("E", 0.01)
      .infection("infection", {
        from: "S",
        to: "E",
        rate: times(0.03, table(["age"], susceptibility)),
        infectious: ["I"],
        mixing: { by: "age", contacts: table(["age", "age"], contacts) },
      })
      .transition("onset", { from: "E", to: "I", rate: 0.5 })
      .transition("recovery", { from: "I", to: "R", rate: 0.25 })
      .output("recovered", { stock: "R", by: ["age"] });
    let attack = bands.map(() => 0.5);
    for (let round = 0; round < 200; round++) {
      attack = bands.map(
        (a) =>
          -Math.expm1(
            -0.12 * susceptibility[a] * total(bands.map((b) => contacts[a][b] * attack[b])),
          ),
      );
    }
    const { recovered } = compile(seir, { days: 300, ...options }).run({});
    for (const band of bands)
      expect(recovered[band][300] / sizes[band]).toBeCloseTo(attack[band], 6);
  });

  test("time in a chain of 4 is Erlang distributed, and competing exits share it", () => {
    const ward = model("ill", "well", "dead")
      .chain("ill", 4)
      .initial("ill", 1)
      .transition("recovery", { from: "ill", to: "well", rate: 0.9 / 8 })
      .transition("dying", { from: "ill", to: "dead", rate: 0.1 / 8 })
      .output("ill", { stock: "ill" })
      .output("deaths", { flow: "dying", measure: "cumulative" })
      .output("leaving", { flow: ["recovery", "dying"], measure: "rate" });
    const { ill, deaths, leaving } = compile(ward, { days: 30, ...options }).run({});
    for (const day of range(31)) {
      const poisson = (count: number) =>
        (Math.exp(-day / 2) * (day / 2) ** count) / factorial(count);
      const survival = total(range(4).map(poisson));
      expect(ill[day]).toBeCloseTo(survival, 7);
      expect(deaths[day]).toBeCloseTo(0.1 * (1 - survival), 7);
      expect(leaving[day]).toBeCloseTo(poisson(3) / 2, 7);
    }
  });

  test("a cohort ages through bands as a Poisson process, and dies from every one", () => {
    const cohort = model("alive")
      .stratify("age", names(12))
      .initial("alive", 1, { age: "0" })
      .ageing("ageing", { by: "age", rate: 0.2 })
      .death("dying", { rate: 0.05 })
      .output("alive", { stock: "alive", by: ["age"] });
    const { alive } = compile(cohort, { days: 10, ...options }).run({});
    for (const band of range(11)) {
      expect(alive[band][10]).toBeCloseTo((Math.exp(-2.5) * 2 ** band) / factorial(band), 8);
    }
  });

  test("births that follow the population give logistic growth", () => {
    const colony = model("N")
      .initial("N", 10)
      .importation("births", { to: "N", rate: times(0.3, people()) })
      .death("crowding", { rate: over(times(0.3, people({ compartments: ["N"] })), 1000) })
      .output("N", { stock: "N" });
    const { N } = compile(colony, { days: 30, ...options }).run({});
    for (const day of range(31))
      expect(N[day]).toBeCloseTo(1000 / (1 + 99 * Math.exp(-0.3 * day)), 4);
  });

  test("a linear series is integrated as trapezia and a stepwise one as rectangles", () => {
    const inflow = model("A")
      .series("ramp", { every: 0.5 })
      .series("steps", { every: 2, interpolation: "step" })
      .importation("ramp", { to: "A", rate: "ramp" })
      .importation("steps", { to: "A", rate: least(greatest("steps", 1), 6) })
      .output("ramp", { flow: "ramp" })
      .output("steps", { flow: "steps" });
    const run = compile(inflow, { days: 3, ...options }).run({
      ramp: [0, 4, 0, 0, 2, 2, 6],
      steps: [0, 7, 99],
    });
    [0, 2, 0.5, 3].forEach((people, day) => expect(run.ramp[day]).toBeCloseTo(people, 10));
    [0, 1, 1, 6].forEach((people, day) => expect(run.steps[day]).toBeCloseTo(people, 10));
  });

  test("a split sends the stated shares into a partial stratification", () => {
    const triage = model("E", "I", "R")
      .stratify("severity", ["mild", "severe"], ["I"])
      .initial("E", 100)
      .transition("onset", {
        from: "E",
        to: "I",
        rate: 1,
        split: byStratum("severity", { mild: 0.8, severe: 0.2 }),
      })
      .transition("recovery", { from: "I", to: "R", rate: 1 })
      .adjust("recovery", 0, { severity: "severe" })
      .output("I", { stock: "I", by: ["severity"] })
      .output("R", { stock: "R" });
    const { I, R } = compile(triage, { days: 40, ...options }).run({});
    expect(I[1][40]).toBeCloseTo(20, 7);
    expect(R[40]).toBeCloseTo(80, 7);
  });

  test("a strain reinfects by the row of the past strain and the column of the new", () => {
    const reinfection = model("I", "R")
      .strains(["old", "new"], ["I", "R"])
      .initial("R", 1, { strain: "old" })
      .initial("I", 1, { strain: "new" })
      .infection("reinfection", {
        from: "R",
        to: "I",
        rate: times(
          table(["strain"], [100, 2]),
          table(
            ["strain", "strain"],
            [
              [0, 0.25],
              [7, 0],
            ],
          ),
        ),
        infectious: ["I"],
      })
      .output("I", { stock: "I", by: ["strain"] });
    const { I } = compile(reinfection, { days: 3, ...options }).run({});
    expect(I[0][3]).toBe(0);
    expect(I[1][3]).toBeCloseTo(2 / (1 + Math.exp(-1.5)), 7);
  });

  test("regions that never meet run as separate epidemics", () => {
    const regions = model("S", "I", "R")
      .stratify("region", ["north", "south", "empty"])
      .stratify("sex", ["female", "male"])
      .initial("S", table(["region"], [495, 2000, 0]))
      .initial("I", 5, { region: "north" })
      .infection("infection", {
        from: "S",
        to: "I",
        rate: 0.6,
        infectious: ["I"],
        mixing: { within: "region", by: "sex", assortativity: 0.3 },
      })
      .transition("recovery", { from: "I", to: "R", rate: 0.2 })
      .output("R", { stock: "R", by: ["region"] });
    const { R } = compile(regions, { days: 20, ...options }).run({});
    const alone = compile(sir, { days: 20, ...options }).run({
      beta: 0.6,
      period: 5,
      susceptible: 990,
      seeds: 10,
    });
    expect(R[0][20]).toBeCloseTo(alone.R[20], 5);
    expect([R[1][20], R[2][20]]).toEqual([0, 0]);
  });
});
