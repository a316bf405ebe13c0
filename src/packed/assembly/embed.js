/** Compiles `kernels.ts` and writes the bytes into `../binary.ts`. With `--check` it only compares. */
import { readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const source = readFileSync(new URL("kernels.ts", import.meta.url), "utf8");
const options = { optimizeLevel: 3, runtime: "stub", enable: ["simd"], noAssert: true };
const { binary, error, stderr } = await asc.compileString(source, options);
if (error) throw new Error(String(stderr));

const lines = Buffer.from(binary)
  .toString("base64")
  .match(/.{1,112}/g);
const text = `/** \`assembly/kernels.ts\` as WebAssembly, in base 64. Written by \`npm run kernels\`. */
export const BINARY: readonly string[] = [
${lines.map((line) => `  "${line}",`).join("\n")}
];
`;
const target = new URL("../binary.ts", import.meta.url);
if (!process.argv.includes("--check")) writeFileSync(target, text);
else if (readFileSync(target, "utf8") !== text) throw new Error("binary.ts is out of date. Run npm run kernels.");
