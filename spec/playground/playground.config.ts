import { defineConfig } from "vitest/config";

/** The test that needs Chromium, and so is left out of the default run. */
export default defineConfig({
  test: {
    include: ["spec/playground/*.browser.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 60_000 } },
  },
});
