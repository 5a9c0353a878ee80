export { diagnose, type Diagnostics } from "./diagnostics/convergence.js";
export { priorFromInterval, type ReportedEstimate } from "./distributions/from-interval.js";
export {
  binomialLogLikelihood,
  multinomialLogLikelihood,
  negativeBinomialLogLikelihood,
  negativeBinomialSeries,
  normalLogLikelihood,
  poissonLogLikelihood,
  truncatedNormalLogLikelihood,
} from "./distributions/likelihoods.js";
export {
  priorLogDensity,
  priorQuantile,
  type Prior,
  type Truncation,
} from "./distributions/priors.js";
export {
  binomialResidual,
  negativeBinomialResidual,
  poissonResidual,
} from "./distributions/residuals.js";
export { createRandom, type Random } from "./random/generator.js";
export { latinHypercube } from "./random/latin-hypercube.js";
export type { DerivedQuantities, Fit, Parameter, Target } from "./target/target.js";
