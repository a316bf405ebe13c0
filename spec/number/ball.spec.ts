import { Ball, type Enclosing, Interval, Rational, space, tanh } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { kernelAt } from "../../src/number/ball/kernel.js";
import { FUNCTIONS, FUNCTION_NAMES } from "../../src/number/functions/index.js";
import { failure } from "../support/errors.js";
import { type Bounds, atMost, encloses, mpfr } from "../support/mpfr.js";
import { double, ordinary } from "./arbitrary.js";

const RUNS = Number(process.env.RUNS ?? 250);
const Q = Rational;
const precision = fc.constantFrom(2, 24, 64, 64, 128, 256, 1100);
const number = fc.oneof(ordinary, double);

/** A point of few or many bits, a narrow ball or a wide one. */
const shape = fc.tuple(number, fc.boolean(), fc.option(fc.integer({ min: -300, max: 3 }), { freq: 3 }));
const ballOf = (K: Enclosing<Ball>, [x, long, blur]: [number, boolean, number | null]) => {
  const middle = long ? K.midpoint(K.div(K.constant(x), K.constant(3))) : K.constant(x);
  return blur === null ? middle : K.widen(middle, K.scale2(middle, blur));
};

const spanOf = (values: Rational[]): Bounds => {
  const sorted = [...values].sort((x, y) => (atMost(x, y) ? -1 : 1));
  return [sorted[0], sorted[sorted.length - 1]];
};

/** The width of `a` is at most that of the true range times `slack`, plus a last place. */
const isTight = (K: Enclosing<Ball>, a: Ball, [lo, hi]: Bounds, slack: string) => {
  const [below, above] = K.bounds(a);
  const ulp = Q.mul(spanOf([Q.abs(lo), Q.abs(hi)])[1], Q.constant(`0x1p${-K.bits}`));
  return atMost(Q.sub(above, below), Q.add(Q.mul(Q.sub(hi, lo), Q.constant(slack)), ulp));
};

const attempted = <T>(work: () => T): T | undefined => {
  try {
    return work();
  } catch (error: any) {
    if (error.code !== "domain") throw error;
  }
};

