import { Ball, Interval, Real } from "cotensor";
import { describe, expect, it } from "vitest";
import { duals, fixed, independent } from "../../src/flow/certified/dual.js";
import { Dynamics } from "../../src/flow/dynamics.js";
import { quickDualTape, quickTape } from "../../src/flow/certified/interval-tape.js";

const ORDER = 8;
const FINE = Ball(200);
const FIELDS = [
  "x' = 10*(y - x) + t^2; y' = x*(28 - x) - y/3",
  "x' = -x/(x^2 + y^2)^1.5; y' = x*y - (2 - y)*(-x)",
  "x' = sin(x*t) + sinc(y); y' = atan2(x, 2 + y^2)/(2 + x)",
  "x' = y; y' = 0.3",
  "x' = x/y; y' = 0*x",
];

const run = (text: string, K: any, x: any[], constant: (c: number) => any, tape?: any): any[] => {
  const recurrence = new Dynamics(`${text}; x(0) = 0; y(0) = 0`, { to: 1, variables: ["t"] }).recurrence(K, tape);
  recurrence.start([...x, constant(0.7), constant(-0.25)]);
  recurrence.extend(2);
  recurrence.extend(ORDER);
  return [0, 1].flatMap((i) => [...recurrence.coefficients(i, ORDER), recurrence.increment(i, ORDER, constant(0.9))]);
};

/** Each coefficient and sum, with its two slopes, by the generic tape at 200 bits. */
const reference = (text: string, point: number[]): Ball[][] =>
  run(text, duals(FINE), independent(FINE, point.map(FINE.constant)), (c) => fixed(FINE.constant(c))).map(
    ({ value, slopes }) => [value, slopes[0] ?? FINE.zero, slopes[1] ?? FINE.zero],
  );

const quickly = (text: string, box: Interval[]): Interval[][] => {
  const values = run(text, Interval, box, Interval.constant, quickTape(Interval));
  const constant = (c: number) => fixed(Interval.constant(c));
  return run(text, duals(Interval), independent(Interval, box), constant, quickDualTape(Interval, 2)).map(
    ({ value, slopes }, k) => [
      Interval.intersect(value, values[k])!,
      slopes[0] ?? Interval.zero,
      slopes[1] ?? Interval.zero,
    ],
  );
};

const expectToEnclose = (found: Interval[][], truth: Ball[][]): void => {
  const holds = ({ lo, hi }: Interval, b: Ball) =>
    !(lo > -Infinity && FINE.isKnownLess(b, FINE.constant(lo))) &&
    !(hi < Infinity && FINE.isKnownLess(FINE.constant(hi), b));
  expect(found.flatMap((jet, k) => jet.filter((a, j) => !holds(a, truth[k][j])))).toEqual([]);
};

describe.each(FIELDS)("the quick tapes of %s", (text) => {
  it("enclose the coefficients and their slopes at a point, narrowly", () => {
    const [found, truth] = [quickly(text, [0.3, -1.1].map(Interval.constant)), reference(text, [0.3, -1.1])];
    expectToEnclose(found, truth);
    for (const { lo, hi } of found.flat()) expect(hi - lo).toBeLessThan(1e-9 * Math.max(1, Math.abs(lo)));
  });

  it("enclose them at the corners of a box that holds zero", () => {
    const found = quickly(text, [Interval.of(-0.2, 0.3), Interval.of(-1.1, -1)]);
    for (const x of [-0.2, 0.3]) for (const y of [-1.1, -1]) expectToEnclose(found, reference(text, [x, y]));
  });

  it("give them in plain binary64", () => {
    const truth = reference(text, [0.3, -1.1]);
    run(text, Real, [0.3, -1.1], Number).forEach((c, k) =>
      expect(Math.abs(c - FINE.toNumber(truth[k][0]))).toBeLessThan(1e-12 * Math.max(1, Math.abs(c))),
    );
  });
});

it("the quick tapes enclose products that underflow or overflow", () => {
  const text = "x' = x*y; y' = y*y";
  for (const size of [1e-170, 1e-60, 1e60]) {
    const point = [size, -1.1 * size];
    expectToEnclose(quickly(text, point.map(Interval.constant)), reference(text, point));
  }
});
