import { InputError, quote } from "../problems/input-error.js";

const DAY_MS = 86_400_000;
const EPOCH = "1970-01-01";

/** Whether the text is a day of the calendar, written YYYY-MM-DD. */
export function isIsoDate(text: string): boolean {
  if (!/^\d{4}-\d\d-\d\d$/.test(text)) return false;
  // Date.parse rolls 30 February over into March.
  return new Date(Date.parse(text)).getUTCDate() === Number(text.slice(8));
}

/** The days from `origin` (default 1970-01-01) to an ISO date. Time zones play no part. */
export function toDay(date: string, origin: string = EPOCH): number {
  return (timeOf(date) - (origin === EPOCH ? 0 : timeOf(origin))) / DAY_MS;
}

/** The ISO date `day` days after `origin` (default 1970-01-01). Fractions round down. */
export function toIsoDate(day: number, origin: string = EPOCH): string {
  const date = new Date((origin === EPOCH ? 0 : timeOf(origin)) + Math.floor(day) * DAY_MS);
  const year = date.getUTCFullYear();
  if (!(year >= 0 && year <= 9999)) throw new RangeError(`Day ${day} is not in the calendar.`);
  return date.toISOString().slice(0, 10);
}

function timeOf(date: string): number {
  if (isIsoDate(date)) return Date.parse(date);
  throw new InputError({
    code: "bad-date",
    cause: `${quote(date)} is not a date`,
    fix: "Write it as year-month-day, such as 2020-03-31",
  });
}
