/**
 * Tables 1 and 2 of Hormann, Yap and Zhang (CASC 2023), beside PARI's `polrootsreal`, and some ranges.
 * ROWS=all runs every row and level, which takes minutes. ROWS=T160,S400 runs those.
 */
import { type RangeFormName, orThrow, parseFormula, range, roots } from "cotensor";
import { family } from "../range/families.js";
import { printTable, runPeer, seconds, showSeconds } from "./harness.js";

/** The tables' levels 10, 15 and 20 count from 1: their Lagrange trees are those of these levels, as §3 defines them. */
const LEVELS = [9, 14, 19];
const COLUMNS: [RangeFormName, number?][] = [
  ["taylor2"],
  ["lagrange3"],
  ["lagrange4"],
  ["hermite4"],
  ["hermite4-cheap"],
  ...LEVELS.map((level): [RangeFormName, number] => ["lagrange3", level]),
  ...LEVELS.map((level): [RangeFormName, number] => ["hermite4-cheap", level]),
];

/** The paper's tree sizes in the order of COLUMNS, with 0 for none; then its seconds for taylor2, lagrange3 and hermite4-cheap. */
// prettier-ignore
const PAPER: Record<string, [number[], number[]]> = {
  T20: [[319, 243, 231, 239, 239, 243, 243, 243, 239, 239, 239], [0.0288, 0.0152, 0.0157]],
  T40: [[663, 479, 463, 471, 479, 479, 479, 479, 479, 479, 479], [0.19, 0.0669, 0.0637]],
  T80: [[1379, 1007, 955, 967, 991, 1023, 1007, 1007, 991, 991, 991], [1.35, 0.379, 0.327]],
  T160: [[2147, 1427, 1347, 1351, 1359, 1543, 1451, 1427, 1439, 1363, 1359], [8.23, 1.82, 1.38]],
  T320: [[0, 2679, 2575, 2591, 2591, 3023, 2699, 2679, 2803, 2603, 2591], [0, 12.7, 9.53]],
  H20: [[283, 215, 207, 199, 207, 215, 215, 215, 207, 207, 207], [0.0242, 0.0127, 0.0128]],
  H40: [[539, 423, 415, 415, 419, 423, 423, 423, 419, 419, 419], [0.15, 0.0575, 0.0547]],
  H80: [[891, 679, 655, 659, 683, 711, 679, 679, 695, 683, 683], [0.881, 0.259, 0.225]],
  H160: [[1435, 955, 923, 923, 927, 1083, 959, 955, 1023, 927, 927], [5.47, 1.22, 0.972]],
  H320: [[0, 2459, 2415, 2455, 2499, 45287, 10423, 4419, 15967, 5195, 3119], [0, 11.6, 9.21]],
  M21: [[169, 113, 109, 105, 105, 113, 113, 113, 105, 105, 105], [0.0223, 0.00767, 0.0072]],
  M41: [[339, 215, 213, 219, 223, 215, 215, 215, 223, 223, 223], [0.103, 0.032, 0.0309]],
  M81: [[683, 445, 423, 427, 431, 507, 445, 445, 443, 431, 431], [0.707, 0.169, 0.14]],
  M161: [[0, 905, 857, 861, 861, 7245, 1755, 1047, 2663, 1079, 905], [0, 1.2, 0.898]],
  W20: [[485, 353, 331, 331, 335, 353, 353, 353, 335, 335, 335], [0.0492, 0.0222, 0.0205]],
  W40: [[901, 633, 613, 615, 617, 633, 633, 633, 617, 617, 617], [0.282, 0.0873, 0.0858]],
  W80: [[1583, 1133, 1083, 1097, 1117, 2597, 1133, 1133, 1485, 1117, 1117], [1.82, 0.426, 0.38]],
  W160: [[0, 2005, 1935, 1959, 1993, 293509, 5073, 2005, 42413, 5289, 2817], [0, 2.74, 2.22]],
  S100: [[973, 633, 609, 613, 613, 611, 621, 625, 595, 609, 613], [1.33, 0.351, 0.286]],
  S200: [[1941, 1281, 1221, 1231, 1231, 1211, 1227, 1237, 1165, 1187, 1201], [9.55, 2.32, 1.77]],
  S400: [[0, 2555, 2435, 2467, 2467, 2379, 2399, 2413, 2289, 2319, 2339], [0, 16.6, 12.5]],
};

