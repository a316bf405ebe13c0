import { defineConfig } from "vitest/config";
import { aliasesFor } from "../../vitest.config.js";

/** The test that needs `redis-server`, and so is left out of the default run. It uses the built package. */
export default defineConfig({
  resolve: { alias: aliasesFor("test") },
  test: { include: ["spec/hardcases/*.redis.ts"], testTimeout: 120_000, hookTimeout: 60_000 },
});
