import { sum } from "d3-array";
import { lookUpCountry } from "../places/countries.js";
import { InputError, quote } from "../problems/input-error.js";
import { didYouMean } from "../problems/suggest.js";
import type { TableSettings } from "../table/grid.js";
import { nameKey } from "../text/names.js";
import { firstSpelling } from "./cells.js";
import { readContacts } from "./contacts.js";
import { findSurveyFiles } from "./files.js";
import { type Person, readPeople } from "./participants.js";
import { readAgesByStratum, readStrata } from "./side-tables.js";
import type { ContactSurvey } from "./types.js";

/** What to take from a survey, and how its tables are spelt. */
export interface ContactSurveyOptions extends TableSettings {
  /** Keeps one country, by any name or ISO code. A survey that names no countries is kept whole. Default: all. */
  readonly country?: string;
  /** The participant or household column that names strata. Default: `stratum`, if there is one. */
  readonly stratum?: string;
}

/**
 * Reads a folder in the layout of socialcontactdata.org. Only `participant_common` and `contact_common`
 * must be there. File names may have a prefix, and any format that `readTable` takes.
 *
 * @throws InputError naming the file, line and column of whatever cannot be read.
 */
export async function readContactSurvey(
  folder: string,
  options: ContactSurveyOptions = {},
): Promise<ContactSurvey> {
  const { country, stratum, ...settings } = options;
  const files = await findSurveyFiles(folder);
  const { people, repairs } = await readPeople(files, stratum, settings);
  const isKept = country === undefined ? () => true : livesIn(country, people, folder);
  const leftOut = new Set(people.filter((person) => !isKept(person)).map(({ id }) => id));
  const diaries = await readContacts(files.contact_common, leftOut, settings);

  const spell = { sex: firstSpelling(), occupation: firstSpelling(), stratum: firstSpelling() };
  const participants = people.filter(isKept).map((person) => ({
    ...person,
    sex: spell.sex(person.sex),
    occupation: spell.occupation(person.occupation),
    stratum: spell.stratum(person.stratum),
    contacts: diaries.contacts.get(person.id) ?? [],
  }));
  const matched = sum(participants, ({ contacts }) => contacts.length);
  if (matched === 0) {
    const cause = `No contact belongs to any of the participants, whose first is ${quote(participants[0].id)}`;
    throw new InputError({
      code: "no-rows",
      file: files.contact_common,
      key: "part_id",
      cause,
      fix: "Write part_id alike in both files",
    });
  }

  const households = files.household_ages
    ? await readAgesByStratum(files.household_ages, settings)
    : undefined;
  const strata = files.strata ? await readStrata(files.strata, settings) : undefined;
  return {
    participants,
    contactsWithoutParticipant:
      sum(diaries.contacts.values(), (contacts) => contacts.length) - matched,
    householdAges: (households?.populations ?? []).map((ages) => ({
      ...ages,
      stratum: spell.stratum(ages.stratum),
    })),
    strata: (strata?.strata ?? []).map((row) => ({ ...row, stratum: spell.stratum(row.stratum) })),
    files,
    repairs: [repairs, diaries.repairs, households?.repairs ?? [], strata?.repairs ?? []].flat(),
  };
}

function livesIn(
  country: string,
  people: readonly Person[],
  file: string,
): (person: Person) => boolean {
  const key = (name: string): string => lookUpCountry(name)?.iso3 ?? nameKey(name);
  const surveyed = [...new Set(people.flatMap((person) => person.country ?? []))].sort();
  if (surveyed.length === 0) return () => true;
  const spellings = surveyed.filter((name) => key(name) === key(country));
  if (spellings.length === 0) {
    const cause = `The survey has no participants in ${quote(country)}`;
    const fix = didYouMean(country, surveyed) || `It has ${surveyed.join(", ")}`;
    throw new InputError({ code: "unknown-country", file, cause, fix });
  }
  return (person) => spellings.includes(person.country ?? "");
}
