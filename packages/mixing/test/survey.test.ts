import { deviation, mean, sum } from "d3-array";
import { describe, expect, test } from "vitest";
import {
  bootstrapMatrices,
  contactMatrix,
  matrixInterval,
  population,
  poststratify,
  surveyMatrices,
  tallySurvey,
} from "../src/index.js";

const home = (age) => ({ age, setting: "home" });
const work = (age) => ({ age, setting: "work" });
const diaries = [
  { age: 8, contacts: [home(40), home(5), home(null)] },
  { age: 12, contacts: [] },
  { age: { min: 30, max: 39 }, contacts: [home(8), work({ min: 15, max: 34 })] },
  { age: null, contacts: [home(1), home(2)] },
];
const bands = [0, 20];
const matrices = (options) => surveyMatrices(tallySurvey(diaries, { bands, ...options }));

/** The Park-Miller generator. */
function seeded(state = 12345) {
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

describe("survey matrices", () => {
  test("divide by every participant, with or without contacts", () => {
    const { participants, bySetting, all } = matrices();
    expect(participants).toEqual([2, 1]);
    expect(bySetting.home.rows).toEqual([
      [0.5, 0.5],
      [1, 0],
    ]);
    expect(all.rows).toEqual([
      [0.5, 0.5],
      [1, 1],
    ]);
  });

  test.each([
    ["drop-contact", { participants: 1, theirContacts: 2, contacts: 1 }, [0.5, 0.5]],
    ["drop-participant", { participants: 2, theirContacts: 5, contacts: 0 }, [0, 0]],
    ["spread", { participants: 1, theirContacts: 2, contacts: 0 }, [0.75, 0.75]],
  ])("account for every contact under %s", (unknownAge, dropped, row) => {
    expect(tallySurvey(diaries, { bands, unknownAge }).dropped).toEqual(dropped);
    expect(matrices({ unknownAge }).all.rows[0]).toEqual(row);
  });

  test("can share a range of 15-34 as 5 years to 15", () => {
    expect(matrices({ ageRange: "spread" }).bySetting.work.rows[1]).toEqual([0.25, 0.75]);
  });

  test("count those below the first band as dropped", () => {
    expect(tallySurvey(diaries, { bands: [10, 20] }).dropped).toEqual({
      participants: 2,
      theirContacts: 5,
      contacts: 1,
    });
  });

  test("treat a weight of 3 like three copies", () => {
    const weighted = tallySurvey([{ ...diaries[0], weight: 3 }, diaries[1]], { bands: [0] });
    expect(surveyMatrices(weighted).all.rows).toEqual([[1.5]]);
  });

  test("refuse an empty band, a stray setting and impossible numbers", () => {
    expect(() => matrices({ bands: [0, 20, 60] })).toThrow("No participant is aged 60+");
    expect(() => matrices({ settings: ["home"] })).toThrow('setting is "work"');
    expect(() => tallySurvey([{ age: -1, contacts: [] }], { bands })).toThrow("age is -1");
    expect(() => tallySurvey([{ age: 1, weight: 0, contacts: [] }], { bands })).toThrow(
      "weight is 0",
    );
  });
});

test("post-stratification gives weekdays five sevenths of the weight", () => {
  const weights = poststratify(["weekday", "weekend", "weekend", null], { weekday: 5, weekend: 2 });
  expect(weights).toEqual([15 / 7, 3 / 7, 3 / 7, 1].map((weight) => expect.closeTo(weight, 12)));
});

describe("the bootstrap", () => {
  // Half of each band has two contacts and half has none: mean 1, standard deviation 1.
  const many = Array.from({ length: 400 }, (_, index) => ({
    age: index < 200 ? 5 : 40,
    contacts: index % 2 ? [home(5), home(5)] : [],
  }));
  const tally = tallySurvey(many, { bands });

  test("follows the population's ages, with the standard error that they imply", () => {
    const replicates = bootstrapMatrices(tally, {
      random: seeded(),
      population: population(bands, [1, 3]),
    });
    expect(replicates.every(({ participants }) => sum(participants) === 400)).toBe(true);
    expect(mean(replicates, ({ participants }) => participants[0])).toBeCloseTo(100, -0.3);
    expect(mean(replicates, ({ all }) => all.rows[0][0])).toBeCloseTo(1, 1.7);
    expect(deviation(replicates, ({ all }) => all.rows[0][0])).toBeCloseTo(1 / Math.sqrt(100), 1.7);
    expect(deviation(replicates, ({ all }) => all.rows[1][0])).toBeCloseTo(1 / Math.sqrt(300), 2);
  });

  test("draws again when a band is left empty", () => {
    const replicates = bootstrapMatrices(tallySurvey(diaries, { bands }), {
      random: seeded(),
      replicates: 100,
    });
    expect(Math.min(...replicates.flatMap(({ participants }) => participants))).toBe(1);
  });

  test("gives up on a band too rare to draw", () => {
    const options = { random: seeded(), population: population(bands, [1e12, 1]) };
    expect(() => bootstrapMatrices(tallySurvey(diaries, { bands }), options)).toThrow(
      "the rarest is 20+",
    );
  });

  test("is summarised by percentiles", () => {
    const { mean, lower, upper } = matrixInterval(
      Array.from({ length: 201 }, (_, value) => contactMatrix([0], [[value]])),
    );
    expect([lower, mean, upper].map(({ rows }) => rows[0][0])).toEqual(
      [5, 100, 195].map((value) => expect.closeTo(value, 9)),
    );
  });
});
