export type {
  Details,
  Draws,
  Effects,
  GroupEffect,
  Outcome,
  ParameterSummary,
  RunResult,
  StudyEntry,
  Summary,
} from "./results/types.js";
export type { Analysis } from "./settings/schema.js";
