import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { benchBaseline } from "./baseline.js";
import { benchFit } from "./fit.js";
import { benchModelFile } from "./model-file.js";
import { benchPolicies } from "./policies.js";
import { benchRuns } from "./runs.js";
import { benchScaling } from "./scaling.js";
import { benchSolvers } from "./solvers.js";
import { benchStochastic } from "./stochastic.js";

const words = process.argv.slice(2);
/** ISO3 codes, for `runs`. */
const countries = words.includes("runs") ? words.filter((word) => /^[A-Z]{3}$/.test(word)) : [];
const seeds = words.includes("runs") ? words.filter((word) => /^\d+$/.test(word)) : [];
const chosen = words.filter((word) => ![...countries, ...seeds].includes(word));

const sections: Record<string, (scratch: string) => void | Promise<void>> = {
  solvers: benchSolvers,
  baseline: benchBaseline,
  stochastic: benchStochastic,
  scaling: benchScaling,
  "model-file": benchModelFile,
  fit: benchFit,
  runs: (scratch) => benchRuns(scratch, countries, seeds),
  policies: benchPolicies,
};

const unknown = chosen.find((name) => !Object.hasOwn(sections, name));
if (unknown) {
  console.error(
    `There is no section "${unknown}". Choose from: ${Object.keys(sections).join(", ")}. Give "runs" its countries as ISO3 codes, such as FRA, and its seeds as numbers.`,
  );
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
const scratch = mkdtempSync(join(tmpdir(), "epistrata-bench-"));
try {
  for (const name of chosen.length > 0 ? chosen : Object.keys(sections)) {
    console.log(`\n## ${name}`);
    await sections[name](scratch);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
