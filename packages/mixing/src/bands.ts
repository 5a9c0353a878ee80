import { bisectRight } from "d3-array";
import { checkedBands } from "./checks.js";

/** Age bands by their lower edges in years; the last is open. `[0, 15, 65]` is 0-14, 15-64 and 65+. */
export type AgeBands = readonly number[];

/** Names such as `"0"`, `"1-4"` and `"65+"`; a band with a fractional edge is named `"[0, 0.5)"`. */
export function bandLabels(bands: AgeBands): string[] {
  return checkedBands(bands).map((from, index) => {
    if (index === bands.length - 1) return `${from}+`;
    const to = bands[index + 1];
    if (!Number.isInteger(from) || !Number.isInteger(to)) return `[${from}, ${to})`;
    return to - from === 1 ? `${from}` : `${from}-${to - 1}`;
  });
}

/** The index of the band that holds an age, or -1 for an age below the first band or NaN. */
export function bandOf(bands: AgeBands, age: number): number {
  return Number.isNaN(age) ? -1 : bisectRight(bands, age) - 1;
}

export function sameBands(left: AgeBands, right: AgeBands): boolean {
  return left.length === right.length && left.every((edge, index) => edge === right[index]);
}

/** The coarsest bands that fit inside both sets. */
export function commonBands(left: AgeBands, right: AgeBands): AgeBands {
  return [...new Set([...left, ...right])].sort((a, b) => a - b);
}
