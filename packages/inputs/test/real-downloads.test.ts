import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { readSource, readTable, type SourceSettings } from "../src/index.js";
import { kindsOf, totalOf, valuesOf } from "./files.js";

const shared = process.env.EPISTRATA_SHARED;
const sample = (name: string) => join(shared ?? "", "data/raw-formats", name);
const read = (names: string | string[], country: string, settings?: SourceSettings) =>
  readSource([names].flat().map(sample), country, settings);
const on = <Value>(series: readonly { date: string; value: Value }[] | undefined, day: string) =>
  series?.find(({ date }) => date === day)?.value;
const blanks = (series: readonly { value: unknown }[] | undefined) =>
  valuesOf(series).filter((value) => value === null).length;

describe.skipIf(!shared)("real downloads", () => {
  test.each([
    ["owid-2020-05.csv", "ESP"],
    ["owid-2022-11-daily.csv", "GHA"],
    ["owid-2024-weekly.csv", "ALB"],
    ["who-2021-01-daily.csv", "FR"],
    ["who-2021-01-daily.csv", "NA"],
    ["who-2021-01-daily.csv", "PS"],
    ["who-2025-06-weekly.csv", "CI"],
    ["who-2024-08-semicolon.csv", "FR"],
  ])(
    "deaths in %s for %s add up to the publisher's last total, and none is negative",
    async (name, code) => {
      const { rows } = await readTable(
        sample(name),
        z.object({ code: z.string(), total: z.number().nullable() }),
        {
          aliases: {
            code: ["iso_code", "Country_code"],
            total: ["total_deaths", "Cumulative_deaths"],
          },
          where: (text) => text("code") === code,
        },
      );
      const { deaths } = (await read(name, code)).series;
      expect(totalOf(deaths)).toBeCloseTo(Number(rows.at(-1)?.total), 6);
      expect(Math.min(...valuesOf(deaths).map(Number))).toBeGreaterThanOrEqual(0);
    },
  );

  test("OWID's Sundays are found to be weekly, and its sparse daily reports are not", async () => {
    const { series } = await read("owid-2024-weekly.csv", "ALB");
    const week = [11, 12, 13, 14, 15, 16, 17].map((day) => on(series.deaths, `2021-01-${day}`));
    expect(new Set(week).size).toBe(1);
    expect(week[0]).toBeGreaterThan(1);
    for (const country of ["GHA", "SEN"])
      expect(kindsOf(await read("owid-2022-11-daily.csv", country))).toEqual(["unreported-days"]);
  });

  test("WHO's negative days are each reported", async () => {
    const { repairs } = await read("who-2021-01-daily.csv", "France");
    const dates = repairs
      .filter(({ kind }) => kind === "negative-correction")
      .flatMap((repair) => repair.dates);
    expect(dates).toEqual(["2020-07-22", "2020-09-04", "2020-09-05"]);
  });

  test("WHO's file is the same with semicolons and after a spreadsheet saved it", async () => {
    const { series } = await read("who-2024-08-semicolon.csv", "Namibia");
    const resaved = await read("who-2024-08-resaved.csv", "Namibia");
    // The first is the release of a week later.
    expect(resaved.series.deaths).toEqual(series.deaths?.slice(0, -7));
    expect(series.deaths?.[6].date).toBe("2020-01-05");
  });

  test("Gibraltar's coverage stops at 100", async () => {
    const { series } = await read("owid-grapher-fully-vaccinated.csv", "GIB");
    expect(Math.max(...valuesOf(series.vaccinated).map(Number))).toBe(100);
  });

  test("Google's yearly files for France give the ratios that Ragonnet and others derived", async () => {
    const { series } = await read(
      [2022, 2020, 2021].map((year) => `google/${year}_FR_Region_Mobility_Report.csv`),
      "FRA",
    );
    const theirs = await readTable(
      sample("../school-closure/mobility/mobility.parquet"),
      z.object({ iso3: z.string(), date: z.iso.date(), workplaces: z.number() }),
      { where: (text) => text("iso3") === "FRA" },
    );
    expect(series.work).toEqual(
      theirs.rows.map(({ date, workplaces }) => ({ date, value: expect.closeTo(workplaces, 9) })),
    );
  });

  test("Managua's metropolitan rows are not Nicaragua's, and Namibia's blanks stay blank", async () => {
    const nicaragua = await read("google/2020_NI_Region_Mobility_Report.csv", "NIC");
    expect(kindsOf(nicaragua)).toEqual(["regional-rows"]);
    expect(nicaragua.series.work).toHaveLength(321);
    const { series } = await read("google/2020_NA_Region_Mobility_Report.csv", "NAM");
    expect([blanks(series.work), blanks(series.other)]).toEqual([0, 25]);
  });

  test("UNESCO's sparse rows agree with its daily ones on their own dates, and fill the days between", async () => {
    const daily = (await read("unesco-2021-02-daily.csv", "FRA")).series.schoolStatus;
    const sparse = await read("unesco-2022-01-irregular.csv", "FRA");
    for (const date of ["2020-02-17", "2020-03-16", "2020-09-14"])
      expect(on(sparse.series.schoolStatus, date)).toBe(on(daily, date));
    expect(on(sparse.series.schoolStatus, "2020-04-01")).toBe("closed");
    expect(sparse.repairs[0].message).toContain("35 days apart");
  });

  test("UNESCO's totals are found under their preamble", async () => {
    expect((await read("unesco-2021-10-duration.csv", "FRA")).schools).toMatchObject({
      weeksClosed: 7,
      weeksPartial: 5,
    });
  });

  test("OxCGRT has schools closed in the lockdowns of spring 2020", async () => {
    const around = async (name: string, country: string, settings?: SourceSettings) => {
      const { schoolStatus } = (await read(name, country, settings)).series;
      return [on(schoolStatus, "2020-03-01"), on(schoolStatus, "2020-03-30")];
    };
    expect(await around("oxcgrt-c1-wide.csv", "BOL")).toEqual(["open", "closed"]);
    expect(await around("oxcgrt-v1-long.csv", "GBR")).toEqual(["open", "closed"]);
    expect(await around("oxcgrt-v1-long.csv", "GBR", { region: "England" })).toEqual([
      "open",
      "closed",
    ]);
  });

  test("France has 65 million people, and conmat's matrices are the right way round ", async () => {
    const settings = ["home", "school", "work", "other"];
    const data = await read(
      ["wpp2019-age5-resaved.csv", ...[...settings, "all"].map((name) => `conmat/FRA/${name}.csv`)],
      "FRA",
    );
    expect(Number(data.population?.people.reduce((a, b) => a + b)) / 1e6).toBeCloseTo(65, 1);
    expect(data.population?.ageBands.at(-1)).toBe(100);
    expect(kindsOf(data)).toEqual(["nearest-year"]);
    expect(Object.keys(data.contacts?.settings ?? {})).toEqual([...settings, "all"]);
  });

  test("SeroTracker's recoded risk of bias has 2 as the lowest", async () => {
    const risks = await Promise.all(
      ["FRA", "AUT"].map(
        async (country) =>
          (await read("serotracker-study-selection.csv", country)).survey?.riskOfBias,
      ),
    );
    expect(risks).toEqual(["low", "high"]);
  });
});
