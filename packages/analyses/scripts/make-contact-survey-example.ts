// Writes the synthetic contact survey from the parameters in contact-survey-truth.ts.
// From the root: npx tsx --conditions=@epistrata/source packages/analyses/scripts/make-contact-survey-example.ts
import { saveFiles } from "../src/store/files.js";
import { shippedPath } from "../src/shipped.js";
import { syntheticSurveyFiles } from "./contact-survey-truth.js";

await saveFiles(shippedPath("contact-survey-example"), syntheticSurveyFiles());
