/** `evolve` beside ETDRK4 in NumPy and SciPy's Radau, at equal accuracy. */
import { join } from "node:path";
import { evolve, orThrow } from "cotensor";
import { leastSeconds, printTable, runPeer, showSeconds } from "./harness.js";

const ERRORS = [1e-6, 1e-9];

const PROBLEMS = [
  {
    problem: "kuramoto-sivashinsky",
    name: "Kuramoto–Sivashinsky",
    text: "u_t + u*u_x + u_xx + u_xxxx = 0; u(x,0) = cos(x/16)*(1 + sin(x/16))",
    options: { on: "x=0..32*pi", periodic: true, to: 30 },
    ends: [0, 32 * Math.PI],
  },
  {
    problem: "kdv",
    name: "KdV",
    text: "u_t + 6u*u_x + u_xxx = 0; u(x,0) = 2/cosh(x + 14)^2 + 0.5/cosh((x + 4)/2)^2",
    options: { on: "x=-40..40", periodic: true, to: 7 },
    ends: [-40, 40],
  },
  {
    problem: "burgers-periodic",
    name: "Burgers, periodic",
    text: "u_t + u*u_x = 0.03*u_xx; u(x,0) = exp(-10*sin(x/2)^2)",
    options: { on: "x=-pi..pi", periodic: true, to: 1 },
    ends: [-Math.PI, Math.PI],
  },
  {
    problem: "allen-cahn",
    name: "Allen–Cahn",
    text: "u_t = 0.01*u_xx + u - u^3; u(x,0) = 0.53*x - 0.47*sin(1.5*pi*x); u(-1,t) = -1; u(1,t) = 1",
    options: { on: "x=-1..1", to: 60 },
    ends: [-1, 1],
  },
  {
    problem: "burgers",
    name: "Burgers, fixed ends",
    text: "u_t + u*u_x = 0.05*u_xx; u(x,0) = -sin(pi*x); u(-1,t) = 0; u(1,t) = 0",
    options: { on: "x=-1..1", to: 1 },
    ends: [-1, 1],
  },
];

const peerOf = (task: object): any[] | undefined => {
  try {
    const printed = runPeer("python3", [join(import.meta.dirname, "drivers", "evolve.py")], JSON.stringify(task));
    return printed === undefined ? undefined : JSON.parse(printed);
  } catch (error: any) {
    console.log(`The peer is absent: ${String(error.stderr).trim().split("\n").at(-1)}`);
    return undefined;
  }
};

printTable(
  "Each side at its cheapest setting that meets the error. The time of evolve includes reading the text and its check",
  ["Problem", "error", "evolve", "its tolerance", "its error", "peer", "its setting", "its error", "peer / evolve"],
  PROBLEMS.flatMap(({ problem, name, text, options, ends: [a, b] }) => {
    const points = Array.from({ length: 200 }, (_, k) => a + ((b - a) * (k + 0.5)) / 200);
    const solve = (tolerance: number) => orThrow(evolve(text, { ...options, tolerance }));
    const valuesAt = (tolerance: number) => {
      const result = solve(tolerance);
      return points.map((x) => result.evaluate({ x }));
    };
    // The peer's errors are measured against these values too, and so they confirm them.
    const values = valuesAt(1e-10);
    const errorAt = (tolerance: number) => Math.max(...valuesAt(tolerance).map((u, k) => Math.abs(u - values[k])));
    const peer = peerOf({ problem, points, values, errors: ERRORS });
    return ERRORS.map((error, k) => {
      const tolerance = [1000, 100, 10].map((factor) => factor * error).find((t) => errorAt(t) <= error) ?? error;
      const work = () => solve(tolerance).toJSON();
      const first = leastSeconds(work, 1);
      const time = Math.min(first, leastSeconds(work, Math.min(Math.ceil(2 / first), 20)));
      const { seconds, setting, error: theirs } = peer?.[k] ?? {};
      return [
        name,
        error.toExponential(),
        showSeconds(time),
        tolerance.toExponential(0),
        errorAt(tolerance).toExponential(0),
        showSeconds(seconds),
        ...(peer ? [setting, theirs.toExponential(0), (seconds / time).toFixed(2)] : ["", "", ""]),
      ];
    });
  }),
);