describe("ball arithmetic", () => {
  it.each(["add", "sub", "mul", "div"] as const)("%s encloses the exact range, tightly and with its sign", (name) => {
    fc.assert(
      fc.property(precision, shape, shape, (bits, x, y) => {
        const K = Ball(bits);
        const [a, b] = [ballOf(K, x), ballOf(K, y)];
        if (name === "div" && K.containsZero(b)) return void expect(failure(() => K.div(a, b)).code).toBe("domain");
        const range = spanOf(K.bounds(a).flatMap((u) => K.bounds(b).map((v) => Q[name](u, v))));
        const c = K[name](a, b);
        expect(encloses(K, c, range)).toBe(true);
        expect(isTight(K, c, range, "1.001")).toBe(true);
        if (range[0].numerator >= 0n) expect(K.isKnownAtMost(K.zero, c)).toBe(true);
      }),
      { numRuns: RUNS },
    );
  });

  it("a dot product encloses its exact range, and a positive one is tight", () => {
    const narrow = fc.tuple(ordinary, fc.boolean(), fc.option(fc.integer({ min: -300, max: -30 }), { freq: 2 }));
    const terms = (factor: typeof shape) => fc.array(fc.tuple(factor, factor), { maxLength: 6 });
    fc.assert(
      fc.property(precision, fc.oneof(terms(shape), terms(narrow)), fc.boolean(), (bits, pairs, positive) => {
        const K = Ball(bits);
        const [a, b] = [0, 1].map((k) => pairs.map((pair) => ballOf(K, pair[k])).map((x) => (positive ? K.abs(x) : x)));
        const ranges = a.map((x, i) => spanOf(K.bounds(x).flatMap((u) => K.bounds(b[i]).map((v) => Q.mul(u, v)))));
        const range = ranges.reduce<Bounds>((s, r) => [Q.add(s[0], r[0]), Q.add(s[1], r[1])], [Q.zero, Q.zero]);
        expect(encloses(K, K.dot(a, b), range)).toBe(true);
        const wide = pairs.some((pair) => pair.every(([, , blur]) => blur !== null && blur > -12));
        if (positive) expect(isTight(K, K.dot(a, b), range, wide ? "1.501" : "1.001")).toBe(true);
      }),
      { numRuns: RUNS },
    );
  });

  it("a dot product counts the product of two radii", () => {
    const K = Ball(200);
    const around = (x: number, r: number) => K.widen(K.constant(x), K.constant(r));
    const sum = K.dot([K.one, around(0, 2 ** -20)], [K.one, around(0, 2 ** -20)]);
    expect(K.contains(sum, around(1, 2 ** -40))).toBe(true);
  });

  it("a whole power encloses the exact range, tightly", () => {
    fc.assert(
      fc.property(fc.constantFrom(24, 100), shape, fc.integer({ min: -5, max: 9 }), (bits, x, n) => {
        const K = Ball(bits);
        const a = ballOf(K, x);
        fc.pre(n >= 0 || !K.containsZero(a));
        const range = spanOf([...K.bounds(a), ...(K.containsZero(a) ? [Q.zero] : [])].map((u) => Q.powInteger(u, n)));
        expect(encloses(K, K.powInteger(a, n), range) && isTight(K, K.powInteger(a, n), range, "1.001")).toBe(true);
      }),
      { numRuns: RUNS / 2 },
    );
  });

  it("a wide positive ball stays positive", () => {
    const K = Ball(64);
    const a = K.constant("[1e-100, 300]");
    for (const y of [
      K.exp(K.neg(a)),
      K.sqrt(a),
      K.div(K.one, a),
      K.powInteger(K.neg(a), 4),
      K.mul(a, a),
      K.dot([a, a], [a, a]),
    ])
      expect(K.isKnownLess(K.zero, y)).toBe(true);
  });

  it("a precision that is no whole number from 2 up, or past the limit, is refused", () => {
    for (const bits of [1, 64.5, NaN]) expect(failure(() => Ball(bits)).code).toBe("usage");
    expect(failure(() => Ball(1e6)).code).toBe("limit");
    expect(Ball(1e6, { limits: { precision: 1e6 } }).name).toBe("Ball(1000000)");
  });
});

