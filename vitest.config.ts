import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path: string): string => fileURLToPath(new URL(`src/${path}`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^cotensor$/, replacement: source("index.ts") },
      { find: /^cotensor\/plot$/, replacement: source("plot/index.ts") },
    ],
  },
  test: {
    include: ["spec/**/*.spec.ts"],
    maxWorkers: "100%",
    // The library has no global state, so files may share its modules. Loading them for each takes a fifth of the time.
    isolate: false,
    restoreMocks: true,
    unstubGlobals: true,
    setupFiles: ["spec/support/seed.ts"],
    // The limit catches hangs. Speed is measured in spec/bench.
    testTimeout: 120_000,
    typecheck: { enabled: true, include: ["spec/**/*.spec-d.ts"], tsconfig: "spec/tsconfig.json" },
  },
});
