import { z } from "zod";

const date = z.iso.date();
const amount = z.number().min(0);

/** The columns that describe a survey. */
export const surveyColumns = {
  start: date,
  end: date,
  ageMin: amount.nullable().default(null),
  ageMax: amount.nullable().default(null),
  tested: z.int().min(1),
  prevalence: z.number().min(0).max(1),
  riskOfBias: z.enum(["low", "moderate", "high"]).default("moderate"),
};
