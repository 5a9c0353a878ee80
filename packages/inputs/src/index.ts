export {
  type AgeValues,
  averageIntoBands,
  peopleInBands,
  type Population,
} from "./derive/age-bands.js";
export { emergenceDate, type EmergenceRule, type SequenceCounts } from "./derive/emergence.js";
export {
  type DayValue,
  interpolateDaily,
  trailingMean,
  type TrailingMeanOptions,
} from "./derive/smoothing.js";
export { type VaccinationOptions, vaccinationRates } from "./derive/vaccination.js";
export {
  type CacheOptions,
  type DownloadProgress,
  fetchIntoCache,
  filesNotCached,
  userCacheFolder,
} from "./cache/cache.js";
export {
  DownloadError,
  type DownloadFailure,
  type PinnedFile,
  type RetryOptions,
} from "./cache/download.js";
