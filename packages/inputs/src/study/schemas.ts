import { z } from "zod";

const date = z.iso.date();
const amount = z.number().min(0);

/** A row of Our World in Data's deaths and vaccinations. */
export const reportRow = z.object({
  place: z.string(),
  date,
  deaths: z.number().nullable(),
  vaccinatedPerHundred: amount.nullable(),
});

/** A row of the UN's population by age. */
export const populationRow = z.object({
  place: z.string(),
  year: z.int(),
  ageFrom: z.int().min(0),
  people: amount,
});

/** A row of Google's mobility, already as ratios to baseline. */
export const mobilityRow = z.object({
  place: z.string(),
  date,
  workplaces: amount,
  retailAndRecreation: amount,
  groceryAndPharmacy: amount,
  transitStations: amount,
});

/** A row of UNESCO's record of schools. */
export const schoolRow = z.object({
  place: z.string(),
  date,
  status: z.enum(["Fully open", "Partially open", "Closed due to COVID-19", "Academic break"]),
  enrolment: amount.nullable(),
  weeksFullyClosed: amount,
  weeksPartiallyOpen: amount,
});

/** A row of the authors' selection from SeroTracker. */
export const surveyRow = z.object({
  place: z.string(),
  start: date,
  end: date,
  ageMin: amount.nullable(),
  ageMax: amount.nullable(),
  tested: z.int().min(1),
  prevalence: amount.max(1),
  /** The authors score the risk of bias so that 2 is the lowest. */
  overallRiskOfBias: z.int().min(0).max(2),
});

/** A week of GISAID's counts. */
export const sequenceRow = z.object({
  place: z.string(),
  date,
  total: amount.nullable(),
  deltaCount: amount.nullable(),
  omicronCount: amount.nullable(),
});

/** The headings that differ from the keys above, by file. */
export const HEADINGS = {
  reports: {
    place: ["iso_code"],
    deaths: ["new_deaths"],
    vaccinatedPerHundred: ["people_fully_vaccinated_per_hundred"],
  },
  population: { place: ["iso3"], ageFrom: ["start_age"], people: ["population"] },
  mobility: { place: ["iso3"] },
  schools: { place: ["country_id"], enrolment: ["enrolment_(pre-primary_to_upper_secondary)"] },
  surveys: {
    place: ["alpha_3_code"],
    start: ["sampling_start_date"],
    end: ["sampling_end_date"],
    tested: ["denominator_value"],
    prevalence: ["serum_pos_prevalence"],
  },
  sequences: { place: ["Country"] },
} as const;
