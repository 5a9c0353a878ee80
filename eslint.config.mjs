import js from "@eslint/js";
import nx from "@nx/eslint-plugin";
import { defineConfig } from "eslint/config";
import * as jsonc from "jsonc-eslint-parser";
import ts from "typescript-eslint";

const layers = {
  general: [],
  outputs: [],
  inputs: [],
  analyses: ["general", "inputs", "outputs"],
  report: ["analyses", "outputs"],
  cli: ["analyses", "inputs", "report"],
};

export default defineConfig(
  { ignores: ["**/dist", "bundle", ".nx", "results"] },
  { plugins: { "@nx": nx } },
  {
    files: ["**/*.{ts,mjs}"],
    extends: [js.configs.recommended, ts.configs.strict],
    languageOptions: { globals: { process: "readonly", console: "readonly", URL: "readonly" } },
  },
  {
    files: ["{packages,apps}/*/src/**/*.ts"],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@nx/enforce-module-boundaries": [
        "error",
        {
          allow: ["@epistrata/*/package.json"],
          checkDynamicDependenciesExceptions: ["@epistrata/**"],
          depConstraints: Object.entries(layers).map(([layer, allowed]) => ({
            sourceTag: `layer:${layer}`,
            onlyDependOnLibsWithTags: allowed.map((name) => `layer:${name}`),
          })),
        },
      ],
    },
  },
  {
    files: ["packages/report/src/**/*.ts"],
    rules: {
      "@typescript-eslint/no-restricted-imports": [
        "error",
        {
          patterns: [
            {
              group: ["@epistrata/analyses", "@epistrata/analyses/*"],
              allowTypeImports: true,
              message: "A report draws results; it may import their types only.",
            },
          ],
        },
      ],
    },
  },
  {
    files: ["{packages,apps}/*/package.json"],
    languageOptions: { parser: jsonc },
    rules: {
      "@nx/dependency-checks": [
        "error",
        { ignoredFiles: ["{projectRoot}/{test,bench,scripts}/**", "{projectRoot}/*.mjs"] },
      ],
    },
  },
);
