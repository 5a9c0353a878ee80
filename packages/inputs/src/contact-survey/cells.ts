import { z } from "zod";
import { InputError, quote } from "../problems/input-error.js";
import { counted, type Origin, type Repair } from "../problems/repair.js";
import { isUnreported } from "../table/cell-readers.js";
import type { Table } from "../table/read-table.js";
import type { SurveyAge } from "./types.js";

/** Software that meets a blank among whole numbers writes the rest as 1.0, 2.0. */
export function plainCode(text: string): string {
  return text.replace(/^(\d+)[.,]0$/, "$1");
}

export const identifier = z.string().transform(plainCode);
export const label = z
  .string()
  .nullish()
  .transform((text) => (text && !isUnreported(text) ? plainCode(text) : null));
export const age = z.number().min(0).max(125).nullish();

/** Gives every label the spelling in which it first came, so that "Urban" and "urban" are one group. */
export function firstSpelling(): <Label extends string | null>(label: Label) => Label | string {
  const spellings = new Map<string, string>();
  return (label) => {
    if (label === null) return label;
    const key = label.normalize("NFKC").toLowerCase().replace(/\.$/, "");
    if (!spellings.has(key)) spellings.set(key, label);
    return spellings.get(key) ?? label;
  };
}

type Years = number | null | undefined;

/** The exact age if there is one, else the range if it has both ends. */
export function reportedAge(exact: Years, min: Years, max: Years): SurveyAge {
  return exact ?? (typeof min === "number" && typeof max === "number" ? { min, max } : null);
}

/** Rows by a key that must not repeat. */
export function uniqueRows<Row, Key>(
  table: Pick<Table<Row>, "file" | "rows">,
  column: string,
  keyOf: (row: Row) => Key,
  fix: string,
): Map<Key, Row> {
  const rows = new Map<Key, Table<Row>["rows"][number]>();
  for (const row of table.rows) {
    const earlier = rows.get(keyOf(row));
    if (earlier) {
      const cause = `${quote(keyOf(row))} is also on line ${earlier.line}`;
      throw new InputError({
        code: "duplicate-row",
        file: table.file,
        row: row.line,
        key: column,
        cause,
        fix,
      });
    }
    rows.set(keyOf(row), row);
  }
  return rows;
}

/** A repair that says what became of some things, or none if there were none. */
export function tallyRepair(
  origin: Origin,
  kind: string,
  size: number,
  noun: string,
  what: string,
): Repair[] {
  const message = `${counted(size, noun)} ${what}.`;
  return size === 0 ? [] : [{ ...origin, kind, dates: [], size, unit: `${noun}s`, message }];
}
