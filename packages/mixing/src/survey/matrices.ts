import { type ContactMatrix, tabulate } from "../matrix.js";
import type { SurveyTally } from "./tally.js";

/** Mean contacts per participant. They are as reported, so not reciprocal. */
export interface SurveyMatrices<Setting extends string = string> {
  /** The number of participants behind each row. */
  readonly participants: readonly number[];
  readonly bySetting: Readonly<Record<Setting, ContactMatrix>>;
  /** The sum over settings. */
  readonly all: ContactMatrix;
}

/** The weighted mean, over each band's participants, of their contacts with each band. */
export function surveyMatrices<Setting extends string>(
  tally: SurveyTally<Setting>,
): SurveyMatrices<Setting> {
  const { bands, settings, interviews } = tally;
  const participants = bands.map(() => 0);
  const weights = bands.map(() => 0);
  const totals = bands.map(() => new Float64Array(settings.length * bands.length));
  for (const { band, weight, counts } of interviews) {
    const total = totals[band];
    participants[band] += 1;
    weights[band] += weight;
    for (let cell = 0; cell < total.length; cell++) total[cell] += weight * counts[cell];
  }

  const mean = (place: number, a: number, b: number): number =>
    totals[a][place * bands.length + b] / weights[a];
  const entries = settings.map((setting, place) => [
    setting,
    tabulate(bands, (a, b) => mean(place, a, b)),
  ]);
  return Object.freeze({
    participants: Object.freeze(participants),
    bySetting: Object.freeze(Object.fromEntries(entries) as Record<Setting, ContactMatrix>),
    all: tabulate(bands, (a, b) =>
      settings.reduce((total, _, place) => total + mean(place, a, b), 0),
    ),
  });
}
