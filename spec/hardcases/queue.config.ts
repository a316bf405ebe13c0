import { defineConfig } from "vitest/config";
import base from "../../vitest.config.js";

/** The test that needs `redis-server`, and so is left out of the default run. It uses the built package. */
export default defineConfig({
  resolve: base.resolve,
  test: { include: ["spec/hardcases/*.redis.ts"], testTimeout: 120_000, hookTimeout: 60_000 },
});
