/** The steps of the proof one by one, where a whole flow has too much slack to show a missing term. */
import { Ball, Interval } from "cotensor";
import { describe, expect, it } from "vitest";
import { Dynamics } from "../../src/flow/dynamics.js";
import { quickTape } from "../../src/flow/certified/interval-tape.js";
import { moved, offsetsIn } from "../../src/flow/certified/offsets.js";
import { Tubes } from "../../src/flow/certified/tube.js";
import { Recurrence } from "../../src/series/recurrence/recurrence.js";

const FINE = Ball(200);
const holds = ({ lo, hi }: Interval, b: Ball) =>
  !FINE.isKnownLess(b, FINE.constant(lo)) && !FINE.isKnownLess(FINE.constant(hi), b);

describe("a tube for y′ = y² from y = 1", () => {
  const tubes = (L = Interval) => new Tubes(L, new Dynamics("y' = y^2; y(0) = 1", { to: 1 }));
  const footing = (order: number, twoSided = false) => ({
    time: Interval.zero,
    unit: 1,
    coefficients: [new Array(order).fill(Interval.one)],
    tolerances: [-10],
    twoSided,
  });

  it("never passes the blow-up, whatever the logarithms that steer it say", () => {
    const misled = tubes({ ...Interval, log2Size: () => -1000 });
    expect(misled.taylor(footing(6), 2)?.length).toBe(0);
    expect(misled.rough(footing(1), 2, Interval.of(0, 2))).toBeUndefined();
  });

  it("holds backward too if it is two-sided", () => {
    const { length, box } = tubes().taylor(footing(8, true), 0.125)!;
    expect([length, Interval.contains(box[0], Interval.of("8/9", "8/7"))]).toEqual([0.125, true]);
  });
});

it("the extents of an offset hold its coordinates in axes that are only nearly orthogonal", () => {
  for (let k = 1; k <= 60; k++) {
    const jacobian = [
      [k, 3],
      [7, -k - 1],
    ].map((row) => row.map(Interval.constant));
    const { axes, extents } = moved(Interval, jacobian, offsetsIn(Interval, [Interval.one, Interval.zero]), [
      Interval.zero,
      Interval.zero,
    ]);
    const [[a, b], [c, d]] = axes.map((row) => row.map(({ lo }) => FINE.constant(lo)));
    const cross = (p: Ball, q: Ball, r: Ball, s: Ball) => FINE.sub(FINE.mul(p, s), FINE.mul(q, r));
    const [x, y] = [k, 7].map(FINE.constant);
    const exact = [cross(x, b, y, d), cross(a, x, c, y)].map((minor) => FINE.div(minor, cross(a, b, c, d)));
    expect(exact.map((r, i) => holds(extents[i], r))).toEqual([true, true]);
  }
});

it("the quick tape encloses an inexact product of exact coefficients", () => {
  const recurrence = new Recurrence<Interval>(
    Interval,
    2,
    ({ algebra: C, inputs, integral }) => {
      const [a, b] = inputs.map((rate) => integral(C.constant(0), rate, C.constant(1)));
      return [C.mul(a, b)];
    },
    quickTape(Interval, 1),
  );
  for (const rate of [0.3, -0.3]) {
    recurrence.start([0.1, rate].map(Interval.constant));
    recurrence.extend(2);
    expect(holds(recurrence.coefficient(0, 2), FINE.mul(FINE.constant(0.1), FINE.constant(rate)))).toBe(true);
  }
});
