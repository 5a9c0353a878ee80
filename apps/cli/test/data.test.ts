import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { epistrata, scratch } from "./epistrata.js";

test("an exported folder checks as its source does, and edits to it are safe", async () => {
  const cwd = scratch();
  const data = (...args) => epistrata(["data", ...args], { cwd });
  expect((await data("export", "--out", "mine")).code).toBe(0);
  const [exported, source] = [
    await data("check", "--data", "mine", "--json"),
    await data("check", "--json"),
  ];
  expect(JSON.parse(exported.stdout)).toEqual(JSON.parse(source.stdout));
  expect(JSON.parse(source.stdout).country.synthetic).toBe(true);

  appendFileSync(join(cwd, "mine/config.yaml"), "deaths: { firstDeathAbove: 1000 }\n");
  const checked = await data("check", "--data", "mine");
  expect(checked).toMatchObject({ code: 1, stdout: expect.stringContaining("no epidemic to fit") });
  const again = await data("export", "--out", "mine");
  expect(again).toMatchObject({ code: 1, stderr: expect.stringContaining("--overwrite") });
});

test("offline, fetch exits with 1 and says how else to supply the data", async () => {
  const { code, stdout, stderr } = await epistrata(["data", "fetch", "FRA"]);
  expect([code, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(/trying again[^]*no connection[^]*FRA\/home\.csv[^]*EPISTRATA_DATA/);
});
