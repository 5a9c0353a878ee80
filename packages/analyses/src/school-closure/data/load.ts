import { findCountry } from "@epistrata/inputs";
import type { CountryData } from "./country-data.js";
import { INPUT_NAMES } from "./inputs.js";
import type { DataLocation } from "./study/folder.js";
import { openStudy } from "./study/inputs.js";

/** Which place to load, and from where. */
export interface DataRequest extends DataLocation {
  readonly country?: string;
  readonly configFile?: string;
}

/** The configs that bear on a request, each overriding those before it. */
export function configFiles(request: DataRequest): Promise<string[]> {
  return Promise.resolve(request.configFile ? [request.configFile] : []);
}

/** Reads and checks all that the analysis needs about one place. */
export async function loadCountry(request: DataRequest): Promise<CountryData> {
  const { iso3, name } = findCountry(request.country ?? "");
  const load = await openStudy(iso3, INPUT_NAMES, request);
  const all = await Promise.all([
    load("population"),
    load("contacts"),
    load("deaths"),
    load("vaccinated"),
    load("schools"),
    load("mobility"),
    load("survey"),
    load("sequences"),
  ]);
  const [population, contacts, deaths, vaccinated, schools, mobility, survey, sequences] = all;
  if (!(population.value && contacts.value && deaths.value && vaccinated.value && schools.value)) {
    throw new Error(`The study's data lack an input for ${name}.`);
  }
  return {
    iso3,
    name,
    synthetic: false,
    population: population.value,
    contacts: contacts.value,
    deaths: deaths.value,
    vaccinated: vaccinated.value,
    schools: schools.value,
    mobility: mobility.value ?? null,
    scenarios: {},
    surveys: survey.value ?? { appendix: null, published: null },
    sequences: sequences.value ?? null,
    notes: all.flatMap(({ notes }) => notes),
    sources: all.flatMap(({ sources }) => sources),
  };
}

/** Refuses an analysis that the place has no data for, and says which can be run. */
export function requireAnalysis(data: CountryData, analysis: string): void {
  if (data.mobility === null && analysis !== "no-mobility") {
    throw new Error(`${data.name} has no mobility data. Run it with --analysis no-mobility.`);
  }
}
