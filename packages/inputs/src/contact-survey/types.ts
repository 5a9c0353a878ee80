import type { Population } from "../derive/age-bands.js";
import type { Repair } from "../problems/repair.js";

/** An exact age in years, an estimated range, or unknown. */
export type SurveyAge = number | { readonly min: number; readonly max: number } | null;

/** One row of a contact diary. A contact may have taken place in several settings, or in none of these. */
export interface SurveyContact {
  readonly age: SurveyAge;
  readonly home: boolean;
  readonly school: boolean;
  readonly work: boolean;
  /** Null where it was not reported. */
  readonly physical: boolean | null;
}

/** A participant, joined from all the survey's files. What was not reported is null. */
export interface SurveyParticipant {
  readonly id: string;
  readonly age: SurveyAge;
  /** `female`, `male`, or any other answer as written. */
  readonly sex: string | null;
  readonly occupation: string | null;
  readonly country: string | null;
  readonly stratum: string | null;
  /** From 0 for Sunday to 6 for Saturday. */
  readonly dayOfWeek: number | null;
  readonly weight: number | null;
  readonly household: {
    readonly id: string;
    readonly size: number | null;
    readonly ages: readonly number[];
  } | null;
  readonly contacts: readonly SurveyContact[];
}

/** A contact survey with the tables that may lie beside it. */
export interface ContactSurvey {
  readonly participants: readonly SurveyParticipant[];
  /** Rows of the contact file whose participant is in no file. */
  readonly contactsWithoutParticipant: number;
  /** From `household_ages`: one entry for each stratum, or one whose stratum is null. */
  readonly householdAges: readonly (Population & { readonly stratum: string | null })[];
  /** From `strata`: how many people live in each. */
  readonly strata: readonly { readonly stratum: string; readonly population: number }[];
  /** The path of each file found, by its part in the layout. `population` and `cases` are found but not read. */
  readonly files: SurveyFiles;
  readonly repairs: readonly Repair[];
}

/** The files of a survey's folder, by their part in the layout. */
export interface SurveyFiles {
  readonly participant_common: string;
  readonly contact_common: string;
  readonly participant_extra?: string;
  readonly sday?: string;
  readonly hh_common?: string;
  readonly hh_extra?: string;
  readonly household_ages?: string;
  readonly strata?: string;
  readonly population?: string;
  readonly cases?: string;
}
