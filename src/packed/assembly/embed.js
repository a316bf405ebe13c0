/** Compiles each `assembly/kernels.ts`, and writes the bytes into `binary.ts` beside its folder. With `--check` it only compares. */
import { readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

// The pages of memory that a module starts with. Growing detaches a buffer, after which V8 checks every typed array for that.
for (const [folder, initialMemory] of [
  ["packed", 0],
  ["linear", 256],
]) {
  const source = readFileSync(new URL(`../../${folder}/assembly/kernels.ts`, import.meta.url), "utf8");
  const options = {
    optimizeLevel: 3,
    runtime: "stub",
    enable: ["simd"],
    noAssert: true,
    ...(initialMemory && { initialMemory }),
  };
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
  const target = new URL(`../../${folder}/binary.ts`, import.meta.url);
  if (!process.argv.includes("--check")) writeFileSync(target, text);
  else if (readFileSync(target, "utf8") !== text)
    throw new Error(`${folder}/binary.ts is out of date. Run npm run kernels.`);
}
