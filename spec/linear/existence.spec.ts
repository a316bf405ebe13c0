import { Ball, Interval } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  approximateInverse,
  holdsOneZero,
  isolateZero,
  krawczyk,
  radiusOfExistence,
  radiusOfUniqueness,
} from "../../src/linear/existence.js";
import { dampedNewton } from "../../src/linear/newton.js";

/** Y and Z for x² = a about c, with A = 1/(2c). */
const square = (K: any, a: any, c: any) => ({
  Y: K.div(K.sub(K.mul(c, c), a), K.scale2(c, 1)),
  Z: (r: any) => K.div(r, c),
});

describe.each([Interval, Ball(200)] as any[])("the existence test in $name", (K) => {
  it("a radius of existence holds the zero, and one of uniqueness leaves out the other", () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 50 }), fc.integer({ min: -300, max: 300 }), (root, shift) => {
        const c = K.constant(root + (root * shift) / 1024);
        const { Y, Z } = square(K, K.constant(root * root), c);
        const rho = radiusOfExistence(K, Y, Z);
        if (Math.abs(shift) < 100) expect(rho).toBeDefined();
        if (rho === undefined) return;
        expect(K.contains(K.widen(c, rho), K.constant(root))).toBe(true);
        const R = K.toNumber(radiusOfUniqueness(K, rho, Z, K.constant(2 ** 20)));
        expect(R).toBeLessThan(K.toNumber(c));
        expect(R).toBeGreaterThanOrEqual(K.toNumber(c) / 2);
      }),
    );
  });

  it("the radius is as small as the residual", () => {
    const { Y, Z } = square(K, K.one, K.constant(1 + 2 ** -30));
    expect(K.toNumber(radiusOfExistence(K, Y, Z)) / 2 ** -30).toBeCloseTo(1, 5);
  });

  it("an equation without a solution, or without a bound, gets no radius", () => {
    for (const c of [1e-3, 0.1, 1, 10]) {
      const { Y, Z } = square(K, K.constant("-1e-9"), K.constant(c));
      expect(radiusOfExistence(K, Y, Z)).toBeUndefined();
    }
    expect(radiusOfExistence(K, K.zero, () => undefined)).toBeUndefined();
  });

  const value = ([x, y]: any[]) => [K.sub(K.add(K.mul(x, x), K.mul(y, y)), K.constant(25)), K.sub(K.sub(y, x), K.one)];
  const slopesOn = ([x, y]: readonly any[]) => [
    [K.scale2(x, 1), K.scale2(y, 1)],
    [K.neg(K.one), K.one],
  ];

  it.each([0, 1e-12, 1e-2])("a box about a point %d from a zero encloses it tightly", (error) => {
    const centre = [3 + error, 4 - error].map(K.constant);
    const zero = isolateZero(K, centre, value(centre), slopesOn, approximateInverse(K, slopesOn(centre))!)!;
    [3, 4].forEach((exact, i) => {
      expect(K.contains(zero.enclosure[i], K.constant(exact))).toBe(true);
      expect(K.toNumber(K.radius(zero.enclosure[i]))).toBeLessThan(2 * error ** 2 + 1e-14);
    });
  });

  it("a box with two zeros fails, and its image keeps both", () => {
    const [box, centre] = [[K.constant(0), K.constant(1)].map((c) => K.widen(c, K.constant(5))), [K.one, K.one]];
    const inverse = approximateInverse(K, slopesOn(centre))!;
    const image = krawczyk(K, box, { centre, value: value(centre), slopes: slopesOn(box) }, inverse);
    expect(holdsOneZero(K, box, image)).toBe(false);
    for (const x of [3, -4]) expect(K.contains(image[0], K.constant(x))).toBe(true);
  });
});

describe("damped Newton", () => {
  const solve = (f: (x: number) => number, slope: (x: number) => number, start: number, goal = -45) =>
    dampedNewton<number>(
      {
        linearise: (x) => (slope(x) === 0 ? undefined : (y) => (Number.isNaN(f(y)) ? undefined : f(y) / slope(x))),
        move: (x, correction, share) => x - share * correction,
        log2Size: (correction) => Math.log2(Math.abs(correction)),
      },
      start,
      { goal, noise: -40 },
    );

  it("converges where whole steps diverge or leave the domain", () => {
    expect(solve(Math.atan, (x) => 1 / (1 + x * x), 20).point).toBeCloseTo(0, 12);
    expect(solve(Math.log, (x) => 1 / x, 50).point).toBeCloseTo(1, 12);
  });

  it("stops at the level of rounding when the goal is below it", () => {
    const { point, outcome, steps } = solve(
      (x) => x * x - 2,
      (x) => 2 * x,
      1,
      -200,
    );
    expect([outcome, steps < 10]).toEqual(["converged", true]);
    expect(point).toBeCloseTo(Math.SQRT2, 14);
  });

  it("says why it fails", () => {
    const outcomes = [0, 0.3].map(
      (start) =>
        solve(
          (x) => x * x + 1,
          (x) => 2 * x,
          start,
        ).outcome,
    );
    expect(outcomes).toEqual(["singular", "stalled"]);
    expect(solve(Math.exp, Math.exp, 0).outcome).toBe("exhausted");
  });
});
