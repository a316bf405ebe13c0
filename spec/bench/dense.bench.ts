/** Dense products and functions beside DACE and GTPSA, on one thread each. */
import { Real, exp, sin, space } from "cotensor";
import { compileDriver, geometricMean, peerPrefix, printTable, runPeer, seconds, showSeconds } from "./harness.js";

process.env.OMP_NUM_THREADS = "1";
const link = (prefix: string | undefined, flags: string[]) =>
  prefix &&
  compileDriver("dense.c", [`-I${prefix}/include`, `-L${prefix}/lib`, `-Wl,-rpath,${prefix}/lib`, ...flags, "-lm"]);
const peers = [link(peerPrefix("DACE_PREFIX"), ["-DDACE", "-ldace"]), link(peerPrefix("GTPSA_PREFIX"), ["-lgtpsa"])];

const operands = (operation: string, variables: number, order: number) => {
  const S = space(
    Real,
    Array.from({ length: variables }, (_, k) => `x${k}`),
  );
  const linear = (first: number, step: number) =>
    S.names.reduce((sum, name, k) => sum.add(S.variables[name].mul(first + k * step)), S.constant(1));
  const s = linear(1, 0).pow(order >> 1);
  const pair = operation === "fateman" ? [s, s.add(1)] : [linear(-0.5, -0.05).pow(-1), linear(-0.25, -0.1).pow(-1)];
  for (const f of pair) f.truncate(order);
  return pair;
};

/** One row of a table, and our time as a share of the faster peer's. Each call builds and forces a new series. */
const compare = (operation: string, variables: number, order: number) => {
  const [a, b] = operands(operation, variables, order);
  const build = { exp: () => exp(a), sin: () => sin(a), division: () => a.div(b) }[operation] ?? (() => a.mul(b));
  const ours = seconds(() => build().truncate(order));
  const expected = build().coefficient([order - 1, 1, ...Array(variables - 2).fill(0)]);
  const theirs = peers.map((peer) => {
    if (!peer) return undefined;
    const [time, value] = runPeer(peer, [operation, `${variables}`, `${order}`])!
      .split(" ")
      .map(Number);
    if (!(Math.abs(value / expected - 1) < 1e-4)) throw new Error(`a peer has ${value} where we have ${expected}`);
    return time;
  });
  const share = ours / Math.min(...theirs.map((time) => time ?? Infinity));
  const row = [operation, variables, order, ...[ours, ...theirs].map(showSeconds), share > 0 ? share.toFixed(2) : "-"];
  return { row, share };
};

const SIZES = [
  [2, 30],
  [3, 20],
  [4, 20],
  [6, 10],
  [8, 8],
  [10, 6],
];
const HEAD = ["Operation", "Variables", "Order", "cotensor", "DACE", "GTPSA", "Share of the faster"];

const results = ["product", "exp", "sin", "division"].map((operation) =>
  SIZES.map(([n, order]) => compare(operation, n, order)),
);
printTable(
  "Dense series",
  HEAD,
  results.flat().map(({ row }) => row),
);
if (peers.some(Boolean)) {
  const mean = (rows: { share: number }[]) => geometricMean(rows.map(({ share }) => share)).toFixed(2);
  console.log(
    `\nGeometric means: product ${mean(results[0])}, exp, sin and division ${mean(results.slice(1).flat())}.`,
  );
}
const others = [compare("product", 2, 4), compare("exp", 2, 4), compare("fateman", 4, 40)];
printTable(
  "Small series, and Fateman's product",
  HEAD,
  others.map(({ row }) => row),
);
