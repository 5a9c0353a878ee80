export { analysePotential, type PotentialOptions } from "./analyse.js";
export type { PotentialCountry, PotentialData } from "./countries/country.js";
export { type CountryChoice, loadPotentialData } from "./countries/load.js";
export { readPotential, savePotential } from "./results/files.js";
export type {
  CountryPotential,
  Outcomes,
  PotentialResult,
  RegionPotential,
  Spread,
} from "./results/types.js";
export { type PotentialConfig, type PotentialSettings, readPotentialSettings } from "./settings.js";
