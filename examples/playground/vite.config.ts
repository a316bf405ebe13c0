import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

export default defineConfig({
  root: path("."),
  // Relative links, so that the built files work from any sub-path.
  base: "./",
  resolve: {
    alias: [
      { find: /^cotensor$/, replacement: path("../../src/index.ts") },
      { find: /^cotensor\/plot$/, replacement: path("../../src/plot/index.ts") },
    ],
  },
  // Found late, in the worker, these would make the first page load twice.
  optimizeDeps: { entries: ["index.html", "worker.ts"] },
  worker: { format: "es" },
  build: { target: "es2023" },
});
