import { strToU8, zipSync } from "fflate";
import { expect } from "vitest";
import { InputError, toIsoDate } from "../src/index.js";

/** A file in memory. */
export const file = (content: string | Uint8Array, name = "data.csv") => ({
  name,
  bytes: typeof content === "string" ? Buffer.from(content) : content,
});

/** The InputError that some work ends in. */
export async function refusal(work: Promise<unknown> | (() => unknown)) {
  const error = await (typeof work === "function" ? Promise.resolve().then(work) : work).then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  return error as InputError;
}

/** Values `step` days apart. By default they start on a Monday. */
export const dated = <Value>(values: Value[], step = 1, start = "2021-03-01") =>
  values.map((value, index) => ({ date: toIsoDate(index * step, start), value }));

export const valuesOf = <Value>(series: readonly { value: Value }[] = []) =>
  series.map(({ value }) => value);

export const totalOf = (series: readonly { value: number | null }[] = []) =>
  series.reduce((sum, { value }) => sum + (value ?? 0), 0);

export const times = <Value>(count: number, value: Value): Value[] => Array(count).fill(value);

export const kindsOf = ({ repairs }: { repairs: readonly { kind: string }[] }) =>
  repairs.map(({ kind }) => kind);

/** A minimal xlsx workbook. Dates are stored as Excel stores them: as numbers with a date format. */
export function workbook(sheets: Record<string, (string | number | Date | null)[][]>) {
  const cell = (value: string | number | Date | null, column: number, row: number) => {
    const at = `r="${String.fromCharCode(65 + column)}${row + 1}"`;
    if (value === null) return "";
    if (value instanceof Date)
      return `<c ${at} s="1"><v>${value.getTime() / 864e5 + 25569}</v></c>`;
    if (typeof value === "number") return `<c ${at}><v>${value}</v></c>`;
    if (/^#[A-Z]/.test(value)) return `<c ${at} t="e"><v>${value}</v></c>`;
    return `<c ${at} t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  const links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const each = (make: (name: string, id: number) => string) =>
    Object.keys(sheets)
      .map((name, index) => make(name, index + 1))
      .join("");
  const parts: Record<string, string> = {
    "xl/workbook.xml": `<workbook xmlns:r="${links}"><sheets>${each((name, id) => `<sheet name="${name}" sheetId="${id}" r:id="r${id}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((_, id) => `<Relationship Id="r${id}" Type="${links}/worksheet" Target="worksheets/sheet${id}.xml"/>`)}<Relationship Id="s" Type="${links}/styles" Target="styles.xml"/></Relationships>`,
    "xl/styles.xml": `<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
  };
  Object.values(sheets).forEach((rows, index) => {
    const data = rows.map(
      (cells, row) =>
        `<row r="${row + 1}">${cells.map((value, column) => cell(value, column, row)).join("")}</row>`,
    );
    parts[`xl/worksheets/sheet${index + 1}.xml`] =
      `<worksheet><sheetData>${data.join("")}</sheetData></worksheet>`;
  });
  return zipSync(
    Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])),
  );
}
