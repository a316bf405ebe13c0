import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

const pathOf = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** The tests read `src`. With `--mode built` they read `dist` instead, which Node runs faster than Vite runs the source. */
export const aliasesFor = (mode: string): { find: RegExp; replacement: string }[] => {
  const [folder, ending] = mode === "built" ? ["dist", "js"] : ["src", "ts"];
  return [
    { find: /^cotensor$/, replacement: pathOf(`${folder}/index.${ending}`) },
    { find: /^cotensor\/plot$/, replacement: pathOf(`${folder}/plot/index.${ending}`) },
    ...(mode === "built" ? [{ find: /^(\.\.\/)+src\//, replacement: pathOf("dist/") }] : []),
  ];
};

/** Vitest starts with the longest texts. These files are short and slow, and would leave one worker running alone at the end. */
const SLOW = /spec.(docs|released|package|differential|cli|hardcases)./;

class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isSlow = ({ moduleId }: TestSpecification): number => Number(SLOW.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isSlow(b) - isSlow(a));
  }
}

export default defineConfig(({ mode }) => ({
  resolve: { alias: aliasesFor(mode) },
  test: {
    include: ["spec/**/*.spec.ts"],
    server: { deps: { external: [/\/dist\//] } },
    maxWorkers: "100%",
    // The library has no global state, so files may share its modules. Loading them for each takes a fifth of the time.
    isolate: false,
    sequence: { sequencer: SlowFirst },
    restoreMocks: true,
    unstubGlobals: true,
    setupFiles: ["spec/support/seed.ts"],
    // The limit catches hangs. Speed is measured in spec/bench.
    testTimeout: 120_000,
    typecheck: { enabled: true, include: ["spec/**/*.spec-d.ts"], tsconfig: "spec/tsconfig.json" },
  },
}));
