import { defineConfig } from "vitest/config";

// Sibling packages resolve to their source, so a test never sees a stale build.
const conditions = ["@epistrata/source", "node"];

export default defineConfig({
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  test: { include: ["test/**/*.test.ts"], testTimeout: 120_000, hookTimeout: 120_000 },
});
