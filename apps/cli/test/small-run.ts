import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "./epistrata.js";

/** Where the example's default run goes, below --out. */
export const RUN = "EXAMPLE/appendix-base";

/** Writes a config, as JSON. */
export function configFile(settings: object) {
  const file = join(scratch(), "config.json");
  writeFileSync(file, JSON.stringify(settings));
  return file;
}

/** Arguments for the example's first wave alone, on a budget too small to converge. */
export function smallRun(maxEvaluations = 2000, settings = {}) {
  const calibration = { maxEvaluations, minBulkEss: 5000, draws: 40 };
  const config = configFile({
    endDate: "2020-08-31",
    strains: { delta: null },
    calibration,
    ...settings,
  });
  return ["--config", config];
}

export const text = (...path: string[]) => readFileSync(join(...path), "utf8");
export const json = (...path: string[]) => JSON.parse(text(...path));
