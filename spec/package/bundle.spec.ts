import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "vite";
import { describe, expect, it } from "vitest";

const ENTRY = fileURLToPath(new URL("small-program.ts", import.meta.url));

const built: any = await build({
  configFile: false,
  logLevel: "silent",
  build: { write: false, target: "es2023", modulePreload: false, rollupOptions: { input: ENTRY } },
});
const [{ code, modules }] = built.output;
const kept = Object.keys(modules).filter((path) => modules[path].renderedLength > 0);

describe("a minified bundle of space, Real and sin", () => {
  it("runs", () => {
    const printed: number[] = [];
    new Function("console", code)({ log: (x: number) => printed.push(x) });
    expect(printed).toEqual([expect.closeTo(-1 / 6, 15)]);
  });

  it("holds no ball, interval, complex number or solver", () => {
    expect(kept.filter((path) => path.includes("src/series/")).length).toBeGreaterThan(0);
    const unwanted =
      /ball|interval|complex|node_modules|src\/(singular|asymptotic|formula|certify|range|roots|model|flow|spectral)/;
    expect(kept.filter((path) => unwanted.test(path.slice(ENTRY.indexOf("spec/package"))))).toEqual([]);
  });

  it("stays small", () => {
    expect(Buffer.byteLength(code)).toBeLessThan(208_000);
    expect(gzipSync(code).length).toBeLessThan(76_000);
  });
});
