/** Table 1 of Brisebarre and Joldeș beside the paper and Sollya, and the time of both methods beside Sollya's. */
import { spawnSync } from "node:child_process";
import { type ApproxOptions, approx, integral, orThrow } from "cotensor";
import { BASES, TABLE_1 } from "../model/table.js";
import { geometricMean, printTable, seconds, showSeconds } from "./harness.js";

/** Sollya's default. */
const BITS = 165;
const REPEATS = 20;
const PATIENCE_MS = 8000;

/** The last two numbers that a script prints, or nothing if Sollya is absent or takes too long. */
const runSollya = (script: string): number[] => {
  const input = `verbosity = 0!; roundingwarnings = off!; prec = ${BITS}!; ${script} quit;`;
  const { stdout, status } = spawnSync("sollya", {
    input,
    encoding: "utf8",
    timeout: PATIENCE_MS,
    killSignal: "SIGKILL",
  });
  return status === 0 ? stdout.trim().split("\n").slice(-2).map(Number) : [];
};

/** Sollya's direct bound and the seconds for it, then the same for `remez` with `supnorm` to 2⁻⁹, as here. */
const sollya = ({ f, range, degree }: (typeof TABLE_1)[number]): (number | undefined)[] => {
  const I = `[${range.replace("..", ";")}]`;
  const direct = runSollya(`t = time({ for i from 1 to ${REPEATS} do m = chebyshevform(${f}, ${degree}, ${I}); });
    print(sup(abs(m[2]))); print(t / ${REPEATS});`);
  const best = runSollya(`t = time({ p = remez(${f}, ${degree}, ${I}); s = supnorm(p, ${f}, ${I}, absolute, 2^(-9)); });
    print(sup(s)); print(t);`);
  return [direct[0], direct[1], best[0], best[1]];
};

const show = (x: number | undefined) => (x === undefined ? "none" : x.toExponential(2));
const ratio = (ours: number, theirs?: number) => (theirs === undefined ? "absent" : (ours / theirs).toFixed(2));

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
    show(peer[0]),
    show(best),
    show(peer[2]),
  ]),
);

const mean = (k: number) => {
  const ratios = rows.flatMap(({ times, peer }) => (peer[2 * k + 1] ? [times[k] / peer[2 * k + 1]!] : []));
  return ratios.length > 0 ? geometricMean(ratios).toFixed(2) : "absent";
};

printTable(
  `Table 1: time, with the direct method at ${BITS} bits (Sollya is stopped after ${PATIENCE_MS / 1000} s)`,
  ["f", "x", "direct", "chebyshevform", "ratio", "best", "remez, supnorm", "ratio"],
  [
    ...rows.map(({ f, range, times, peer }) => [
      f,
      range,
      ...times.flatMap((t, k) => [showSeconds(t), showSeconds(peer[2 * k + 1]), ratio(t, peer[2 * k + 1])]),
    ]),
    ["geometric mean", "", "", "", mean(0), "", "", mean(1)],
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
