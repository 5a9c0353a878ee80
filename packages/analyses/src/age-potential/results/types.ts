import type { Repair } from "@epistrata/inputs";
import type { PotentialCountry } from "../countries/country.js";
import type { PotentialSettings } from "../settings.js";

/** The results of one run. Counts are per 100 of the initial population, on the last day. */
export interface Outcomes<Value = number> {
  readonly r0: Value;
  readonly infections: Value;
  readonly deaths: Value;
  readonly mild: Value;
  /** Critical cases included. */
  readonly severe: Value;
  /** The day of highest incidence. The last day of the run means then or later. */
  readonly peakDay: Value;
}

/** Risks by age, averaged over the population, in percent. */
export interface Indices<Value = number> {
  readonly susceptibility: Value;
  /** Of the case fatality ratio. */
  readonly mortality: Value;
  readonly mild: Value;
  /** Critical cases not included. */
  readonly severe: Value;
  readonly critical: Value;
  readonly severeOrCritical: Value;
}

/** An outcome over the samples. */
export interface Interval {
  readonly q025: number;
  readonly q975: number;
  /** The centre of the fullest histogram bin, as the paper reports. It is noisy. */
  readonly mostProbable: number;
}

/** One country's results. The outcomes at the top level are those of the point run. */
export interface CountryPotential extends PotentialCountry, Outcomes {
  readonly population: number;
  /** Whether incidence was still rising on the last day. */
  readonly peakCensored: boolean;
  /** Over the samples whose R0 is at least 1, or all samples for R0; `null` if there are none. */
  readonly intervals: Outcomes<Interval | null>;
  /** The number of samples whose R0 is at least 1. */
  readonly samplesWithEpidemic: number;
  readonly indices: Indices;
  /** The chance of a large outbreak after each number of introductions. */
  readonly outbreak: readonly { readonly introductions: number; readonly probability: number }[];
  readonly sensitivity: {
    readonly youngMoreSusceptible: Outcomes;
    /** Per 100 of those who remain; `null` if nobody does. */
    readonly withoutChildren: Outcomes | null;
  };
}

/** A point result over the countries of a region. */
export interface Spread {
  readonly median: number;
  readonly min: number;
  readonly max: number;
}

/** One region's results. The region "World" holds every country of the run. */
export interface RegionPotential extends Outcomes<Spread> {
  readonly region: string;
  readonly countries: number;
  readonly medianAge: Spread;
  readonly indices: Indices<Spread>;
}

/** Infections per 100 as `ceiling * (1 - exp(-rate * (R0 - 1)))`. */
export interface InfectionCurve {
  readonly ceiling: number;
  readonly rate: number;
  /** The root mean square of the residuals. */
  readonly error: number;
}

/** Relations between countries; `null` with fewer than three. */
export interface AcrossCountries {
  /** Spearman's coefficient. */
  readonly r0AgainstMedianAge: number | null;
  readonly infectionCurve: InfectionCurve | null;
  /** Among countries given with reported cases; `casesPerYear` is the least-squares slope. */
  readonly casesAgainstMedianAge: {
    readonly countries: number;
    readonly spearman: number;
    readonly casesPerYear: number;
  } | null;
}

/** The contents of `summary.json`. */
export interface PotentialResult {
  readonly formatVersion: number;
  readonly synthetic: boolean;
  readonly countries: readonly CountryPotential[];
  readonly regions: readonly RegionPotential[];
  readonly acrossCountries: AcrossCountries;
  readonly repairs: readonly Repair[];
  /** Where the inputs came from, in words. */
  readonly sources: readonly string[];
  readonly settings: PotentialSettings;
  readonly seed: number;
  readonly versions: Readonly<Record<string, string>>;
}
