/** Inputs searched in a second, beside Sollya's `worstcase`, and how time and memory grow with the range. */
import { availableParallelism } from "node:os";
import { type HardCasesOptions, hardcases, orThrow, twoLevel } from "cotensor";
import { hardcasesInParallel } from "../../src/hardcases/node/long-search.js";
import { printTable, runPeer, seconds, showSeconds } from "./harness.js";

const rate = (inputs: bigint | number, s: number) => (Number(inputs) / s).toExponential(1);

/** One core's time is CPU time, which other work on the machine does not inflate. */
const onOneCore = (label: string, f: string, options: HardCasesOptions) => {
  const before = process.cpuUsage();
  const { inputs, cases } = orThrow(hardcases(f, options));
  const { user, system } = process.cpuUsage(before);
  const s = (user + system) / 1e6;
  return [label, Number(inputs).toExponential(1), cases.length, showSeconds(s), rate(inputs, s)];
};

const MAIN = { from: "0x1.0036p-1", to: "0x1.0076p-1", run: 45 };
const rows = [
  onOneCore("exp, binary64, 0x1.0036p-1 to 0x1.0076p-1, run 45", "exp", MAIN),
  onOneCore("sin, binary64, from 1000, run 40", "sin", { from: 1000, to: 1000 + 2 ** -8, run: 40 }),
  onOneCore("exp, binary32, 1 to 64, run 22", "exp", { format: "binary32", from: 1, to: 64, run: 22 }),
  onOneCore("sin, binary32, from 2^40, run 22", "sin", {
    format: "binary32",
    from: 2 ** 40,
    to: 2 ** 40 * 1.03,
    run: 22,
  }),
];

const threads = availableParallelism();
let start = performance.now();
const all = orThrow(await hardcasesInParallel("exp", { ...MAIN, threads }));
const wall = (performance.now() - start) / 1000;
rows.push([
  `the first, on ${threads} threads (wall time)`,
  rows[0][1],
  all.cases.length,
  showSeconds(wall),
  rate(all.inputs, wall),
]);

// Sollya searches whole binades only, so its inputs have 20 bits. The images have 53, and the cost of an input is the same.
start = performance.now();
const printed = runPeer("sollya", [], "worstcase(exp(x), 20, [0, 0], 53, 1b-99);\nquit;\n");
const peer = (performance.now() - start) / 1000;
if (printed !== undefined)
  rows.push([
    "Sollya `worstcase`, exp from 0.5 to 1 (wall time)",
    (2 ** 19).toExponential(1),
    printed.split("\nx = ").length - 1,
    showSeconds(peer),
    rate(2 ** 19, peer),
  ]);
printTable("Hard-to-round search", ["Search", "Inputs", "Cases", "Time", "Inputs a second"], rows);

printTable(
  "Growth of the search (exp, binary64, run 45)",
  ["Inputs", "Time", "Heap kept"],
  [1, 10].map((times) => {
    const [, inputs, , time] = onOneCore("", "exp", { from: 0.5, to: 0.5 + times * 2 ** -16, run: 45 });
    globalThis.gc?.();
    return [inputs, time, `${(process.memoryUsage().heapUsed / 2 ** 20).toFixed(1)} MB`];
  }),
);

const count = 2 ** 23;
const scheme = orThrow(twoLevel("exp", { from: 1, step: 2 ** -52, count, scale: 52, tolerance: 2 ** -40 }));
printTable(
  "The two-level scheme",
  ["Work", "Time"],
  [["one value of `scan`", showSeconds(seconds(() => scheme.scan(() => {})) / count)]],
);
