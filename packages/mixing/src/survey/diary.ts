import { type AgeBands, bandOf } from "../bands.js";
import { checkNonNegative } from "../checks.js";

/** An age in years as a diary gives it: exact, a range of whole years with both ends included, or unknown. */
export type ReportedAge = number | { readonly min: number; readonly max: number } | null;

/** One person met on the diary day. */
export interface DiaryContact<Setting extends string = string> {
  readonly age: ReportedAge;
  readonly setting: Setting;
}

/** One participant's day. */
export interface Diary<Setting extends string = string> {
  readonly age: ReportedAge;
  readonly contacts: readonly DiaryContact<Setting>[];
  /** A survey weight above 0. Only ratios within an age band matter. Default 1. */
  readonly weight?: number;
}

/** The exact age, the midpoint of a range, or NaN if the age is unknown. */
export function midpointAge(age: ReportedAge): number {
  if (age === null || age === undefined) return NaN;
  const ends = typeof age === "object" ? [age.min, age.max] : [age, age];
  ends.forEach((end) => checkNonNegative(end, "A reported age"));
  return (ends[0] + ends[1]) / 2;
}

/** Each band's share of the years in a range. The ends may be either way round. */
export function spreadOverBands(range: { min: number; max: number }, bands: AgeBands): number[] {
  const from = Math.max(bands[0], Math.min(range.min, range.max));
  const to = Math.max(range.min, range.max) + 1;
  return bands.map((edge, band) => {
    const overlap = Math.min(to, bands[band + 1] ?? Infinity) - Math.max(from, edge);
    return Math.max(0, overlap) / (to - from);
  });
}

export function bandOfReported(bands: AgeBands, age: ReportedAge): number {
  return bandOf(bands, midpointAge(age));
}
