import { expect, inject, it } from "vitest";
import { PACKAGES, ROOT } from "../workspace.js";
import { run, tarballs } from "./shell.js";

it.for(PACKAGES)("$name is packed as publint and attw expect", async ({ name, entries }) => {
  const [tarball] = tarballs(inject("packed"), name);
  expect(await run(ROOT, "npx", ["publint", "run", tarball, "--strict"])).not.toMatch(/Error|Warn/);
  if (Object.keys(entries).length > 0) {
    await run(ROOT, "npx", ["attw", tarball, "--profile", "esm-only", "--no-definitely-typed"]);
  }
  const files = await run(ROOT, "tar", ["-tzf", tarball]);
  for (const file of ["README.md", "CHANGELOG.md", "LICENSE"])
    expect(files).toContain(`package/${file}`);
  expect(files).not.toMatch(/\/test\/|tsbuildinfo/);
});
