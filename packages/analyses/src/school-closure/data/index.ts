export { loadCountry } from "./load.js";
export { requireAnalysis } from "./needs.js";
export { configFiles, type DataRequest } from "./own/config.js";
export { ownDataShape } from "./own/schema.js";
export { studyCountries } from "./study/countries.js";
export type { DataLocation } from "../../study-folder.js";
export { requireSharable } from "./own/several-countries.js";
