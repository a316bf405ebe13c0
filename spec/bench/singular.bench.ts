/** Singular expansions beside PARI/GP and SymPy, and improper integrals beside Arb. All times are processor time. */
import { Rational, asymptotic, integral, orThrow } from "cotensor";
import { compileDriver, printTable, runPeer, showSeconds } from "./harness.js";

/** The least of a few runs, of which the first warms the code up. */
const time = (work: () => unknown): number =>
  Math.min(
    ...[0, 1, 2].map(() => {
      const start = process.cpuUsage();
      work();
      return process.cpuUsage(start).user / 1e6;
    }),
  );
const read = (out: string | undefined) =>
  Number(out?.replace(/\s/g, "")) > 0 ? Number(out?.replace(/\s/g, "")) : undefined;

const pari = (f: string, order: number) => {
  const loop = `n = 0; t = getabstime(); until(getabstime() - t > 100, ${f}; n++); print((getabstime() - t) / n / 1000.)`;
  return read(runPeer("gp", ["-q", "-s", "100M"], `x = 'x + O('x^${order + 2}); ${loop}\n`));
};
const sympy = (f: string, order: number) => {
  const script = `import time\ntry: from sympy import *\nexcept ImportError: exit()\nx = Symbol("x", positive=True)\nt = time.process_time()\nseries(${f.replaceAll("^", "**")}, x, 0, ${order + 1})\nprint(time.process_time() - t)`;
  return read(runPeer("python3", ["-c", script]));
};

/** PARI/GP has only whole powers, so a row may give it the same series without its fractional power or its logarithm. */
const EXPANSIONS: [string, number, string?][] = [
  ["1/sin(x)", 10, "1/sin(x)"],
  ["sqrt(sin(x))", 10, "sqrt(sin(x)/x)"],
  ["log(sin(x))", 10, "log(sin(x)/x)"],
  ["sin(x)^x", 5],
  ["1/sin(x)", 300, "1/sin(x)"],
  ["sqrt(sin(x))", 300, "sqrt(sin(x)/x)"],
];
printTable(
  "Expansions at 0, in rationals",
  ["Function", "Order", "cotensor", "PARI/GP", "SymPy"],
  EXPANSIONS.map(([f, order, inPari]) => [
    f,
    order,
    showSeconds(time(() => orThrow(asymptotic(Rational, f)).terms(order))),
    inPari ? showSeconds(pari(inPari, order)) : "–",
    order <= 10 ? showSeconds(sympy(f, order)) : "–",
  ]),
);

/** Arb takes no improper integral. It is given ends that leave out less than the tolerance, and does not bound that part. */
const INTEGRALS: [string, string, (bits: number) => [number, number]][] = [
  ["1/(1 + x^2)", "0..inf", (bits) => [0, 2 ** bits]],
  ["sqrt(1 - x^2)", "0..1", () => [0, 1]],
  ["log(x)/(1 + x)", "0..1", (bits) => [2 ** (-bits - 8), 1]],
  ["cos(x)/sqrt(x)", "0..1", (bits) => [4 ** (-bits - 1), 1]],
  ["exp(-x^2)", "0..inf", (bits) => [0, Math.ceil(Math.sqrt(bits * Math.LN2))]],
  ["sech(x)", "0..inf", (bits) => [0, Math.ceil(bits * Math.LN2) + 1]],
];
const libraries = ["-lflint", "-lgmp"];
const driver = compileDriver("integrals.c", ["-lflint-arb", ...libraries]) ?? compileDriver("integrals.c", libraries);
printTable(
  "Integrals, to 2^-256",
  ["Integrand", "Range", "cotensor", "Arb", "Ratio"],
  INTEGRALS.map(([f, on, ends], k) => {
    const ours = time(() => orThrow(integral(f, { on: `x=${on}`, tolerance: 2 ** -256 })));
    const arb = driver === undefined ? undefined : read(runPeer(driver, [k, ...ends(256), 256].map(String)));
    return [f, on, showSeconds(ours), showSeconds(arb), arb ? Number((ours / arb).toPrecision(2)) : "–"];
  }),
);
