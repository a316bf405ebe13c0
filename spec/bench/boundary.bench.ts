/** Nonlinear boundary value problems, proved, beside SciPy's `solve_bvp`, which proves nothing. */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { type SpectralOptions, orThrow, spectral } from "cotensor";
import { printTable, runPeer, showSeconds } from "./harness.js";

const BRATU = "u'' + exp(u) = 0; u(0) = 0; u(1) = 0";

/** The key of the peer's driver, a title, the problem, and the point at which the two are compared. */
const PROBLEMS: [string, string, string, Partial<SpectralOptions>, string][] = [
  ["bratu-lower", "Bratu, lower", BRATU, {}, "0.5"],
  ["bratu-upper", "Bratu, upper", BRATU, { guess: "u = 16x*(1 - x)" }, "0.5"],
  ["troesch", "Troesch, λ = 10", "y'' = 10*sinh(10y); y(0) = 0; y(1) = 1", {}, "0.9"],
  ["blasius", "Blasius on [0, 10]", "f''' + f*f''/2 = 0; f(0) = 0; f'(0) = 0; f'(10) = 1", { on: "x=0..10" }, "5"],
  [
    "carrier",
    "Carrier, ε = 0.01",
    "0.01y'' + 2*(1 - x^2)*y + y^2 = 1; y(-1) = 0; y(1) = 0",
    { on: "x=-1..1", guess: "y = x^2 - 2" },
    "0",
  ],
  ["shock", "shock layer, ε = 0.01", "0.01y'' + y*y' = y; y(0) = -1; y(1) = 1.5", {}, "0.25"],
  ["lane-emden", "Lane–Emden, index 5", "y'' + 2/x*y' + y^5 = 0; y'(0) = 0; y(1) = sqrt(3)/2", { guess: "y = 1" }, "0"],
  [
    "mathieu",
    "Mathieu's a₄, q = 5",
    "y'' + (a - 10cos(2x))*y = 0; y'(0) = 0; y'(pi) = 0; y(0) = 1",
    { on: "x=0..pi", guess: "a = 15; y = cos(4x)" },
    "1",
  ],
];

const hasScipy = spawnSync("python3", ["-c", "import scipy"]).status === 0;
if (!hasScipy) console.log("SciPy is absent.");
const peer = JSON.parse(
  (hasScipy && runPeer("python3", [join(import.meta.dirname, "drivers", "solve_bvp.py")])) || "{}",
);

/** The median processor time of three calls, as the peer's driver takes it, and the result. */
const timed = (equations: string, options: Partial<SpectralOptions>, tolerance: string) => {
  const runs = [0, 1, 2].map(() => {
    const before = process.cpuUsage();
    const solution = orThrow(spectral(equations, { on: "x=0..1", ...options, tolerance }));
    return { solution, time: process.cpuUsage(before).user / 1e6 };
  });
  return runs.sort((a, b) => a.time - b.time)[1];
};

printTable(
  "Proved to 1e-10 and to 1e-20, beside solve_bvp at tol = 1e-8",
  ["problem", "degree", "time", "time to 1e-20", "solve_bvp", "nodes", "its error at one point"],
  PROBLEMS.map(([key, title, equations, options, point]) => {
    const [coarse, fine] = ["1e-10", "1e-20"].map((tolerance) => timed(equations, options, tolerance));
    const { model } = fine.solution;
    const { domain: K } = model.space;
    const { converged, seconds, nodes = "", value } = peer[key] ?? {};
    const error = converged
      ? Math.abs(K.toNumber(K.sub(model.evaluate([point]), K.constant(value)))).toExponential(1)
      : "";
    const own = [coarse.solution.model.space.degree, showSeconds(coarse.time), showSeconds(fine.time)];
    return [title, ...own, converged === false ? "fails" : showSeconds(seconds), nodes, error];
  }),
);
