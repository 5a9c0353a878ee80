export type { Report } from "./kit/index.js";
export { schoolClosureReport } from "./school-closure/country/report.js";
export { schoolClosureIndex } from "./school-closure/study/report.js";
export { agePotentialReport } from "./age-potential/report.js";
export { contactSurveyReport } from "./contact-survey/report.js";
export { pooledIfrReport } from "./ifr/pooled-report.js";
export { ifrReport } from "./ifr/study-report.js";
