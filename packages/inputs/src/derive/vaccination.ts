import { max, pairs, sum } from "d3-array";
import { checkDayValues, type DayValue } from "./smoothing.js";

/** A band is never filled further than this: to vaccinate everyone would take an infinite rate. */
export const FULLEST_COVERAGE = 0.99;

/** What {@link vaccinationRates} needs. */
export interface VaccinationOptions {
  /** The fraction of everyone who is protected, on the days when that is known, in order. */
  readonly coverage: readonly DayValue[];
  /** People in each age band, youngest first. */
  readonly population: readonly number[];
  /** Rates are given for days 0 to this one. */
  readonly lastDay: number;
  /**
   * The share of a band that is vaccinated before the next younger one starts. It is raised to the
   * highest coverage given, if that is more, and never passes 0.99.
   * @defaultValue 0.8
   */
  readonly ceiling?: number;
}

/**
 * The daily rate at which the unvaccinated of each band are vaccinated, when the oldest go first.
 * The result is indexed by band, then day; a day's rate holds until the next day starts.
 *
 * Rates are 0 before the first report and after the last, so what the first report already covers
 * is not allocated. Nobody loses a vaccination: after a fall, rates are 0 until it is made up.
 */
export function vaccinationRates(options: VaccinationOptions): Float64Array[] {
  const { coverage, population, lastDay, ceiling = 0.8 } = options;
  checkOptions({ ...options, ceiling });
  const highest = max(coverage, (report) => report.value) ?? 0;
  const fullBand = Math.min(Math.max(ceiling, highest), FULLEST_COVERAGE);
  let reached = 0;
  const reports = coverage.map(({ day, value }) => {
    reached = Math.max(reached, value);
    return { day, byBand: fillOldestFirst(reached, population, fullBand) };
  });
  return population.map((_, band) => {
    const rates = new Float64Array(lastDay + 1);
    for (const [from, to] of pairs(reports)) {
      const hazard = Math.log1p(-from.byBand[band]) - Math.log1p(-to.byBand[band]);
      if (hazard > 0) {
        rates.fill(hazard / (to.day - from.day), Math.max(0, from.day), Math.max(0, to.day));
      }
    }
    return rates;
  });
}

function fillOldestFirst(
  coverage: number,
  population: readonly number[],
  fullBand: number,
): number[] {
  let doses = coverage * sum(population);
  const byBand = population.map(() => 0);
  for (let band = population.length - 1; band >= 0; band--) {
    const given = Math.min(doses, fullBand * population[band]);
    if (given > 0) byBand[band] = given / population[band];
    doses -= given;
  }
  return byBand;
}

function checkOptions(options: Required<VaccinationOptions>): void {
  const { coverage, population, lastDay, ceiling } = options;
  checkDayValues(coverage, lastDay);
  const bad = coverage.find(({ day, value }) => value < 0 || !Number.isInteger(day));
  if (bad) {
    throw new RangeError(
      `Coverage must be 0 or more, on whole days; got ${bad.value} on day ${bad.day}.`,
    );
  }
  if (!population.every((people) => Number.isFinite(people) && people >= 0)) {
    throw new RangeError(`Populations must be 0 or more; got ${population.join(", ")}.`);
  }
  if (!(ceiling > 0 && ceiling <= 1)) {
    throw new RangeError(`The ceiling must be above 0 and at most 1; got ${ceiling}.`);
  }
}