/** For each timing, so that the default rows take well under a minute. */
const BUDGET_MS = 100;

const { ROWS } = process.env;
const names = ROWS === "all" ? Object.keys(PAPER) : (ROWS ?? "T20,T80,H80,M81,W80,S100").split(",");
const columns = ROWS === undefined ? COLUMNS.slice(0, 5) : COLUMNS;

const pari = (text: string, radius: number): number | undefined => {
  const loop = `n = 0; t = getwalltime(); until(getwalltime() - t > ${BUDGET_MS}, polrootsreal(p, [-${radius}, ${radius}]); n++);`;
  const out = runPeer("gp", ["-q", "-s", "200M"], `p = ${text}; ${loop} print((getwalltime() - t) / n / 1000.)\n`);
  return out === undefined ? undefined : Number(out.replace(/\s/g, ""));
};

const [sizes, times]: (string | number)[][][] = [[], []];
for (const name of names) {
  const { text, on, radius } = family(name);
  const [printed, [taylor, lagrange, hermite]] = PAPER[name];
  const f = orThrow(parseFormula(text));
  // The paper times isolation alone, and a width this large leaves little to refine.
  const isolate = (form: RangeFormName, level?: number) => orThrow(roots(f, { on, form, level, width: 4 * radius }));
  const pushSizes = (title: string, nodes: (form: RangeFormName, level?: number) => number) =>
    sizes.push([title, ...columns.map((column, k) => (printed[k] ? `${nodes(...column)} (${printed[k]})` : "–"))]);
  pushSizes(name, (form, level) => isolate(form, level).nodes);
  if (["T160", "T320", "H80", "H160"].includes(name)) {
    // The table fits these better with their coefficients rounded.
    const rounded = family(name, (c) => BigInt(Number(c))).text;
    pushSizes(`${name} in binary64`, (form, level) => orThrow(roots(rounded, { on, form, level })).nodes);
  }
  const [t, l, h] = (["taylor2", "lagrange3", "hermite4-cheap"] as const).map((form) =>
    form === "taylor2" && taylor === 0 ? 0 : seconds(() => isolate(form), BUDGET_MS),
  );
  const ratio = (ours: number, theirs: number) => (theirs ? `${ours.toFixed(2)} (${theirs.toFixed(2)})` : "–");
  const whole = seconds(() => roots(f, { on, width: "1e-38" }), BUDGET_MS);
  times.push([
    name,
    showSeconds(h),
    ratio(t / h, taylor / hermite),
    ratio(l / h, lagrange / hermite),
    showSeconds(whole),
    showSeconds(pari(text, radius)),
  ]);
}
printTable("Size of the EVAL tree (the paper's)", ["f", ...columns.map((column) => column.join(" level "))], sizes);
printTable(
  "Time of EVAL, and speed-up of the cheap Hermite form (the paper's)",
  ["f", "hermite4-cheap", "over taylor2", "over lagrange3", "roots to 38 digits", "PARI polrootsreal"],
  times,
);

const RANGES = [
  [
    "thousands of local minima",
    "exp(sin(50x)) + sin(60*exp(y)) + sin(70*sin(x)) + sin(sin(80y)) - sin(10*(x + y)) + (x^2 + y^2)/4",
    "x=-1..1,y=-1..1",
  ],
  ["a circle of minima", "x^4 + 2x^2*y^2 + y^4 - 2x^2 - 2y^2", "x=-2..2,y=-2..2"],
  [
    "six variables",
    "a*b + b*c + c*d + d*f + f*g - g*a + sin(a + b + c + d + f + g)",
    [..."abcdfg"].map((v) => `${v}=-1..1`).join(),
  ],
];
printTable(
  "range, to 1e-9",
  ["Function", "Splits", "Time"],
  RANGES.map(([title, f, on]) => {
    let splits = 0;
    const time = seconds(() => (splits = orThrow(range(f, { on, tolerance: "1e-9" })).splits), BUDGET_MS);
    return [title, splits, showSeconds(time)];
  }),
);