describe("ball functions", () => {
  const GROWING = ["exp", "exp2", "expm1", "sinh", "cosh"];
  const moderate = (name: string, K: Enclosing<Ball>, a: Ball) =>
    !(GROWING.includes(name) && K.size(a) > 3000) && !(name === "erf" && K.bits > 256 && K.size(a) > 4);

  it.each(FUNCTION_NAMES)("%s encloses its value at every member, and a point's to the last place", (name) => {
    let checked = 0;
    fc.assert(
      fc.property(precision, shape, (bits, x) => {
        const K = Ball(bits);
        const a = ballOf(K, x);
        const y = moderate(name, K, a) ? attempted(() => K[name](a)) : undefined;
        if (y === undefined) return;
        checked++;
        const extra = 2 * bits + 400 + Math.min(Math.max(Math.ceil(-2 * K.log2Size(a)), 0), 2400);
        const values = [...K.bounds(a), K.bounds(K.midpoint(a))[0]].map((u) => mpfr(name, [u], extra));
        for (const value of values) expect(encloses(K, y, value)).toBe(true);
        if (x[2] === null) expect(isTight(K, y, values[0], "1")).toBe(true);
      }),
      { numRuns: RUNS / 5 },
    );
    expect(checked).toBeGreaterThan(4);
  });

  // The guard bits of the domain would hide most errors of the kernel's radius.
  it.each(FUNCTION_NAMES)("%s on the kernel encloses the true value before rounding", (name) => {
    const [K, kernel] = [Ball(64), kernelAt(64)];
    fc.assert(
      fc.property(ordinary, (x) => {
        if (attempted(() => K[name](K.constant(x))) === undefined) return;
        expect(encloses(K, FUNCTIONS[name].kernel.at(kernel, kernel.of(x)), mpfr(name, [x]))).toBe(true);
      }),
      { numRuns: RUNS / 5 },
    );
  });

  it("pow and atan2 hold to the last place", () => {
    fc.assert(
      fc.property(precision, number, ordinary, (bits, x, y) => {
        const K = Ball(bits);
        const base = Math.abs(x) || 2;
        for (const [name, args] of [
          ["pow", [base, y]],
          ["pow", [base, Math.round(4 * y) / 4]],
          ["atan2", [x, y]],
        ] as const) {
          const [value, truth] = [
            K[name](K.constant(args[0]), K.constant(args[1])),
            mpfr(name, [...args], bits + 1400),
          ];
          expect(encloses(K, value, truth) && isTight(K, value, truth, "1")).toBe(true);
        }
      }),
      { numRuns: RUNS / 5 },
    );
  });

  it.each([2, 53, 104, 1000, 10_000])("π, e and log 2 hold to %i bits", (bits) => {
    const K = Ball(bits);
    const truths = [mpfr("const_pi", [], bits + 99), mpfr("exp", [1], bits + 99), mpfr("log", [2], bits + 99)];
    [K.pi(), K.e(), K.ln2()].forEach((a, k) =>
      expect(encloses(K, a, truths[k]) && isTight(K, a, truths[k], "1")).toBe(true),
    );
  });

  it("a point of a far higher precision keeps its distance from 1", () => {
    const [K, L] = [Ball(64), Ball(6000)];
    const x = L.sub(L.one, L.scale2(L.one, -5000));
    for (const [name, a] of [
      ["atanh", x],
      ["log", x],
      ["log1p", L.neg(x)],
    ] as const) {
      const near =
        name === "log" ? K.neg(K.scale2(K.one, -5000)) : K.mul(K.ln2(), K.constant(name === "atanh" ? 2500.5 : -5000));
      expect(K.size(K.sub(K.div(K[name](a), near), K.one))).toBeLessThan(1e-18);
    }
  });

  it("tanh has a series where cosh overflows, or is too wide to stay positive", () => {
    const K = Ball(64);
    const slope = (at: string) =>
      tanh(space(K, ["x"]).variables.x.add(at))
        .truncate(3)
        .coefficient([1]);
    for (const at of ["1e30", "-1e30"]) {
      expect(K.containsZero(slope(at)) && !K.isKnownZero(slope(at))).toBe(true);
      expect(K.log2Size(slope(at))).toBeLessThan(-1e14);
    }
    const wide = slope("[-9000, -1]");
    expect(K.contains(wide, K.hull(K.zero, Ball(200).powInteger(Ball(200).cosh(K.one), -2)))).toBe(true);
    expect(K.size(wide)).toBeLessThan(0.42);
  });

  it("exponents are wide, and what lies beyond them gets a sound answer at once", () => {
    const K = Ball(64);
    const huge = K.exp(K.constant(1e12));
    expect(K.contains(K.log(huge), K.constant(1e12))).toBe(true);
    expect(K.show(huge)).toMatch(/^\[1\.785778751592559348\d*e434294481903, /);
    expect(failure(() => K.bounds(huge)).code).toBe("limit");
    expect(K.show(K.sin(huge))).toBe("[-1, 1]");
    expect(K.isKnownLess(K.sub(K.add(huge, K.one), K.one), K.scale2(huge, 1))).toBe(true);
    const [over, under] = [K.exp(K.constant(1e30)), K.exp(K.constant(-1e30))];
    expect(K.isFinite(over)).toBe(false);
    expect(K.isKnownZero(under) || !K.containsZero(under)).toBe(false);
    expect(K.isKnownZero(K.mul(over, K.zero))).toBe(true);
    for (const name of ["tanh", "erf", "atan", "sin", "sinc"] as const)
      for (const a of [over, huge, under]) expect(K.size(K[name](a))).toBeLessThan(1.6);
  });
});

describe.each<Enclosing<any>>([Interval, Ball(53), Ball(200)])("$name", (K) => {
  const c = K.constant;

  it("finds the turns of sinc far out", () => {
    for (const L of [K, Ball(2)] as Enclosing<any>[])
      for (const start of [1e6, 3e10, 7e12, 1e15]) {
        const range = L.sinc(L.hull(L.constant(start), L.constant(start + 7)));
        for (let step = 0; step <= 7; step += 0.5) expect(encloses(L, range, mpfr("sinc", [start + step]))).toBe(true);
        expect(L.size(range)).toBeLessThan(1.001 / start);
      }
  });

  it("keeps exact results exact", () => {
    // prettier-ignore
    const cases = [
      [K.exp(c(0)), 1], [K.sin(c(0)), 0], [K.cos(c(0)), 1], [K.log(c(1)), 0], [K.sqrt(c(4)), 2], [K.cbrt(c(-27)), -3],
      [K.exp2(c(-10)), 1 / 1024], [K.log2(c(0.125)), -3], [K.log10(c(1e22)), 22], [K.mul(K.zero, K.pi()), 0],
      [K.div(c(21), c(7)), 3], [K.powInteger(c(-3), 5), -243], [K.powInteger(c(2), -7), 1 / 128], [K.pow(c(16), c(0.75)), 8],
      [K.dot([c(3), c(4), K.pi()], [c(4), c(-3), K.zero]), 0], [K.atan2(c(0), c(2)), 0], [K.acos(c(1)), 0], [K.sinc(c(0)), 1],
      [K.sub(c("0x1.8p-1"), c("3/4")), 0], [K.sqrt(c(0)), 0], [K.tan(c(0)), 0], [K.cosh(c(0)), 1],
    ];
    cases.forEach(([value, exact], k) => expect(K.equals(value, c(exact)), `case ${k}`).toBe(true));
  });

  it("orders, joins and measures sets as their ends say", () => {
    const set = fc
      .tuple(number, fc.option(number))
      .map(([x, y]) => K.hull(c(x), y === null ? c(x) : K.div(c(y), c(3))));
    const value = (point: unknown) => {
      const [lo, hi] = K.bounds(point);
      expect(lo).toEqual(hi);
      return lo;
    };
    fc.assert(
      fc.property(set, set, (a, b) => {
        const [[p, q], [r, s]] = [K.bounds(a), K.bounds(b)];
        expect([K.isKnownLess(a, b), K.isKnownAtMost(a, b)]).toEqual([!atMost(r, q), atMost(q, r)]);
        expect(K.contains(a, b)).toBe(atMost(p, r) && atMost(s, q));
        expect(K.containsZero(a)).toBe(p.numerator <= 0n && q.numerator >= 0n);
        expect(K.bounds(K.hull(a, b))).toEqual(spanOf([p, q, r, s]));
        const [lo, hi] = [spanOf([p, r])[1], spanOf([q, s])[0]];
        const common = K.intersect(a, b);
        expect(common && K.bounds(common)).toEqual(atMost(lo, hi) ? [lo, hi] : undefined);
        expect([value(K.lower(a)), value(K.upper(a))]).toEqual([p, q]);
        const [least, most] = spanOf([Q.abs(p), Q.abs(q)]);
        expect([value(K.mignitude(a)), value(K.magnitude(a))]).toEqual([K.containsZero(a) ? Q.zero : least, most]);
        expect(K.contains(a, K.midpoint(a)) && K.contains(K.widen(K.midpoint(a), K.radius(a)), a)).toBe(true);
        expect(K.equals(K.fromBounds(p, q), a)).toBe(true);
        expect(K.contains(K.scale2(K.scale2(a, -1500), 1500), a)).toBe(true);
        expect(K.contains(c(K.show(a)), a)).toBe(true);
      }),
      { numRuns: RUNS / 2 },
    );
  });
});
