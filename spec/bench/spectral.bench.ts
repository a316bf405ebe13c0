/** The spectral solver: its growth with the degree, and the classic problems. */
import { Ball, type SpectralOptions, models, orThrow, spectral } from "cotensor";
import { printTable, seconds, showSeconds } from "./harness.js";

const timed = (equations: string, options: SpectralOptions) => {
  let solution: any;
  const time = seconds(() => (solution = orThrow(spectral(equations, options))), 200);
  const { model, name, validation } = solution;
  return { time, degree: model.coefficients.length - 1, bound: solution.toJSON().functions[name].bound, validation };
};

// The right side's coefficients do not fall, so every one of the solution's has to be solved for and validated.
printTable(
  "Solving and validating y″ = xy + g on [−10, 0] at 128 bits, for a polynomial g",
  ["degree of g", "degree of y", "bound", "time", "time per degree"],
  [100, 1000, 3000, 10_000].map((degree) => {
    const on = "x=-10..0";
    const coefficients = Array.from({ length: degree + 1 }, (_, k) => ((k * k) % 7) + 1);
    const g = models(Ball(128), { on, degree }).fromCoefficients(coefficients);
    const run = timed("y'' = x*y + g; y(0) = 1; y'(0) = 0", { on, models: { g }, degree: degree + 100, bits: 128 });
    return [degree, run.degree, run.bound, showSeconds(run.time), showSeconds(run.time / run.degree)];
  }),
);

const airy = `y'' = x*y; y(0) = 0.355028053887817239260063186004183176397979174199177240583327
  y'(0) = -0.258819403792806798405183560189203963479091138354934582210002`;
const pendulum = (z: number) => `z = ${z}; (1 + z*t)*y'' + 2z*y' + 98.1y = 0; y(-1) = 1; y'(-1) = 0`;
const layer = (eps: number) => `${eps}*u'' - 2x*(cos(x) - 0.8)*u' + (cos(x) - 0.8)*u = 0; u(-1) = 1; u(1) = 1`;
const spacecraft = "z'' + (4 - 3/(1 + 0.5*cos(v)))*z = 2000; z(0) = 5000; z'(0) = 4000";

const problems: [string, string, SpectralOptions][] = [
  ["Airy on [−10, 0]", airy, { on: "x=-10..0", degree: 50 }],
  ["Airy on [0, 20]", airy, { on: "x=0..20", tolerance: "1e-33" }],
  ["lengthening pendulum", pendulum(0.9), { on: "t=-1..1", degree: 50 }],
  ["shortening pendulum", pendulum(-0.9), { on: "t=-1..1", degree: 65 }],
  ["boundary layer, ε = 0.01", layer(0.01), { on: "x=-1..1", degree: 72 }],
  ["boundary layer, ε = 0.001", layer(0.001), { on: "x=-1..1", tolerance: "2^-53" }],
  ["spacecraft", spacecraft, { on: "v=0..6*pi", tolerance: 1 }],
  ["sin 1000x", "y'' + 1e6*y = 0; y(0) = 0; y'(0) = 1000", { on: "x=-1..1" }],
];

printTable(
  "Linear problems",
  ["problem", "degree", "bound", "pieces", "bits", "time"],
  problems.map(([title, equations, options]) => {
    const { degree, bound, validation, time } = timed(equations, options);
    return [title, degree, bound, validation.pieces.length, validation.bits, showSeconds(time)];
  }),
);

printTable(
  "sin ωx on [−1, 1], which is solved in pieces",
  ["ω", "degree", "pieces", "time", "time per degree"],
  [4000, 8000, 30_000].map((omega) => {
    const run = timed(`y'' + ${omega}^2*y = 0; y(0) = 0; y'(0) = ${omega}`, { on: "x=-1..1" });
    return [omega, run.degree, run.validation.pieces.length, showSeconds(run.time), showSeconds(run.time / run.degree)];
  }),
);
