/** Proved solutions of PDEs: one cold call each. LONG=1 adds the longest chaotic run. */
import { evolve, orThrow } from "cotensor";
import { leastSeconds, printTable, showSeconds } from "./harness.js";

type Problem = [name: string, equations: string, period: string, to: number, tolerance: string];

const chaos = (to: number): Problem => [
  "Chaotic Kuramoto–Sivashinsky",
  "u_t + u*u_x + u_xx + u_xxxx = 0; u(x,0) = cos(pi*x/11) + sin(2*pi*x/11)/2",
  "22",
  to,
  "1e-3",
];

// prettier-ignore
const PROBLEMS: Problem[] = [
  ["Fisher", "u_t = u_xx + u - u^2; u(x,0) = 0.5 - 0.5*sin(x/2) - cos(x) + 0.2*sin(2x)", "4*pi", 4, "1e-10"],
  ["Swift–Hohenberg", "u_t = 4u - 2u_xx - u_xxxx - u^3; u(x,0) = 0.4*cos(x/3) - 0.3*cos(2x/3)", "6*pi", 1.5, "1e-8"],
  ["Kuramoto–Sivashinsky", "u_t + u*u_x + u_xx + u_xxxx = 0; u(x,0) = -sin(0.4x)", "5*pi", 12, "1e-6"],
  ["Burgers, viscosity 0.1", "u_t + u*u_x = 0.1*u_xx; u(x,0) = sin(x)", "2*pi", 2, "1e-9"],
  ["Korteweg–de Vries", "u_t + u*u_x + u_xxx = 0; u(x,0) = cos(x)", "2*pi", 2, "1e-8"],
  ["Sine-Gordon", "u_tt = u_xx - sin(u); u(x,0) = 2*cos(x); u_t(x,0) = sin(2x)", "2*pi", 5, "1e-8"],
  ...(process.env.LONG ? [10, 20, 40] : [10, 20]).map(chaos),
];

const rows = PROBLEMS.map(([name, equations, period, to, tolerance]) => {
  let result: any;
  const time = leastSeconds(() => {
    result = orThrow(evolve(equations, { on: `x=0..${period}`, periodic: true, to, tolerance, certify: true }));
  }, 1);
  return [
    name,
    to,
    tolerance,
    Number(result.bound).toExponential(1),
    result.steps,
    result.resolution[0],
    showSeconds(time),
  ];
});
printTable("Proved PDEs", ["Problem", "To", "Tolerance", "Bound", "Steps", "Coefficients", "Processor time"], rows);
