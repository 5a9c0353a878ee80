export type { Seroreversion } from "./age-model/serology.js";
export { withoutCareHomeDeaths } from "./estimates/care-homes.js";
export { simpleIfrs, type Estimate, type SimpleIfr } from "./estimates/crude.js";
export type { StandardPopulation } from "./estimates/pool.js";
export { fitIfr, type IfrOptions, type IfrProgress } from "./fit.js";
export { readStandardPopulations } from "./read/populations.js";
export { findIfrStudies, ifrExampleFolder, readIfrStudy } from "./read/read-study.js";
export { readTitres } from "./read/titres.js";
export { ifrFiles, pooledIfrFiles } from "./results/files.js";
export { poolIfr, type PoolOptions } from "./results/pooled.js";
export type {
  BandSummary,
  IfrFit,
  IfrSettings,
  IfrSummary,
  PooledIfr,
  RegionalSummary,
} from "./results/types.js";
export type { ReversionInterval } from "./reversion/turnbull.js";
export { fitReversionTime, type ReversionFit } from "./reversion/weibull.js";
export { ifrScenario, readInfectionCurve, type CurveName } from "./simulate/scenarios.js";
export { simulateIfrStudy, type IfrScenario } from "./simulate/simulator.js";
export { simulatedStudyFiles } from "./simulate/study-files.js";
export type { IfrStudy } from "./study.js";
