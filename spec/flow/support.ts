import { Ball, Interval, parseFormula } from "cotensor";
import { expect } from "vitest";
import { orThrow } from "../../src/common/error.js";
import { toNumber } from "../../src/number/fraction/binary64.js";
import { compare, sub } from "../../src/number/fraction.js";

export const LORENZ = "x' = 10*(y - x); y' = x*(28 - z) - y; z' = x*y - 8/3*z; x(0) = 15; y(0) = 15; z(0) = 36";
export const OSCILLATOR = "y'' = -y; y(0) = 0; y'(0) = 1";

const K = Ball(300);
const valueOf = (formula: string) => orThrow(parseFormula(formula)).evaluate(K);

/** A closed form, evaluated on balls, which share no stepping code with the flow. */
export const truth = (formula: string): number => K.toNumber(valueOf(formula));

export const widthOf = ({ lo, hi }: any): number => toNumber(sub(hi, lo));

/** The enclosure contains the closed form, with no tolerance. */
export const expectToContain = (enclosure: any, formula: string): void => {
  const [lo, hi] = K.bounds(valueOf(formula));
  const holds = compare(enclosure.lo, hi) <= 0 && compare(lo, enclosure.hi) <= 0;
  expect(holds, `${enclosure} misses ${formula} = ${Interval.fromBounds(lo, hi)}`).toBe(true);
};

/** Equations, an end time, and the closed form of y there. */
export const SOLVED: [string, string, string][] = [
  ["y' = y; y(0) = 1", "3", "exp(3)"],
  ["y' = y; y(pi) = 1", "-1", "exp(-1 - pi)"],
  [OSCILLATOR, "2*pi + 1", "sin(1)"],
  ["y' = 1 + y^2; y(0) = 0", "1.5", "tan(1.5)"],
  ["y' = -2x*y; y(1) = 1", "-2", "exp(-3)"],
  ["y''' = y; y(1) = 1; y'(1) = 1; y''(1) = 1", "2", "e"],
  ["t*y' = y; y(1) = 2", "1000", "2000"],
  ["y' = sin(y); y(0) = 1", "2", "2*atan(tan(1/2)*exp(2))"],
  ["y' = exp(-y); y(0) = 0", "9", "log(10)"],
  ["y' = y^0.5; y(0) = 1", "2", "4"],
  ["y' = y*(sinc(y) - sin(y)/y + 1); y(0) = 1", "1", "e"],
  ["y' = atan2(t, 1); y(0) = 0", "1", "pi/4 - log(2)/2"],
  ["y' = 30t^29*y; y(0) = 1", "1", "e"],
  ["y' = t^30; y(0) = 0", "1", "1/31"],
  ["y' = exp(-1000*(t - 5)^2); y(0) = 0", "10", "sqrt(pi/1000)*erf(5*sqrt(1000))"],
  ["y' = -200*(y - t); y(0) = 1", "1", "199/200 + 201/200*exp(-200)"],
  ["y' = -1e20*y; y(0) = 1", "1e-20", "1/e"],
  ["y' = abs(t - 1); y(0) = 0", "3", "2.5"],
  ["y' = 1 - y*abs(y); y(0) = -1", "2", "tanh(2 - pi/4)"],
  ["y' = atan2(abs(t - 1), 1); y(0) = 0", "2", "pi/2 - log(2)"],
  ["y' = sqrt(abs(t)); y(-1) = 0", "1", "4/3"],
  ["y' = abs(t)^0.25; y(1) = 0", "-1", "-8/5"],
  ["y' = cbrt(t); y(-1) = 0", "8", "45/4"],
  ["y' = sqrt(t); y(0) = 0", "4", "16/3"],
  ["y' = sqrt(1 - t^2); y(0) = 0", "1", "pi/4"],
  ["y' = y*(1 - y); y(0) = 0", "1e6", "0"],
  ["y' = 1/z + y/z^1.5; z' = 0*z; y(0) = 0; z(0) = 4", "8", "2*(e - 1)"],
  ["y' = y; y(2) = 0.1", "2", "0.1"],
  ["y' = y; y(pi) = 1", "pi", "1"],
];
