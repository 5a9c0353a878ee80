// Further inputs for a synthetic country: what its true epidemic would have shown, with noise.
import { createRandom } from "@epistrata/inference";
import { toIsoDate } from "@epistrata/inputs";
import { range, sum } from "d3-array";
import { randomBinomial, randomNormal, randomPoisson } from "d3-random";
import type { Evidence, PeriodCount, Serosurvey } from "../src/data/evidence-data.js";
import type { Parameters } from "../src/model/parameters.js";
import { type ModelRequest, prepareCountry } from "../src/model/prepare/country.js";
import { coursesOf } from "../src/results/checks/courses.js";

/** How the records of the synthetic country differ from its epidemic. */
export const RECORDS = {
  caseShare: 0.4,
  caseLag: 5,
  hospitalScale: 1.4,
  /** The sd of each row's error in logs, besides that of counting. */
  scatter: 0.1,
  /** The sd of each survey's bias, in logits. */
  surveyBias: 0.1,
  tested: 5000,
};

/** One of each further input. Surveys are of adults, every half year. */
export function syntheticEvidence(
  request: ModelRequest,
  truth: Parameters,
  seed: number,
): Required<Evidence> {
  const prepared = prepareCountry(request);
  const { settings, lastDay, demography, deaths } = prepared;
  const [course] = coursesOf(prepared, [truth], { byAge: true });
  const random = createRandom(seed, "evidence");
  const normal = randomNormal.source(random)();
  const date = (day: number): string => toIsoDate(day, settings.startDate);
  const counted = (mean: number): number =>
    randomPoisson.source(random)(mean * Math.exp(RECORDS.scatter * normal()))();
  const every = (days: number, series: Float64Array, record = counted, lag = 0): PeriodCount[] =>
    range(deaths.firstDeath, lastDay - days + 2, days).map((from) => ({
      start: date(from),
      end: date(from + days - 1),
      value: record(sum(series.subarray(from - lag, from + days - lag))),
    }));

  const adults = range(1, demography.people.length);
  const survey = (day: number): Serosurvey => {
    const spared = sum(adults, (band) => course.susceptibleByAge[band][day]);
    const odds = sum(adults, (band) => demography.people[band]) / spared - 1;
    const biased = Math.max(odds, 0) * Math.exp(RECORDS.surveyBias * normal());
    const positive = randomBinomial.source(random)(RECORDS.tested, biased / (1 + biased))();
    return {
      ...{ start: date(day - 7), end: date(day + 7), ageMin: settings.ageBands[1], ageMax: null },
      ...{ tested: RECORDS.tested, prevalence: positive / RECORDS.tested, riskOfBias: "low" },
      ...{ sensitivity: 1, specificity: 1, seroreversionHalfLife: null },
    };
  };
  const inHospital = (mean: number): number => counted(RECORDS.hospitalScale * mean);
  const baselineSd = sum(demography.people) / 1e5;

  return {
    surveys: range(335, lastDay, 182).map(survey),
    cases: every(7, course.incidence, (mean) => counted(RECORDS.caseShare * mean), RECORDS.caseLag),
    occupancy: every(1, course.occupancy, inHospital),
    admissions: every(7, course.admissions, inHospital),
    deathsByAge: settings.ageBands
      .flatMap((ageMin, band) =>
        every(91, course.deathsByAge[band]).map((row) => ({ ...row, ageMin })),
      )
      .sort((a, b) => a.start.localeCompare(b.start)),
    excessDeaths: every(28, course.deaths, (mean) => Math.round(mean + baselineSd * normal())).map(
      (row) => ({ ...row, sd: baselineSd }),
    ),
  };
}
