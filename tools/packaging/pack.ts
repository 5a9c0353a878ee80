import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type {} from "vitest";
import type { TestProject } from "vitest/node";
import { ROOT } from "../workspace.js";
import { newProject, run, tarballs } from "./shell.js";

declare module "vitest" {
  interface ProvidedContext {
    /** A folder outside the checkout that holds every package's tarball. */
    packed: string;
    /** A project in it with all of them installed. */
    project: string;
  }
}

/** Packs and installs the packages once for all these tests. */
export default async function pack(vitest: TestProject): Promise<() => void> {
  const packed = mkdtempSync(join(tmpdir(), "epistrata-packed-"));
  await run(ROOT, "npm", ["pack", "--workspaces", "--pack-destination", packed]);
  vitest.provide("packed", packed);
  vitest.provide("project", await newProject(join(packed, "all"), tarballs(packed)));
  return () => rmSync(packed, { recursive: true, force: true });
}
