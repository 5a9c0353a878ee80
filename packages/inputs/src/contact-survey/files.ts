import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { InputError, messageOf } from "../problems/input-error.js";
import { nameKey } from "../text/names.js";
import type { SurveyFiles } from "./types.js";

const REQUIRED = ["participant_common", "contact_common"];
// Deposits put the study's name first, as in 2008_Mossong_POLYMOD_sday.csv.
const WITH_ANY_PREFIX = [
  ...REQUIRED,
  "participant_extra",
  "sday",
  "hh_common",
  "hh_extra",
  "household_ages",
];
const BY_EXACT_NAME = ["strata", "population", "cases"];
// Hidden files, and the locks that a spreadsheet leaves, are not tables.
const TABLE = /^(?![.~])(.+)\.(csv|tsv|txt|xlsx|parquet)(\.gz)?$/i;

/** Finds the files of the socialcontactdata.org layout in a folder. */
export async function findSurveyFiles(folder: string): Promise<SurveyFiles> {
  const tables = (await namesIn(folder)).sort().flatMap((name) => {
    const stem = TABLE.exec(name)?.[1];
    return stem ? [{ name, key: nameKey(stem) }] : [];
  });
  const files: Record<string, string> = {};
  for (const part of [...WITH_ANY_PREFIX, ...BY_EXACT_NAME]) {
    const names = tables
      .filter(({ key }) =>
        BY_EXACT_NAME.includes(part) ? key === part : key.endsWith(nameKey(part)),
      )
      .map(({ name }) => name);
    if (names.length > 1) {
      const cause = `Several files could be ${part}: ${names.join(", ")}`;
      throw new InputError({
        code: "ambiguous-file",
        file: folder,
        cause,
        fix: "Keep one survey in each folder",
      });
    }
    if (names.length === 1) files[part] = join(folder, names[0]);
    else if (REQUIRED.includes(part)) {
      const fix = "Give the folder of one survey in the socialcontactdata.org layout";
      throw new InputError({
        code: "missing-file",
        file: folder,
        cause: `There is no ${part}.csv`,
        fix,
      });
    }
  }
  return {
    ...files,
    participant_common: files.participant_common,
    contact_common: files.contact_common,
  };
}

async function namesIn(folder: string): Promise<string[]> {
  try {
    return await readdir(folder);
  } catch (error) {
    const causes: Partial<Record<string, string>> = {
      ENOENT: "There is no such folder",
      ENOTDIR: "This is a file, not a folder",
    };
    const cause = causes[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
    throw new InputError({
      code: "missing-file",
      file: folder,
      cause,
      fix: "Give the folder that holds participant_common.csv",
    });
  }
}
