// Reads generated files in the layout of Google's global mobility report, at a quarter, a half and
// the whole of a size, to show that time is linear and memory flat.
// Usage: tsx tools/validate/large-file.ts [MEGABYTES]   (default 1200)
import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bar, printTable } from "./harness.js";

const DAYS = 974;
const MOST_MEGABYTES = 300;
const CATEGORIES = [
  "retail_and_recreation",
  "grocery_and_pharmacy",
  "parks",
  "transit_stations",
  "workplaces",
  "residential",
];
const HEADER = [
  "country_region_code,country_region,sub_region_1,sub_region_2,metro_area,iso_3166_2_code,census_fips_code,place_id,date",
  ...CATEGORIES.map((category) => `${category}_percent_change_from_baseline`),
].join();
const COUNTRIES = ["BR,Brazil", "FR,France", "NA,Namibia", "US,United States"];
const DATES = Array.from({ length: DAYS }, (_, day) =>
  new Date(Date.UTC(2020, 1, 15 + day)).toISOString().slice(0, 10),
);

// Makes the command say what it used, as the last line of stderr.
const REPORT_USAGE = `data:text/javascript,process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())))`;

const nationalChange = (day: number): number => -(day % 80);

function rowsOf(place: string, change: (day: number) => number): string {
  return DATES.map(
    (date, day) => `${place},,,ChIJ0123456789abcdefghijklm,${date},12,-7,,-31,${change(day)},9\n`,
  ).join("");
}

/** Appends regions, some with quoted and accented names, until the file has the size. */
function grow(file: string, megabytes: number): void {
  for (let region = 0; statSync(file).size < megabytes * 1e6; region++) {
    const district = region % 5 === 0 ? `"Côte ${region}, Nord"` : `District ${region}`;
    appendFileSync(
      file,
      rowsOf(
        `${COUNTRIES[region % COUNTRIES.length]},Region ${region % 30},${district},`,
        () => 50,
      ),
    );
  }
}

function measure(file: string): {
  seconds: number;
  cpuSeconds: number;
  peak: number;
  right: boolean;
} {
  const command = ["bundle/lib/epistrata.js", "data", "read", file, "--country", "NA", "--json"];
  const started = performance.now();
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    ["--import", REPORT_USAGE, ...command],
    { encoding: "utf8" },
  );
  if (status !== 0) throw new Error(stderr);
  const usage = JSON.parse(stderr.trim().split("\n").at(-1) ?? "") as NodeJS.ResourceUsage;
  const { work } = (JSON.parse(stdout) as { series: { work: { value: number }[] } }).series;
  return {
    seconds: (performance.now() - started) / 1000,
    cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    peak: (usage.maxRSS * 1024) / 1e6,
    right:
      work.length === DAYS &&
      work.every(({ value }, day) => value === (100 + nationalChange(day)) / 100),
  };
}

const largest = Number(process.argv[2] ?? 1200);
if (!(largest >= 4)) throw new Error("Give the size in megabytes, 4 or more.");
const folder = mkdtempSync(join(tmpdir(), "epistrata-large-"));
try {
  const file = join(folder, "Global_Mobility_Report.csv");
  writeFileSync(file, `${HEADER}\n`);
  const runs = [largest / 4, largest / 2, largest].map((megabytes, step) => {
    grow(file, megabytes);
    if (step === 0) appendFileSync(file, rowsOf("NA,Namibia,,,", nationalChange));
    return { megabytes, ...measure(file) };
  });
  printTable(
    ["File (MB)", "Wall (s)", "CPU (s)", "CPU s per GB", "Peak memory (MB)"],
    runs.map(({ megabytes, seconds, cpuSeconds, peak }) => [
      megabytes,
      seconds.toFixed(1),
      cpuSeconds.toFixed(1),
      ((1000 * cpuSeconds) / megabytes).toFixed(1),
      peak.toFixed(0),
    ]),
  );
  bar(
    runs.every(({ right }) => right),
    "every national value is read, and no regional one",
  );
  bar(
    runs[2].cpuSeconds <= 1.25 * 4 * runs[0].cpuSeconds,
    "four times the bytes take at most five times the CPU time",
  );
  bar(
    runs.every(({ peak }) => peak < MOST_MEGABYTES),
    `memory stays under ${MOST_MEGABYTES} MB`,
  );
} finally {
  rmSync(folder, { recursive: true });
}
