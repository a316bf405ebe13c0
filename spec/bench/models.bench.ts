/** Table 1 of Brisebarre and Joldeș beside the paper and Sollya, and the time of both methods beside Sollya's. */
import { spawnSync } from "node:child_process";
import { type ApproxOptions, approx, integral, orThrow } from "cotensor";
import { BASES, TABLE_1 } from "../model/table.js";
import { geometricMean, printTable, seconds, showSeconds } from "./harness.js";

/** Sollya's default. */
const BITS = 165;
const REPEATS = 20;
const PATIENCE_MS = 5000;

/** A bound and the seconds for it, or why there is none. */
type Outcome = { bound: number; time: number } | string;

/** The script prints the bound and then the seconds of all repeats. */
const runSollya = (script: string, repeats = 1): Outcome => {
  const input = `verbosity = 0!; roundingwarnings = off!; prec = ${BITS}!; ${script} quit;`;
  const { stdout, error } = spawnSync("sollya", {
    input,
    encoding: "utf8",
    timeout: PATIENCE_MS,
    killSignal: "SIGKILL",
  });
  if (error) return (error as any).code === "ETIMEDOUT" ? `stopped after ${PATIENCE_MS / 1000} s` : "absent";
  const [bound, time] = stdout.trim().split("\n").slice(-2).map(Number);
  return Number.isFinite(bound) && time > 0 ? { bound, time: time / repeats } : "failed";
};

/** Sollya's `chebyshevform`, and its `remez` with `supnorm` to 2⁻⁹, as here. */
const sollya = ({ f, range, degree }: (typeof TABLE_1)[number]): Outcome[] => {
  const I = `[${range.replace("..", ";")}]`;
  const direct = runSollya(
    `t = time({ for i from 1 to ${REPEATS} do m = chebyshevform(${f}, ${degree}, ${I}); });
    print(sup(abs(m[2]))); print(t);`,
    REPEATS,
  );
  const best = runSollya(`t = time({ p = remez(${f}, ${degree}, ${I}); s = supnorm(p, ${f}, ${I}, absolute, 2^(-9)); });
    print(sup(s)); print(t);`);
  return [direct, best];
};

const show = (x: number | undefined) => (x === undefined ? "none" : x.toExponential(2));
const showBound = (peer: Outcome) => (typeof peer === "string" ? peer : show(peer.bound));
const compared = (ours: number, peer: Outcome) =>
  typeof peer === "string" ? [peer, ""] : [showSeconds(peer.time), (ours / peer.time).toFixed(2)];

// Otherwise the first rows would pay for compiling the code that all of them share.
for (let round = 0; round < 30; round++)
  for (const { f, on, degree } of TABLE_1) approx(f, { on, degree, method: "direct", bits: BITS });

const rows = TABLE_1.map((row) => {
  const run = (options: Partial<ApproxOptions>) =>
    orThrow(approx(row.f, { on: row.on, degree: row.degree, ...options }));
  const bound = (options: Partial<ApproxOptions>) => Number(run(options).toJSON().functions.f.bound);
  return {
    ...row,
    direct: BASES.map((basis) => bound({ basis, method: "direct" })),
    best: bound({}),
    times: [seconds(() => run({ method: "direct", bits: BITS }), 200), seconds(() => run({}), 200)],
    peer: sollya(row),
  };
});

printTable(
  "Table 1: proved bounds, with the paper's in brackets",
  ["f", "x", "n", "Newton", "Chebyshev", "Taylor", "Sollya chebyshevform", "best", "Sollya remez, supnorm"],
  rows.map(({ f, range, degree, direct, printed, best, peer }) => [
    f,
    range,
    degree,
    ...BASES.map((basis, k) => `${show(direct[k])} (${show(printed[basis])})`),
    showBound(peer[0]),
    show(best),
    showBound(peer[1]),
  ]),
);

const mean = (k: number) => {
  const ratios = rows.flatMap(({ times, peer }) => (typeof peer[k] === "string" ? [] : [times[k] / peer[k].time]));
  return ratios.length > 0 ? geometricMean(ratios).toFixed(2) : "absent";
};

printTable(
  `Table 1: time, with the direct method at ${BITS} bits`,
  ["f", "x", "direct", "chebyshevform", "ratio", "best", "remez, supnorm", "ratio"],
  [
    ...rows.map(({ f, range, times, peer }) => [
      f,
      range,
      ...times.flatMap((t, k) => [showSeconds(t), ...compared(t, peer[k])]),
    ]),
    ["geometric mean, where Sollya ends", "", "", "", mean(0), "", "", mean(1)],
  ],
);

printTable(
  "Growth",
  ["job", "time", "at ten times the size"],
  [
    [
      "approx 1/(1 + 25x^2), degree 15",
      (n: number) => approx("1/(1 + 25x^2)", { on: "x=-1..1", degree: 15 * n }),
    ] as const,
    ["integral sin(100x), x=0..10", (n: number) => integral("sin(100x)", { on: { x: [0, 10 * n] } })] as const,
  ].map(([job, work]) => [job, ...[1, 10].map((n) => showSeconds(seconds(() => orThrow<unknown>(work(n)), 200)))]),
);
