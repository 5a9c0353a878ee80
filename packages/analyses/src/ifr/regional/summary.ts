import type { Calibration } from "@epistrata/inference";
import { quantiles } from "@epistrata/outputs";
import { sum } from "d3-array";
import { matchBeta } from "../age-model/priors.js";
import { observedPrevalence } from "../estimates/crude.js";
import type { RegionalSummary } from "../results/types.js";
import type { RegionalData } from "../study.js";
import { variantOf } from "./target.js";

/** What the regional model says of the assay and of each region. */
export function summariseRegional(
  regional: RegionalData,
  calibration: Calibration,
): RegionalSummary {
  const [sensitivity, specificity] = calibration.parameters.map(({ draws }) => draws.flat());
  const { converged, maxRhat, minBulkEss, message } = calibration.verdict;
  return {
    variant: variantOf(regional),
    sensitivity: quantiles(sensitivity),
    specificity: quantiles(specificity),
    priors: { sensitivity: matchBeta(sensitivity), specificity: matchBeta(specificity) },
    regions: regional.regions.map((region, index) => ({
      name: region.name,
      deathRate: region.deaths / sum(region.population),
      observed: region.tested > 0 ? observedPrevalence(region) : null,
      prevalence: quantiles(calibration.derived[index].draws.flat()),
    })),
    convergence: { converged, maxRhat, minBulkEss, message },
    evaluations: calibration.evaluations,
  };
}
