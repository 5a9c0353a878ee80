import { join, parse } from "node:path";
import type {
  CountryPotential,
  Outcomes,
  PotentialResult,
  RegionPotential,
} from "@epistrata/analyses/age-potential";
import { type Command, InvalidArgumentError } from "commander";
import { table } from "../terminal/format.js";
import {
  examples,
  jsonOption,
  outOption,
  seedOption,
  wholeNumber,
  workersOption,
} from "../terminal/options.js";
import { inform, print, printJson, warn } from "../terminal/print.js";
import { withProgress } from "../terminal/progress.js";
import { saveReport } from "../terminal/save-report.js";

interface Options {
  readonly all?: boolean;
  readonly countries?: string;
  readonly lifeExpectancy?: number;
  readonly data?: string;
  readonly mirror?: string;
  readonly config?: string;
  readonly samples?: number;
  readonly seed: number;
  readonly workers: number;
  readonly out: string;
  readonly json?: boolean;
}

/** Adds `epistrata potential`. */
export function addPotentialCommand(program: Command): void {
  program
    .command("potential")
    .summary("epidemic potential from a country's age structure")
    .description(
      "Estimate R0 and the burden of an unmitigated COVID-19 epidemic from age structure alone. With no country, run a synthetic example.",
    )
    .argument("[country...]", "names or ISO codes; with --countries, rows of that file")
    .option("--all", "the 159 countries of the paper")
    .option("--countries <file>", "a table with a life expectancy and people by age for each place")
    .option(
      "--life-expectancy <years>",
      "in place of the paper's, or where it has none",
      parseYears,
    )
    .option("--data <dir>", "a folder with the UN's population.parquet, instead of downloading it")
    .option("--mirror <url>", "another address to download from")
    .option("--config <file>", "YAML or JSON settings")
    .option(
      "--samples <n>",
      "samples for the intervals; 0 for none (default: 500)",
      wholeNumber(0, 100_000),
    )
    .addOption(seedOption())
    .addOption(workersOption())
    .addOption(outOption())
    .addOption(jsonOption())
    .addHelpText(
      "after",
      examples(
        "epistrata potential",
        "epistrata potential Niger China Italy",
        "epistrata potential Iceland --life-expectancy 83",
        "epistrata potential --all",
        "epistrata potential --countries provinces.csv --json",
      ),
    )
    .action(potential);
}

function parseYears(text: string): number {
  const years = Number(text);
  if (years >= 10 && years <= 120) return years;
  throw new InvalidArgumentError("Give a number of years from 10 to 120, such as 75.5.");
}

async function analyse(names: string[], options: Options): Promise<PotentialResult> {
  const { analysePotential, loadPotentialData, readPotentialSettings } =
    await import("@epistrata/analyses/age-potential");
  const { formatRepair } = await import("@epistrata/inputs");
  const config =
    options.config === undefined ? undefined : await readPotentialSettings(options.config);
  const data = await loadPotentialData({
    names,
    all: options.all,
    file: options.countries,
    lifeExpectancy: options.lifeExpectancy,
    table: config?.table,
    dataDir: options.data,
    mirror: options.mirror,
    onRetry: warn,
  });
  for (const repair of data.repairs ?? []) warn(formatRepair(repair));
  const samples = options.samples ?? config?.uncertainty.samples;
  return withProgress((bar) =>
    analysePotential(data, {
      settings: { ...config, uncertainty: { ...config?.uncertainty, samples } },
      seed: options.seed,
      workers: options.workers,
      onProgress: (done, total) => bar.update(done / total, `${done} of ${total} countries`),
    }),
  );
}

/** Each choice of countries has its own folder, so that a quick look does not replace a long run. */
function folderName(
  names: readonly string[],
  options: Options,
  { countries }: PotentialResult,
): string {
  const codes = countries.map(({ iso3 }) => iso3);
  const chosen = codes.length > 6 ? [...codes.slice(0, 5), `and-${codes.length - 5}-more`] : codes;
  const file = options.countries === undefined ? [] : [parse(options.countries).name];
  const whole = file.length > 0 ? [] : [options.all ? "all" : "example"];
  const parts = [...file, ...(names.length > 0 && !options.all ? chosen : whole)];
  return parts
    .join("-")
    .replace(/[^\p{L}\p{N}-]+/gu, "_")
    .slice(0, 60);
}

async function potential(names: string[], options: Options): Promise<void> {
  const result = await analyse(names, options);
  if (options.json) printJson(result);
  else printResult(result);

  const { savePotential } = await import("@epistrata/analyses/age-potential");
  const { agePotentialReport } = await import("@epistrata/report");
  const folder = join(options.out, "potential", folderName(names, options, result));
  await savePotential(folder, result);
  inform(`Report: ${await saveReport(folder, agePotentialReport(result))}`);
}

const COLUMNS: readonly [heading: string, outcome: keyof Outcomes, decimals: number][] = [
  ["R0", "r0", 2],
  ["Infections", "infections", 1],
  ["Severe", "severe", 1],
  ["Deaths", "deaths", 2],
  ["Peak day", "peakDay", 0],
];

function printResult({ countries, regions, settings, synthetic }: PotentialResult): void {
  const written = (value: number, [, outcome, decimals]: (typeof COLUMNS)[number]): string =>
    outcome === "peakDay" && value >= settings.days ? `${settings.days}+` : value.toFixed(decimals);
  const countryRow = (country: CountryPotential): string[] => [
    country.name,
    ...COLUMNS.map((column) => {
      const [point, interval] = [country[column[1]], country.intervals[column[1]]];
      const ends = interval && [interval.q025, interval.q975].map((end) => written(end, column));
      return ends ? `${written(point, column)} (${[...new Set(ends)].join("–")})` : written(point, column);
    }),
  ];
  const regionRow = (region: RegionPotential): string[] => [
    `${region.region === "World" ? "All" : region.region} (${region.countries})`,
    ...COLUMNS.map((column) => written(region[column[1]].median, column)),
  ];
  const headings = COLUMNS.map(([heading]) => heading);
  if (synthetic) print("Synthetic data: these countries are made up.");
  const intervals = settings.uncertainty.samples > 0 ? " (95% interval)" : "";
  print(`An unmitigated epidemic, per 100 people by day ${settings.days}${intervals}:\n`);
  print(table([["Country", ...headings], ...countries.map(countryRow)]));
  if (countries.length < 4) return;
  print(`\nMedians across countries:\n`);
  print(table([["Region", ...headings], ...regions.map(regionRow)]));
}
