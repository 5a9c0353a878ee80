import fc from "fast-check";
import { expect, test } from "vitest";
import {
  didYouMean,
  findCountry,
  lookUpCountry,
  parseAgeBand,
  toDay,
  toIsoDate,
} from "../src/index.js";
import { ALIASES } from "../src/places/aliases.js";
import { refusal } from "./files.js";

test("days count from an origin, across leap days", () => {
  expect(toDay("2020-03-01", "2019-12-31")).toBe(61);
  expect(toIsoDate(1096, "2019-12-31")).toBe("2022-12-31");
  fc.assert(
    fc.property(fc.integer({ min: -1e5, max: 1e5 }), (day) => toDay(toIsoDate(day)) === day),
    { seed: 1 },
  );
});

test("what is not a date is refused", () => {
  expect(() => toDay("2021-02-29")).toThrow("not a date");
  expect(() => toIsoDate(NaN)).toThrow(RangeError);
});

test.each([
  ["NA", "NAM"],
  ["AND", "AND"],
  ["fra", "FRA"],
  [4, "AFG"],
  ["Viet Nam", "VNM"],
  ["Türkiye", "TUR"],
  ["cote divoire", "CIV"],
  ["Bosnia & Herzegovina", "BIH"],
  ["St. Lucia", "LCA"],
  ["The Bahamas", "BHS"],
  ["Congo", "COG"],
  ["Democratic Republic of Congo", "COD"],
  ["Republic of Korea", "KOR"],
  ["UK", "GBR"],
])("%s is %s", (name, iso3) => {
  expect(findCountry(name).iso3).toBe(iso3);
});

test("no alias is claimed by two countries", () => {
  for (const [iso3, names] of Object.entries(ALIASES)) {
    expect(names.map((name) => lookUpCountry(name)?.iso3)).toEqual(names.map(() => iso3));
  }
});

test.each(["World", "Africa", "OWID_AFR", "903", "", "constructor"])("%j is no country", (name) => {
  expect(lookUpCountry(name)).toBeUndefined();
});

test("an unknown country or word gets a suggestion only if one is close", async () => {
  expect((await refusal(() => findCountry("Phillipines"))).message).toBe(
    '"Phillipines" is not a known country. Did you mean Philippines (PHL)?',
  );
  expect(didYouMean("sede", ["seed", "size"])).toBe('Did you mean "seed"?');
  expect(didYouMean("banana", ["seed", "size"])).toBe("");
});

test.each([
  ["0-4", 0, 5],
  ["5 to 9 years", 5, 10],
  ["[15,25)", 15, 25],
  ["[70,Inf)", 70, Infinity],
  ["75+", 75, Infinity],
  ["80 and over", 80, Infinity],
  ["<1", 0, 1],
  ["7", 7, 8],
  ["Oct-14", 10, 15],
])("the age band %s runs from %d until %d", (label, from, until) => {
  expect(parseAgeBand(label)).toEqual({ from, until });
});
