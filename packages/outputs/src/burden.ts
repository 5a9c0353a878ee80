import { checkBetween, checkFinite, checkLength, checkPositive } from "./checks.js";
import { convolve } from "./convolve.js";

/**
 * Daily outcomes, such as deaths or admissions, from the daily incidence of several groups, each
 * with its own risk. Pass some of the groups for the outcomes of one age band or strain.
 * Allocates nothing when given `out`.
 */
export function delayedOutcomes(
  incidence: readonly ArrayLike<number>[],
  risks: ArrayLike<number>,
  kernel: ArrayLike<number>,
  out: Float64Array = new Float64Array(daysIn("incidence", incidence)),
): Float64Array {
  checkLength("risks", risks, incidence.length);
  if (incidence.includes(out)) throw new RangeError("out must not be one of the groups' series.");
  out.fill(0);
  for (let group = 0; group < incidence.length; group++) {
    const series = incidence[group];
    const risk = risks[group];
    checkLength("A group's incidence", series, out.length);
    checkBetween("A risk", risk, 0);
    for (let day = 0; day < out.length; day++) out[day] += risk * series[day];
  }
  // Convolution is linear, so the groups can share one.
  return convolve(out, kernel, out);
}

/** The share of `population` ever infected on each day, from each group's daily susceptibles. */
export function everInfected(
  susceptible: readonly ArrayLike<number>[],
  population: number,
): Float64Array {
  checkPositive("population", population);
  const left = new Float64Array(daysIn("susceptible", susceptible));
  susceptible.forEach((series, group) => {
    checkLength(`susceptible[${group}]`, series, left.length);
    checkFinite(`susceptible[${group}]`, series);
    for (let day = 0; day < left.length; day++) left[day] += series[day];
  });
  for (let day = 0; day < left.length; day++) left[day] = 1 - left[day] / population;
  return left;
}

/** A closure of places that people would otherwise attend. */
export interface Closure {
  /** How many attend when all is open. */
  readonly people: number;
  /** Weeks in which nobody attended. */
  readonly weeksClosed: number;
  /** Weeks in which some attended. */
  readonly weeksPartial: number;
  /** The share who attended in those weeks, from 0 to 1. */
  readonly partialAttendance: number;
}

/** The attendance that a closure cost, in person-weeks. */
export function personWeeksMissed(closure: Closure): number {
  const { people, weeksClosed, weeksPartial, partialAttendance } = closure;
  checkBetween("people", people, 0);
  checkBetween("weeksClosed", weeksClosed, 0);
  checkBetween("weeksPartial", weeksPartial, 0);
  checkBetween("partialAttendance", partialAttendance, 0, 1);
  return people * (weeksClosed + weeksPartial * (1 - partialAttendance));
}

function daysIn(name: string, groups: readonly ArrayLike<number>[]): number {
  if (groups.length === 0) throw new RangeError(`${name} needs at least one series.`);
  return groups[0].length;
}
