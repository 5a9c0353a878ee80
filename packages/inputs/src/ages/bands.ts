import { InputError, quote } from "../problems/input-error.js";
import type { Origin, Repair } from "../problems/repair.js";

/** The ages from `from` up to but not including `until`, which is Infinity for an open band. */
export interface AgeBand {
  readonly from: number;
  readonly until: number;
}

/** A band with the line that names it. */
export interface LocatedBand extends AgeBand {
  readonly line?: number;
}

/** What a spreadsheet makes of 1-4, 5-9 and 10-14. */
const MISTAKEN_FOR_DATES: readonly (readonly [RegExp, string])[] = [
  [/^(0?1.apr|apr.0?1|0?4.jan|jan.0?4|\d{4}-(04-01|01-04))$/, "1-4"],
  [/^(0?5.sep|sep.0?5|0?9.may|may.0?9|\d{4}-(09-05|05-09))$/, "5-9"],
  [/^(oct.14|14.oct|2014-10-01|\d{4}-10-14)$/, "10-14"],
];

/** The band that a label such as `0-4`, `0 to 4`, `[0,5)`, `<5`, `75+` or `7` names, if any. */
export function parseAgeBand(label: string): AgeBand | undefined {
  const written = label
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\b(aged?|years?|yrs?|old)\b/g, "")
    .trim();
  const text = MISTAKEN_FOR_DATES.find(([pattern]) => pattern.test(written))?.[1] ?? written;
  const [first, second] = (text.match(/\d+/g) ?? []).map(Number);
  if (
    /^(\d+ *(\+|plus|(and|or) (over|above|older))|(>=|≥) *\d+|\[\d+ *[,;] *inf *[)\]])$/.test(text)
  )
    return { from: first, until: Infinity };
  if (/^(<|under) *\d+$/.test(text)) return { from: 0, until: first };
  if (/^\[\d+ *[,;] *\d+\)$/.test(text))
    return second > first ? { from: first, until: second } : undefined;
  if (/^(\d+ *([-–—_]|to) *\d+|\[\d+ *[,;] *\d+\])$/.test(text))
    return second >= first ? { from: first, until: second + 1 } : undefined;
  return /^\d+$/.test(text) ? { from: first, until: first + 1 } : undefined;
}

/** As {@link parseAgeBand}, but a label that names no band is refused. */
export function bandAt(label: string, file: string, line?: number): LocatedBand {
  const band = parseAgeBand(label);
  if (band) return { ...band, line };
  throw new InputError({
    code: "bad-age-band",
    file,
    row: line,
    cause: `${quote(label)} is not an age band`,
    fix: "Write bands as 0-4, 5-9 and so on, and the last as 75+",
  });
}

/** A band as people write it. */
export function bandLabel({ from, until }: AgeBand): string {
  return until === Infinity ? `${from}+` : `${from}-${until - 1}`;
}

/**
 * The lower edges of sorted bands, which must cover every age once. A last band that is closed is
 * taken as open, with a warning, since anyone older is missing from it.
 */
export function edgesOf(
  bands: readonly LocatedBand[],
  origin: Origin,
): { ageBands: number[]; repairs: Repair[] } {
  bands.forEach((band, index) => {
    const before = bands[index - 1] ?? { from: 0, until: 0 };
    if (band.from === before.until) return;
    const cause =
      band.from > before.until
        ? `No band holds the ages ${bandLabel({ from: before.until, until: band.from })}`
        : `The bands ${bandLabel(before)} and ${bandLabel(band)} overlap`;
    throw new InputError({
      code: "bad-age-band",
      file: origin.source,
      row: band.line,
      cause,
      fix: "Give every age from 0 in exactly one band",
    });
  });
  const last = bands[bands.length - 1];
  const message = `The last band, ${bandLabel(last)}, is closed. It stands for ${last.from}+, so anyone aged ${last.until} or more is missing from it.`;
  return {
    ageBands: bands.map(({ from }) => from),
    repairs:
      last.until === Infinity
        ? []
        : [
            {
              ...origin,
              kind: "closed-last-band",
              dates: [],
              size: 1,
              unit: "bands",
              message,
              kept: true,
            },
          ],
  };
}
