/** What the benchmarks share. Each `NAME.bench.ts` is a script that prints Markdown tables. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Bench } from "tinybench";

/** The median seconds of one call, after a warm-up. Quick calls are timed in batches. */
export const seconds = (work: () => unknown, budgetMs = 400): number => {
  const start = performance.now();
  work();
  const first = performance.now() - start;
  if (first > 4 * budgetMs) return first / 1000;
  const bench = new Bench({
    time: budgetMs,
    iterations: 3,
    warmupTime: budgetMs / 2,
    warmupIterations: 1,
    throws: true,
  });
  const batch = first < 5 ? 10 : 1;
  bench.add("work", () => {
    for (let k = 0; k < batch; k++) work();
  });
  const [{ result }] = bench.runSync();
  return (result as any).latency.p50 / 1000 / batch;
};

/** The least processor time of a call, after a warm-up. The drivers time CAPD in the same way. */
export const leastSeconds = (work: () => unknown, runs: number, batch = 1): number => {
  let least = Infinity;
  for (let run = 0; run < runs; run++) {
    const start = process.cpuUsage();
    for (let k = 0; k < batch; k++) work();
    const { user, system } = process.cpuUsage(start);
    least = Math.min(least, (user + system) / 1e6 / batch);
  }
  return least;
};

export const widthOf = ({ lo, hi }: any): number =>
  Number(hi.numerator * lo.denominator - lo.numerator * hi.denominator) / Number(lo.denominator * hi.denominator);

export const geometricMean = (values: number[]): number =>
  Math.exp(values.reduce((sum, x) => sum + Math.log(x), 0) / values.length);

export const showSeconds = (s: number | undefined): string => {
  if (s === undefined) return "absent";
  const [scale, unit] = s < 1e-6 ? [1e9, "ns"] : s < 1e-3 ? [1e6, "µs"] : s < 1 ? [1e3, "ms"] : [1, "s"];
  return `${Number((s * scale).toPrecision(3))} ${unit}`;
};

export const printTable = (title: string, head: string[], rows: (string | number)[][]): void => {
  const line = (cells: (string | number)[]) => `| ${cells.join(" | ")} |`;
  console.log([`\n### ${title}\n`, line(head), line(head.map(() => "---")), ...rows.map(line)].join("\n"));
};

/** A peer's standard output, or undefined, with a notice, if its program is not installed. */
export const runPeer = (program: string, args: string[], input = ""): string | undefined => {
  try {
    return execFileSync(program, args, { input, encoding: "utf8", maxBuffer: 1 << 28 });
  } catch (error: any) {
    if (error.code !== "ENOENT") throw error;
    console.log(`${program} is absent.`);
    return undefined;
  }
};

/** Where a peer is installed, from the environment, or undefined with a notice. */
export const peerPrefix = (variable: string): string | undefined => {
  if (!process.env[variable]) console.log(`${variable} is not set, so that peer is absent.`);
  return process.env[variable] || undefined;
};

/** Compiles one of our drivers in `spec/bench/drivers` against an installed peer. Returns its path, or undefined. */
export const compileDriver = (file: string, flags: string[]): string | undefined => {
  const folder = mkdtempSync(join(tmpdir(), "cotensor-bench-"));
  process.once("exit", () => rmSync(folder, { recursive: true }));
  const [source, program] = [join(import.meta.dirname, "drivers", file), join(folder, "driver")];
  try {
    execFileSync(file.endsWith(".c") ? "cc" : "c++", ["-O2", source, "-o", program, ...flags], { stdio: "pipe" });
    return program;
  } catch (error: any) {
    console.log(`${file} does not compile, so its peer is absent: ${String(error.stderr ?? error).split("\n")[0]}`);
    return undefined;
  }
};

const CAPD_FLAGS = ["-std=c++17", "-frounding-math", "-D__USE_FILIB__", "-DFILIB_EXTENDED", "-DFILIB_HAVE_SSE"];

export const capdDriver = (file: string): string | undefined => {
  const prefix = peerPrefix("CAPD_PREFIX");
  return prefix && compileDriver(file, [...CAPD_FLAGS, `-I${prefix}/include`, `-L${prefix}/lib`, "-lcapd", "-lfilib"]);
};
