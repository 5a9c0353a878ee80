export {
  type DailyCases,
  type GrowthEstimate,
  reproductionFromGrowth,
  type SerialInterval,
} from "./statistics/growth.js";
export {
  type DesignQuestion,
  effectSize,
  sampleSizeCurves,
  surveyDesign,
  type SurveyDesign,
} from "./statistics/power.js";
