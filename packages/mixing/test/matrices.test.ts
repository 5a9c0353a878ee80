import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  assortativeMatrix,
  bandLabels,
  bandOf,
  contactMatrix,
  contactsByBand,
  layeredMixing,
  makeReciprocal,
  meanContacts,
  population,
  rebinMatrix,
  rebinPopulation,
  reciprocityError,
  sumMatrices,
  transposeMatrix,
} from "../src/index.js";

const people = population([0, 20], [100, 300]);
const matrix = contactMatrix(
  [0, 20],
  [
    [6, 3],
    [1, 5],
  ],
);

const close = (rows) => rows.map((row) => row.map((value) => expect.closeTo(value, 9)));
const bands = fc.subarray([1, 5, 12, 15, 20, 33, 50, 65, 80]).map((edges) => [0, ...edges]);
const list = (length, value) => fc.array(value, { minLength: length, maxLength: length });
const anyMatrix = bands.chain((edges) =>
  list(edges.length, list(edges.length, fc.integer({ min: 0, max: 20 }))).map((rows) =>
    contactMatrix(edges, rows),
  ),
);
const anyPeople = list(5, fc.integer({ min: 1, max: 1e6 })).map((counts) =>
  population([0, 10, 30, 60, 80], counts),
);
const seeded = { seed: 1 };

describe("a contact matrix", () => {
  test("is a frozen copy of its input", () => {
    const rows = [[1]];
    const made = contactMatrix([0], rows);
    rows[0][0] = 2;
    expect(made.rows).toEqual([[1]]);
    expect(() => (made.rows[0][0] = 3)).toThrow(TypeError);
  });

  test("has the person with the contacts in its rows", () => {
    expect(contactsByBand(matrix)).toEqual([9, 6]);
    expect(meanContacts(matrix, people)).toBe((100 * 9 + 300 * 6) / 400);
  });

  test.each([
    [
      [0, 20],
      [
        [1, NaN],
        [1, 1],
      ],
      "The contact rate of ages 0-19 with ages 20+ is NaN",
    ],
    [
      [0, 20],
      [
        [1, 1],
        [-1, 1],
      ],
      "ages 20+ with ages 0-19 is -1",
    ],
    [[0, 20], [[1, 1], [1]], "row of ages 20+: found 1"],
    [
      [20, 0],
      [
        [1, 1],
        [1, 1],
      ],
      "0 follows 20",
    ],
    [[], [], "At least one age band"],
  ])("names what is wrong with %j, %j", (edges, rows, message) => {
    expect(() => contactMatrix(edges, rows)).toThrow(message);
  });

  test("is checked even when it comes from JSON", () => {
    expect(() => contactsByBand({ bands: [0], rows: [[null]] })).toThrow("is null");
  });

  test("cannot be added to one in other bands", () => {
    expect(() => sumMatrices([matrix, contactMatrix([0], [[1]])])).toThrow("rebinMatrix");
  });
});

test("bands are named by whole years and hold their lower edge", () => {
  expect(bandLabels([0, 0.5, 1, 2, 5])).toEqual(["[0, 0.5)", "[0.5, 1)", "1", "2-4", "5+"]);
  expect([4, 5, 19.5, 20, NaN].map((age) => bandOf([5, 20], age))).toEqual([-1, 0, 0, 1, -1]);
});

