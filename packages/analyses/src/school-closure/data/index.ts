export { configFiles, type DataRequest, loadCountry, requireAnalysis } from "./load.js";
export { ownDataShape } from "./own/schema.js";
