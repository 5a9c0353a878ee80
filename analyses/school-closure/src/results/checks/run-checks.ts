import type { DataNote } from "../../data/country-data.js";
import { EVIDENCE_LABELS, type EvidenceUse, NOT_CHECKED } from "../../data/evidence-data.js";
import type { PreparedCountry } from "../../model/prepare/country.js";
import { type PreparedEvidence, surveyPoint } from "../../model/prepare/evidence.js";
import { checkCases } from "./cases.js";
import type { Context, Course, Finding } from "./comparison.js";
import { checkDeaths } from "./deaths.js";
import { checkHospital } from "./hospital.js";
import { checkDeathsByAge, checkExcessDeaths } from "./mortality.js";
import { checkSurveys } from "./surveys.js";

/** A run's checks, and why any input has none. */
export interface Checked {
  readonly findings: readonly Finding[];
  readonly notes: readonly DataNote[];
}

/** Holds the historical epidemic, under posterior draws, against every input that it can be. */
export function runChecks(prepared: PreparedCountry, courses: readonly Course[]): Checked {
  const context = (use: EvidenceUse): Context => ({ prepared, courses, use });
  const early = prepared.survey ? [surveyPoint(prepared.survey.survey, prepared.settings)] : [];
  const findings = [
    ...checkDeaths(context("fit")),
    ...checkSurveys("survey", early, context("fit")),
    ...checkEvidence(prepared.fitted, context("fit")),
    ...checkEvidence(prepared.heldOut, context("check")),
  ];
  const notes = (["cases", "occupancy", "admissions"] as const)
    .filter((input) => prepared.heldOut[input].length + prepared.fitted[input].length > 0)
    .filter((input) => !findings.some(({ check }) => check.input === input))
    .map((input) => {
      const message = `No ${EVIDENCE_LABELS[input]} were checked: within the run, they are all 0 or in one quarter.`;
      return { input, kind: NOT_CHECKED, repaired: false, dates: [], size: null, message };
    });
  return { findings, notes };
}

function checkEvidence(evidence: PreparedEvidence, context: Context): Finding[] {
  return [
    ...checkSurveys("surveys", evidence.surveys, context),
    ...checkCases(evidence.cases, context),
    ...checkHospital("occupancy", evidence.occupancy, context),
    ...checkHospital("admissions", evidence.admissions, context),
    ...checkDeathsByAge(evidence.deathsByAge, context),
    ...checkExcessDeaths(evidence.excessDeaths, context),
  ];
}
