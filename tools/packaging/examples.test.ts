import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { beforeAll, expect, inject, it } from "vitest";
import { PACKAGES, ROOT } from "../workspace.js";
import { run } from "./shell.js";

const folder = join(inject("project"), "examples");

const codeIn = (page: string) =>
  [...readFileSync(page, "utf8").matchAll(/^```ts\n([^]*?)^```$/gm)].map(([, code]) => code);

// A README's examples each stand alone; the tutorial's steps make one program.
const examples = [
  ...PACKAGES.flatMap(({ name, folder }) =>
    codeIn(join(folder, "README.md")).map((code, i) => ({ name: `${name}-${i + 1}`, code })),
  ),
  { name: "tutorial", code: codeIn(join(ROOT, "docs/tutorial.md")).join("\n") },
];

beforeAll(() => {
  mkdirSync(folder, { recursive: true });
  for (const { name, code } of examples) writeFileSync(join(folder, `${name}.ts`), code);
});

it.for(["compartments", "inference", "inputs", "mixing", "outputs"])(
  "%s has an example",
  (name) => {
    expect(examples.map((example) => example.name)).toContain(`${name}-1`);
  },
);

it("every example passes the type checker against the packed packages", async () => {
  const options = [
    "--strict",
    "--noEmit",
    "--module",
    "nodenext",
    "--target",
    "es2023",
    "--skipLibCheck",
  ];
  const types = ["--types", "node", "--typeRoots", join(ROOT, "node_modules/@types")];
  const files = examples.map(({ name }) => `${name}.ts`);
  expect(
    await run(folder, join(ROOT, "node_modules/.bin/tsc"), [...options, ...types, ...files]),
  ).toBe("");
});

it.for(examples)("the example $name runs, and what it asserts is true", async ({ name, code }) => {
  expect(code).toContain("node:assert");
  writeFileSync(join(folder, `${name}.js`), transformSync(code, { loader: "ts" }).code);
  await run(folder, "node", [`${name}.js`]);
});
