import { createReadStream, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { calibrate } from "@epistrata/inference";
import { filesNotCached } from "@epistrata/inputs";
import { studyManifest } from "@epistrata/inputs/study";
import { describe, expect, onTestFinished, test } from "vitest";
import {
  checkCountry,
  exportCountry,
  fetchStudyData,
  listCountries,
  loadCountry,
  PRESETS,
  presetSettings,
  schoolClosureTarget,
} from "../../src/index.js";
import { prepareCountry } from "../../src/model/prepare/country.js";
import { folder, modelInputs, withConfig } from "./folders.js";

const shared = process.env.EPISTRATA_SHARED ?? "";
const dataDir = join(shared, "data/school-closure");

async function serve(answer) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    answer(request, response);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  return { requests, mirror: `http://127.0.0.1:${server.address().port}`, cacheDir: folder() };
}

test("when a download fails, the message lists what is missing and how to supply it", async () => {
  const location = await serve((_, response) => response.writeHead(404).end());
  await expect(loadCountry({ country: "KEN", ...location })).rejects.toThrow(
    /404[^]*population\.parquet[^]*KEN\/home\.csv[^]*--data DIR[^]*--mirror/,
  );
});

describe.skipIf(!shared)("the study's real files", () => {
  test("give both of Honduras's modes, though the first eight starts reach the same one", async () => {
    const data = await loadCountry({ country: "HND", dataDir });
    const settings = presetSettings("appendix");
    const target = schoolClosureTarget({ data, settings, analysis: "base" });
    const { modes } = await calibrate(target, { chains: 2, iterations: 1 });
    // Omicron arrives a month late in the heavier, and a month early in the other.
    expect(modes.map(({ values }) => Math.sign(values["seedShifts[3]"]))).toEqual([1, -1]);
  });

  test("have the checksums that are shipped", async () => {
    const manifest = await studyManifest();
    expect(manifest).toHaveLength(7 + 4 * 173);
    expect(await filesNotCached(manifest, dataDir)).toEqual([]);
  });

  test("are downloaded as a country needs them, into a folder that works as a copy", async () => {
    const cases = join(shared, "data/surveillance/WHO-COVID-19-global-data.csv");
    const { requests, ...location } = await serve(({ url }, response) =>
      createReadStream(url.startsWith("/who/") ? cases : join(dataDir, url)).pipe(response),
    );
    const downloaded = await loadCountry({ country: "KEN", ...location });
    expect(requests).toHaveLength(6 + 4);
    const fetched = await fetchStudyData(["KEN", "Peru"], location);
    expect(fetched).toMatchObject({ files: 7 + 8 + 1, downloaded: 1 + 4 + 1 });
    expect(await loadCountry({ country: "KEN", dataDir: fetched.folder })).toEqual(downloaded);
  });

  // Dropped backlogs and two surveys; blank days and gaps in mobility; coverage past 100%.
  test.each(["ECU", "ZWE", "QAT"])(
    "give %s the same model under both presets once exported",
    async (country) => {
      const outDir = folder();
      await exportCountry({ country, dataDir, outDir });
      const both = [
        await loadCountry({ country, dataDir }),
        await loadCountry({ dataDir: outDir }),
      ];
      for (const preset of PRESETS) {
        const settings = presetSettings(preset);
        const [original, exported] = both.map((data) =>
          prepareCountry({ data: modelInputs(data), settings }),
        );
        expect(exported).toEqual(original);
      }
    },
  );

  test("have Bolivia's backlog and its one date for both variants reported", async () => {
    const { repairs } = await checkCountry({ country: "BOL", dataDir });
    expect(repairs).toContainEqual(
      expect.objectContaining({
        kind: "backlog",
        dates: ["2020-09-08"],
        message: expect.stringContaining("1,610"),
      }),
    );
    expect(repairs.map(({ kind }) => kind)).toContain("same-emergence");
  });

  test("let each of the study's 74 countries run all three analyses", async () => {
    const analysed = (await listCountries({ dataDir })).filter(({ inStudy }) => inStudy);
    expect(analysed.map(({ analyses }) => analyses.length)).toEqual(Array(74).fill(3));
  });

  test("agree with the publishers' own downloads of France's mobility and contacts", async () => {
    const raw = (path, pattern) =>
      readdirSync(join(shared, "data/raw-formats", path))
        .filter((name) => pattern.test(name))
        .map((name) => join(shared, "data/raw-formats", path, name));
    const inputs = { mobility: raw("google", /FR_Region/), contacts: raw("conmat/FRA", /csv/) };
    const own = await loadCountry(withConfig({ country: "FRA", inputs }, {}, { dataDir }));
    const { mobility, contacts } = await loadCountry({ country: "FRA", dataDir });
    expect(own.contacts).toEqual(contacts);
    expect(own.mobility).toEqual(mobility);
  });
});
