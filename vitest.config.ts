import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: [{ find: /^cotensor$/, replacement: fileURLToPath(new URL("src/index.ts", import.meta.url)) }] },
  test: {
    include: ["spec/**/*.spec.ts"],
    setupFiles: ["spec/support/seed.ts"],
    // The limit catches hangs. Speed is measured in spec/bench.
    testTimeout: 120_000,
    typecheck: { enabled: true, include: ["spec/**/*.spec-d.ts"], tsconfig: "spec/tsconfig.json" },
  },
});
