// `npm run validate` runs every check; `npm run validate -- NAME [ARGUMENTS]` runs one.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { basename, join } from "node:path";

const checks = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith(".ts") && !["index.ts", "harness.ts"].includes(file))
  .map((file) => basename(file, ".ts"));
const [chosen, ...rest] = process.argv.slice(2);

if (chosen && !checks.includes(chosen)) {
  console.error(`There is no check "${chosen}". Choose from ${checks.join(", ")}.`);
  process.exit(2);
}
for (const check of chosen ? [chosen] : checks) {
  console.log(`\n## ${check}`);
  const script = join(import.meta.dirname, `${check}.ts`);
  const { status } = spawnSync(process.execPath, [...process.execArgv, script, ...rest], {
    stdio: "inherit",
  });
  if (status !== 0) process.exitCode = 1;
}
