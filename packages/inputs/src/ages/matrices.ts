import { sum } from "d3-array";
import { InputError } from "../problems/input-error.js";
import type { Origin, Repair } from "../problems/repair.js";
import { bandAt, bandLabel, edgesOf } from "./bands.js";

/** Contact matrices that share their age bands. */
export interface ContactMatrices {
  /** The lower edge of each band; the last is open. */
  readonly ageBands: readonly number[];
  /** By setting, the daily contacts of one person of the row's band with people of the column's. */
  readonly settings: Readonly<Record<string, readonly (readonly number[])[]>>;
}

/** One cell of a matrix in long form, with its bands as labels. */
export interface ContactRow {
  readonly setting: string;
  readonly from: string;
  readonly to: string;
  readonly contacts: number;
  readonly line: number;
}

/** Square matrices from rows in any order. A pair of bands that is missing or given twice is refused. */
export function assembleMatrices(
  rows: readonly ContactRow[],
  origin: Origin,
): { matrices: ContactMatrices; repairs: Repair[] } {
  const file = origin.source;
  const cells = rows.map((row) => ({
    ...row,
    pair: [row.from, row.to].map((label) => bandAt(label, file, row.line)),
  }));
  const bands = [
    ...new Map(cells.flatMap(({ pair }) => pair).map((band) => [bandLabel(band), band])).values(),
  ].sort((a, b) => a.from - b.from);
  const { ageBands, repairs } = edgesOf(bands, origin);
  const nameCell = (setting: string, pair: typeof bands): string =>
    `${setting} contacts of ages ${pair.map(bandLabel).join(" with ")}`;
  const fix = "Give one row for each pair of bands";

  const byName = new Map<string, number>();
  for (const { setting, pair, contacts, line } of cells) {
    const name = nameCell(setting, pair);
    if ((byName.get(name) ?? contacts) !== contacts)
      throw new InputError({
        code: "bad-matrix",
        file,
        row: line,
        cause: `The ${name} are given twice, and differ`,
        fix,
      });
    byName.set(name, contacts);
  }
  const contactsOf = (name: string): number => {
    const contacts = byName.get(name);
    if (contacts === undefined)
      throw new InputError({ code: "bad-matrix", file, cause: `The ${name} are missing`, fix });
    return contacts;
  };
  const matrixOf = (setting: string): number[][] =>
    bands.map((from) => bands.map((to) => contactsOf(nameCell(setting, [from, to]))));
  const settings = [...new Set(rows.map(({ setting }) => setting))];
  return {
    matrices: {
      ageBands,
      settings: Object.fromEntries(settings.map((setting) => [setting, matrixOf(setting)])),
    },
    repairs,
  };
}

/**
 * Warns when a matrix looks transposed: when, for `people` in each of its bands, its transpose is
 * far closer to reciprocal. Rows should be the people who have the contacts.
 */
export function checkOrientation(
  matrix: readonly (readonly number[])[],
  people: readonly number[],
  origin: Origin,
): Repair[] {
  const fits = (row: readonly number[]): boolean =>
    row.length === people.length && row.every((value) => value >= 0 && value < Infinity);
  if (matrix.length !== people.length || ![...matrix, people].every(fits)) {
    throw new RangeError(
      `The matrix must be ${people.length} by ${people.length}, like the population, and neither may be negative.`,
    );
  }
  const asGiven = imbalance(people, (row, column) => matrix[row][column]);
  const transposed = imbalance(people, (row, column) => matrix[column][row]);
  if (!(asGiven > 0.1 && transposed < asGiven / 3)) return [];
  const percent = (share: number): string => `${Math.round(100 * share)}%`;
  const message =
    `The matrix looks transposed: contacts between bands are ${percent(asGiven)} out of balance as given, and ${percent(transposed)} if rows and columns are swapped. ` +
    "It was used as given. Rows should be the people who have the contacts.";
  return [
    {
      ...origin,
      kind: "transposed-matrix",
      dates: [],
      size: 100 * asGiven,
      unit: "percent out of balance",
      message,
      kept: true,
    },
  ];
}

/** The share of contacts between different bands that the other band does not report back. */
function imbalance(
  people: readonly number[],
  contacts: (row: number, column: number) => number,
): number {
  const pairs = people.flatMap((_, row) =>
    people
      .slice(0, row)
      .map((others, column) => [
        people[row] * contacts(row, column),
        others * contacts(column, row),
      ]),
  );
  return sum(pairs, ([there, back]) => Math.abs(there - back)) / sum(pairs.flat());
}
