// Writes the synthetic example country that `epistrata run` uses when given no other.
// Usage: npx tsx --conditions=@epistrata/source packages/analyses/scripts/make-school-closure-example.ts
import { exampleFolder } from "../src/school-closure/data/own/config.js";
import { saveFiles } from "../src/store/files.js";
import { exampleFiles } from "./school-closure-truth.js";

await saveFiles(exampleFolder(), await exampleFiles(1));
