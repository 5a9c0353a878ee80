import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { epistrata, scratch } from "./epistrata.js";

const WHO =
  "Date_reported;Country_code;Country;New_deaths\n05/04/2020;NA;Namibia;14\n12/04/2020;NA;Namibia;\n";

function read(...options: string[]) {
  const cwd = scratch();
  writeFileSync(join(cwd, "who.csv"), WHO);
  return epistrata(["data", "read", "who.csv", ...options], { cwd });
}

test("--json gives the layout, daily series and repairs, which also go to stderr", async () => {
  const { code, stdout, stderr } = await read("--country", "NA", "--date-order", "dmy", "--json");
  const { source, series, repairs } = JSON.parse(stdout);
  expect([code, source]).toEqual([0, "who"]);
  expect(series.deaths.slice(6, 8)).toEqual([
    { date: "2020-04-05", value: 2 },
    { date: "2020-04-06", value: null },
  ]);
  expect(repairs[0]).toMatchObject({ kind: "weekly-reports", size: 14 });
  expect(stderr).toContain("Repaired: who.csv, deaths, 2020-03-30 to 2020-04-05");
});

test("without --json it prints a summary", async () => {
  const { stdout } = await read("--country", "namibia", "--date-order", "dmy");
  expect(stdout).toMatch(/Namibia \(NAM\), read as who[^]*14 in all/);
});

test("ambiguous dates exit with 1 and name the flag that settles them", async () => {
  const { code, stdout, stderr } = await read("--country", "NA");
  expect([code, stdout]).toEqual([1, ""]);
  expect(stderr).toContain("Set --date-order to dmy or mdy");
});

test("leaving out the country is wrong usage", async () => {
  expect((await read()).code).toBe(2);
});
