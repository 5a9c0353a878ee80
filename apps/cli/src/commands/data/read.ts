import type { SourceSettings } from "@epistrata/inputs";
import { Option, type Command } from "commander";
import { examples, jsonOption, wholeNumber } from "../../terminal/options.js";
import { inform, print, printJson } from "../../terminal/print.js";
import { describeSource } from "./read-summary.js";

interface ReadOptions extends SourceSettings {
  readonly country: string;
  readonly json?: boolean;
}

/** Adds `read` to the `data` command. */
export function addDataReadCommand(data: Command): void {
  const command = data
    .command("read")
    .summary("show what a downloaded file yields")
    .description(
      "Recognise a download by its header, and show what it yields for one country, with every repair. " +
        "Reads OWID, WHO, Google mobility, UNESCO, OxCGRT, UN WPP, conmat, Prem 2021, SeroTracker and GISAID.",
    )
    .argument("<file...>", "CSV, TSV, xlsx or Parquet, gzipped or not; several files are combined")
    .requiredOption("--country <country>", "name or ISO code")
    .addOption(jsonOption())
    .addHelpText(
      "after",
      examples(
        "epistrata data read WHO-COVID-19-global-data.csv --country Namibia",
        "epistrata data read 202?_FR_Region_Mobility_Report.csv --country FR --json",
        "epistrata data read deaths.csv --country FRA --date-order dmy",
        "epistrata data read population.csv home.csv --country FRA   # checks the matrix's orientation",
      ),
    )
    .action(read);
  for (const option of choiceOptions()) command.addOption(option.helpGroup("What to take:"));
  for (const option of spellingOptions())
    command.addOption(option.helpGroup("Where the file leaves it open:"));
}

function choiceOptions(): Option[] {
  return [
    new Option("--region <name>", "a region instead of the whole country (Google, OxCGRT)"),
    new Option("--year <year>", "of the population (default: 2020)").argParser(
      wholeNumber(1900, 2200),
    ),
    new Option("--setting <name>", "of a lone matrix (default: as in its file's name)"),
    new Option("--area <area>", "of Prem's matrices (default: overall)").choices([
      "overall",
      "urban",
      "rural",
    ]),
    new Option("--survey-before <date>", "consider only surveys that ended before this date"),
    new Option("--backlogs <action>", "of deaths (default: spread)").choices(["spread", "keep"]),
  ];
}

function spellingOptions(): Option[] {
  return [
    new Option("--date-order <order>", "of dates such as 03/04/2020").choices([
      "dmy",
      "mdy",
      "ymd",
    ]),
    new Option("--decimal <mark>", "of numbers such as 1.234").choices([".", ","]),
    new Option("--delimiter <character>", 'between fields, or "tab"'),
    new Option("--encoding <name>", "such as windows-1251"),
    new Option("--sheet <name>", "of a workbook"),
  ];
}

async function read(files: string[], { country, json, ...given }: ReadOptions): Promise<void> {
  const inputs = await import("@epistrata/inputs");
  const place = inputs.findCountry(country);
  const settings = inputs.checkConfig(given, inputs.sourceSettingsSchema);
  const data = await inputs.readSource(files, place, settings).catch((error: unknown) => {
    throw error instanceof inputs.InputError
      ? new Error(withFlags(error.message), { cause: error })
      : error;
  });
  for (const repair of data.repairs) {
    inform(`${repair.kept ? "Note" : "Repaired"}: ${withFlags(inputs.formatRepair(repair))}`);
  }
  if (json) printJson({ country: place.iso3, ...data });
  else
    print(
      [`${place.name} (${place.iso3}), read as ${data.source}`, ...describeSource(data)].join(
        "\n\n",
      ),
    );
}

/** Messages name a setting as a config spells it; here it is a flag. */
function withFlags(message: string): string {
  return message.replace(
    /(?<=\b[Ss]et )"(\w+)"/g,
    (_, key: string) => `--${key.replace(/[A-Z]/g, "-$&").toLowerCase()}`,
  );
}
