import { join } from "node:path";
import { readTable } from "@epistrata/inputs";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { fitIfr, readIfrStudy, simpleIfrs } from "../../src/ifr/index.js";

const shared = process.env.EPISTRATA_SHARED ?? "";
const study = (name) => readIfrStudy(join(shared, "data/ifr", name));

async function published(file, name) {
  const schema = z
    .object({ study: z.string(), survey_midpoint: z.string().optional() })
    .catchall(z.number().nullable());
  const { rows } = await readTable(join(shared, "published/ifr", file), schema);
  return rows.filter((row) => row.study === name);
}

describe.skipIf(!shared)("Imperial College Report 34", () => {
  test.each(["brazil", "denmark", "england", "netherlands", "new_york", "spain"])(
    "the crude IFRs of %s match to the printed digits, overall and by age",
    async (name) => {
      const simple = simpleIfrs(await study(name));
      const rows = [
        ...(await published("table4_overall_ifr.csv", name)),
        ...(await published("table6_age_ifr.csv", name)),
      ];
      const ours = [simple, ...simple.byAge].map(({ crude }) =>
        Number((100 * Number(crude?.q50)).toFixed(2)),
      );
      expect(ours).toEqual(rows.map((row) => row.crude_pct));
    },
  );

  test(
    "Denmark's regional specificity and IFR with seroreversion are within 0.05 points",
    { timeout: 300_000 },
    async () => {
      const { summary } = await fitIfr(await study("denmark"), { seroreversion: "integral" });
      const [[ifr], [assay]] = await Promise.all(
        ["table4_overall_ifr.csv", "table7_assay.csv"].map((file) => published(file, "denmark")),
      );
      expect(summary.convergence.converged).toBe(true);
      expect(Math.abs(100 * summary.overall.q50 - Number(ifr.ifr_attack_serorev_pct))).toBeLessThan(
        0.05,
      );
      expect(
        Math.abs(100 * Number(summary.regional?.specificity.q50) - Number(assay.regional_spec_pct)),
      ).toBeLessThan(0.05);
    },
  );
});
