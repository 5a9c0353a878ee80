import { lookUpCountry, type Country } from "../places/countries.js";
import { InputError, quote } from "../problems/input-error.js";
import { nameKey } from "../text/names.js";

/** OWID's continents and income groups, and the UN's regions. Some share a name with a country. */
const AGGREGATE = /^(OWID_|9\d\d|\d{4})/;
const MOST_REMEMBERED = 5000;

/** Tells one country's rows from the rest: by code where a row has one, else by name. */
export class PlaceFilter {
  /** The names under which rows were taken for want of a code. */
  readonly matchedNames = new Set<string>();
  private readonly verdicts = new Map<string, boolean>();
  private readonly seen = new Set<string>();
  private last = { code: "", name: "", verdict: false };

  constructor(private readonly country: Country) {}

  accepts(code: string, name: string): boolean {
    if (code === this.last.code && name === this.last.name) return this.last.verdict;
    const key = `${code}\n${name}`;
    const verdict = this.verdicts.get(key) ?? this.judge(code, name);
    if (this.verdicts.size < MOST_REMEMBERED) this.verdicts.set(key, verdict);
    this.last = { code, name, verdict };
    return verdict;
  }

  /** The error for a file in which no row was accepted. */
  absence(file: string): InputError {
    const places =
      [...this.seen].slice(0, 8).map(quote).join(", ") + (this.seen.size > 8 ? ", …" : "");
    return new InputError({
      code: "country-not-in-file",
      file,
      cause: `There are no rows for ${this.country.name} (${this.country.iso3}). ${places ? `It has ${places}` : "It has no data at all"}`,
      fix: "Use a download that covers the country",
    });
  }

  private judge(code: string, name: string): boolean {
    if (this.seen.size <= 8) this.seen.add(name || code);
    const coded = lookUpCountry(code);
    if (coded) return coded.iso3 === this.country.iso3;
    if (AGGREGATE.test(code) || lookUpCountry(name)?.iso3 !== this.country.iso3) return false;
    if (nameKey(name) !== nameKey(this.country.name)) this.matchedNames.add(name);
    return true;
  }
}
