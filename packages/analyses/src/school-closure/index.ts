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
export { schoolClosureTarget } from "./calibration/target.js";
export { loadCountry } from "./data/index.js";
export { simulate, type SimulatedScenario, type Simulation } from "./model/simulate.js";
export { loadSettings } from "./settings/config.js";
export { presetSettings, type SettingChanges } from "./settings/merge.js";
export { ANALYSES, type Preset, PRESETS, type Settings } from "./settings/schema.js";
export type { StudyRequest } from "./study/study.js";