describe("rebinning", () => {
  test("splits a closed band of people by its years", () => {
    expect(rebinPopulation(people, [0, 5]).counts).toEqual([25, 375]);
  });

  test("refuses to split an open band or to lose the young", () => {
    expect(() => rebinPopulation(people, [0, 65])).toThrow("20+, cannot be split at 65");
    expect(() => rebinPopulation(people, [5, 20])).toThrow("starts at age 0");
  });

  test("copies a split band's row and shares its column", () => {
    expect(rebinMatrix(matrix, [0, 5, 20], people).rows).toEqual(
      close([
        [1.5, 4.5, 3],
        [1.5, 4.5, 3],
        [0.25, 0.75, 5],
      ]),
    );
  });

  test("refuses a band with nobody in it", () => {
    expect(() => rebinMatrix(matrix, [0], population([0, 20], [0, 5]))).toThrow("nobody aged 0-19");
  });

  test("conserves contacts and reciprocity between any bands", () => {
    fc.assert(
      fc.property(anyMatrix, bands, anyPeople, (before, edges, everyone) => {
        expect(meanContacts(rebinMatrix(before, edges, everyone), everyone)).toBeCloseTo(
          meanContacts(before, everyone),
          9,
        );
        const balanced = rebinMatrix(makeReciprocal(before, everyone), edges, everyone);
        expect(reciprocityError(balanced, everyone)).toBeLessThan(1e-12);
      }),
      seeded,
    );
  });

  test("to finer bands and back changes nothing", () => {
    fc.assert(
      fc.property(anyMatrix, anyPeople, (before, everyone) => {
        const fine = rebinMatrix(before, [0, 1, 5, 12, 15, 20, 33, 40, 50, 65, 80], everyone);
        expect(rebinMatrix(fine, before.bands, everyone).rows).toEqual(close(before.rows));
      }),
      seeded,
    );
  });
});

describe("reciprocity", () => {
  test("holds when both sides report 300 contacts, and fails for the transpose", () => {
    expect(reciprocityError(matrix, people)).toBe(0);
    expect(reciprocityError(transposeMatrix(matrix), people)).toBeCloseTo(800 / 3100);
  });

  test("is enforced by averaging the two totals", () => {
    expect(
      makeReciprocal(
        contactMatrix(
          [0, 20],
          [
            [6, 9],
            [1, 5],
          ],
        ),
        people,
      ).rows,
    ).toEqual(
      close([
        [6, 6],
        [2, 5],
      ]),
    );
  });
});

describe("assortative mixing", () => {
  test("keeps a share within the band and spreads the rest by population", () => {
    expect(assortativeMatrix(people, { assortativeness: 0.2 }).rows).toEqual(
      close([
        [0.4, 0.6],
        [0.2, 0.8],
      ]),
    );
  });

  test("gives each band its own contact rate and stays reciprocal", () => {
    const mixed = assortativeMatrix(people, { assortativeness: 0.3, contacts: [15, 8] });
    expect([contactsByBand(mixed)]).toEqual(close([[15, 8]]));
    expect(reciprocityError(mixed, people)).toBeLessThan(1e-14);
  });

  test("refuses a share above 1", () => {
    expect(() => assortativeMatrix(people, { assortativeness: 30 })).toThrow("from 0 to 1");
  });
});

describe("layers", () => {
  const series = { days: [10, 20], values: [1, 0] };
  const mixing = layeredMixing({
    home: { matrix },
    work: { matrix, weight: series },
    market: { matrix, weight: { ...series, interpolation: "step" } },
    travel: { matrix, weight: (day) => day / 100 },
  });

  test("interpolate within a series and hold its ends", () => {
    expect([0, 10, 15, 20, 99].map((day) => mixing.weightAt("work", day))).toEqual([
      1, 1, 0.5, 0, 0,
    ]);
    expect([19.9, 20].map((day) => mixing.weightAt("market", day))).toEqual([1, 0]);
  });

  test("sum to one matrix whose mean is the sum of the settings' means", () => {
    expect(mixing.matrixAt(15).rows[0][0]).toBeCloseTo(6 * (1 + 0.5 + 1 + 0.15));
    const { bySetting, total } = mixing.meanContacts(people, [15]);
    expect(bySetting.work).toEqual([6.75 / 2]);
    expect(total[0]).toBeCloseTo(meanContacts(mixing.matrixAt(15), people));
  });

  test("name the setting and day of a bad weight", () => {
    expect(() => mixing.matrixAt(-1)).toThrow("The weight of travel on day -1 is -0.01");
    expect(() =>
      layeredMixing({ work: { matrix, weight: { days: [2, 1], values: [1, 1] } } }),
    ).toThrow("days of work");
  });
});
