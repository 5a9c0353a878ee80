import { appendFileSync, cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, it } from "vitest";
import { PACKAGES, ROOT } from "../workspace.js";
import { run } from "./shell.js";

it("a fix to mixing releases mixing and its dependents only", async () => {
  const clone = join(inject("packed"), "release");
  await run(ROOT, "git", ["clone", "--quiet", "--no-tags", ROOT, clone]);
  await run(ROOT, "cp", ["-al", "node_modules", clone]).catch(() =>
    cpSync(join(ROOT, "node_modules"), join(clone, "node_modules"), {
      recursive: true,
      verbatimSymlinks: true,
    }),
  );
  const git = (...args: string[]) =>
    run(clone, "git", ["-c", "user.name=Test", "-c", "user.email=test@example.org", ...args]);
  for (const { name, folder } of PACKAGES) {
    const { version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    await git("tag", `@epistrata/${name}@${version}`);
  }
  appendFileSync(join(clone, "packages/mixing/src/index.ts"), "// A change.\n");
  await git("commit", "--all", "--message", "Change mixing");

  const plan = await run(clone, "npx", [
    "nx",
    "release",
    "version",
    "patch",
    "--projects=@epistrata/mixing",
    "--dry-run",
  ]);
  const bumped = [...plan.matchAll(/UPDATE\S* \w+\/(\w+)\/package\.json/g)].map(([, name]) => name);
  expect(bumped.sort()).toEqual(["analyses", "cli", "mixing", "report"]);
});
