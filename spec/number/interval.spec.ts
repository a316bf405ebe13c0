import { Interval, Rational } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { toNumber } from "../../src/number/fraction/binary64.js";
import { FUNCTIONS, FUNCTION_NAMES } from "../../src/number/functions/index.js";
import { PAIRS } from "../../src/number/interval/kernel.js";
import { Pair } from "../../src/number/interval/pair.js";
import { failure } from "../support/errors.js";
import { atMost, encloses, mpfr, tightest } from "../support/mpfr.js";
import { double, ordinary, rank, stepped } from "./arbitrary.js";

const RUNS = Number(process.env.RUNS ?? 250);
const { of } = Interval;
const spanning = (x: number, y: number) => of(Math.min(x, y), Math.max(x, y));
const interval = fc.tuple(double, double).map(([x, y]) => spanning(x, y));
const ends = (a: Interval) => [a.lo, a.hi];

const DOMAINS: Record<string, (x: number) => boolean> = {
  sqrt: (x) => x >= 0,
  log: (x) => x > 0,
  log2: (x) => x > 0,
  log10: (x) => x > 0,
  log1p: (x) => x > -1,
  asin: (x) => Math.abs(x) <= 1,
  acos: (x) => Math.abs(x) <= 1,
  acosh: (x) => x >= 1,
  atanh: (x) => Math.abs(x) < 1,
};
const inside = (name: string, x: number) => DOMAINS[name]?.(x) ?? true;

/** `a` contains the tightest ends, and passes them by at most `ulps`. */
const expectNear = (a: Interval, [lo, hi]: readonly number[], ulps: number) => {
  for (const excess of [rank(lo) - rank(a.lo), rank(a.hi) - rank(hi)])
    if (!(excess >= 0n && excess <= ulps) || !(a.lo <= a.hi)) expect.fail(`[${ends(a)}] against [${lo}, ${hi}]`);
};

const hullOf = (values: (readonly number[])[]) => [Math.min(...values.flat()), Math.max(...values.flat())];
const overCorners = (name: string, a: Interval, b: Interval) =>
  hullOf(ends(a).flatMap((x) => ends(b).map((y) => tightest(name, [x, y]))));

describe("interval arithmetic", () => {
  it.each(["add", "sub", "mul", "div"] as const)("%s gives the tightest interval", (name) => {
    const operand = fc.oneof(
      interval,
      double.map((x) => of(x)),
    );
    fc.assert(
      fc.property(operand, operand, (a, b) => {
        if (name === "div" && Interval.containsZero(b)) expect(failure(() => Interval.div(a, b)).code).toBe("domain");
        else expectNear(Interval[name](a, b), overCorners(name, a, b), 0);
      }),
      { numRuns: 6 * RUNS },
    );
  });

  it("a dot product encloses its exact range, and is within an ulp of it unless it cancels or underflows", () => {
    const check = (values: fc.Arbitrary<number>, ulps?: number) => {
      const factor = fc.tuple(values, fc.option(values)).map(([x, y]) => spanning(x, y ?? x));
      const property = fc.property(fc.array(fc.tuple(factor, factor), { maxLength: 8 }), (terms) => {
        let [lo, hi] = [Rational.zero, Rational.zero];
        for (const [a, b] of terms) {
          const products = Interval.bounds(a).flatMap((x) => Interval.bounds(b).map((y) => Rational.mul(x, y)));
          products.sort((x, y) => (atMost(x, y) ? -1 : 1));
          [lo, hi] = [Rational.add(lo, products[0]), Rational.add(hi, products[3])];
        }
        const sum = Interval.dot(
          terms.map((t) => t[0]),
          terms.map((t) => t[1]),
        );
        expectNear(sum, [toNumber(lo, "down"), toNumber(hi, "up")], ulps ?? Infinity);
      });
      fc.assert(property, { numRuns: RUNS });
    };
    check(double);
    check(ordinary);
    check(ordinary.map(Math.abs), 1);
  });

  it("a dot product keeps what its error terms lose among themselves", () => {
    const terms = [2 ** 120, 2 ** 60, 1, -(2 ** 60), -(2 ** 120)].map((x) => of(x));
    expect(
      Interval.contains(
        Interval.dot(
          terms,
          terms.map(() => Interval.one),
        ),
        Interval.one,
      ),
    ).toBe(true);
  });

  it("a whole power is within 2 ulps of the tightest", () => {
    const exponent = fc.oneof(fc.integer({ min: -9, max: 9 }), fc.integer(), fc.maxSafeInteger());
    fc.assert(
      fc.property(
        fc.oneof(
          interval,
          ordinary.map((x) => of(x)),
        ),
        exponent,
        (a, n) => {
          const through = Interval.containsZero(a);
          if (n < 0 && through) return void expect(failure(() => Interval.powInteger(a, n)).code).toBe("domain");
          const points = through ? [...ends(a), 0] : ends(a);
          expectNear(Interval.powInteger(a, n), hullOf(points.map((x) => tightest("pow", [x, n]))), 2);
        },
      ),
      { numRuns: 2 * RUNS },
    );
  });

  it("an overflow is unbounded and never NaN", () => {
    const [huge, all] = [Interval.exp(of(1000)), of(-Infinity, Infinity)];
    expect(ends(huge)).toEqual([Number.MAX_VALUE, Infinity]);
    expect(ends(Interval.sub(huge, huge))).toEqual([-Infinity, Infinity]);
    expect(ends(Interval.div(huge, huge))).toEqual([0, Infinity]);
    expect(ends(Interval.mul(all, Interval.zero))).toEqual([0, 0]);
    expect(ends(Interval.dot([all, huge], [Interval.zero, of(-1, 0)]))).toEqual([-Infinity, 0]);
    expect(ends(Interval.atan2(huge, huge))).toEqual([0, stepped(Math.PI / 2, 1)]);
    expect(ends(Interval.pow(of(0.5, 2), huge))).toEqual([0, Infinity]);
    for (const name of FUNCTION_NAMES.filter((name) => !(name in DOMAINS) && name !== "tan"))
      for (const x of [-1e308, -4.5, 0, 3, 1e308])
        expect(Interval.contains(Interval[name](all), Interval[name](of(x)))).toBe(true);
    expect(failure(() => Interval.bounds(huge)).code).toBe("limit");
    expect(failure(() => Interval.midpoint(all)).code).toBe("limit");
  });

  it("an underflow is never zero", () => {
    const tiny = of(1e-200);
    for (const a of [
      Interval.mul(tiny, tiny),
      Interval.dot([tiny], [tiny]),
      Interval.exp(of(-1e9)),
      Interval.scale2(tiny, -1e9),
    ])
      expect(ends(a)).toEqual([0, Number.MIN_VALUE]);
  });

  it("ends that hold no real number are refused", () => {
    for (const [lo, hi] of [
      [2, 1],
      [NaN, 1],
      [Infinity, Infinity],
    ])
      expect(failure(() => of(lo, hi)).code).toBe("usage");
  });
});

describe("interval functions", () => {
  it.each(FUNCTION_NAMES)("%s of a point is within 2 ulps of the tightest, or a domain error", (name) => {
    fc.assert(
      fc.property(double, (x) => {
        if (inside(name, x)) expectNear(Interval[name](of(x)), tightest(name, [x]), 2);
        else expect(failure(() => Interval[name](of(x))).code).toBe("domain");
      }),
      { numRuns: RUNS },
    );
  });

  // Rounding to binary64 would hide most errors of a pair's radius.
  it.each(FUNCTION_NAMES)("%s on pairs encloses the true value", (name) => {
    fc.assert(
      fc.property(fc.oneof(ordinary, double), (x) => {
        const y = inside(name, x) && Math.abs(x) < 1e3 ? FUNCTIONS[name].kernel.at(PAIRS, PAIRS.of(x)) : undefined;
        if (y === undefined || !Number.isFinite(y.hi + y.lo + y.rad)) return;
        const centre = Rational.add(Rational.constant(y.hi), Rational.constant(y.lo));
        for (const end of mpfr(name, [x], 1300))
          expect(atMost(Rational.abs(Rational.sub(end, centre)), Rational.constant(y.rad))).toBe(true);
      }),
      { numRuns: RUNS / 2 },
    );
  });

  it("a pair passes its radius on, through every operation", () => {
    const Q = Rational;
    const blurred = fc
      .tuple(ordinary, fc.integer({ min: -70, max: -50 }))
      .map(([x, blur]) => new Pair(x, 0, Math.abs(x) * 2 ** blur));
    const endsOf = ({ hi, lo, rad }: Pair) =>
      [-rad, rad].map((r) => Q.add(Q.add(Q.constant(hi), Q.constant(lo)), Q.constant(r)));
    const holds = (y: Pair, [lo, hi]: readonly Rational[]) => atMost(endsOf(y)[0], lo) && atMost(hi, endsOf(y)[1]);
    fc.assert(
      fc.property(blurred, blurred, (a, b) => {
        for (const u of endsOf(a)) {
          for (const name of ["add", "mul", "div"] as const)
            for (const v of endsOf(b)) expect(holds(PAIRS[name](a, b), Array(2).fill(Q[name](u, v))), name).toBe(true);
          for (const v of endsOf(b))
            expect(holds(PAIRS.widen(a, b), [Q.sub(u, Q.abs(v)), Q.add(u, Q.abs(v))])).toBe(true);
          for (const name of ["exp", "expm1", "log", "log1p", "sin", "cos", "atan", "sqrt", "cbrt"] as const)
            if (inside(name, a.hi) && a.hi !== -1)
              expect(holds(FUNCTIONS[name].kernel.at(PAIRS, a), mpfr(name, [u])), name).toBe(true);
        }
      }),
      { numRuns: RUNS / 5 },
    );
  });

  it.each(FUNCTION_NAMES)("%s of an interval encloses its value at every member", (name) => {
    const number = fc.oneof(ordinary, double).filter((x) => inside(name, x));
    fc.assert(
      fc.property(fc.tuple(number, number, number), (three) => {
        const [lo, x, hi] = three.sort((a, b) => a - b);
        if (name === "tan" && Interval.containsZero(Interval.cos(of(lo, hi)))) return;
        for (const member of [lo, x, hi]) expectNear(Interval[name](of(lo, hi)), tightest(name, [member]), Infinity);
      }),
      { numRuns: RUNS / 5 },
    );
  });

  it("sin and cos reach ±1 exactly where a turn is inside, and tan refuses exactly the poles", () => {
    const [pi] = mpfr("const_pi", [], 1400);
    const quarters = (x: number) => {
      const { numerator: n, denominator: d } = Rational.div(Rational.constant(x), pi);
      return (2n * n - (n < 0n ? d - 1n : 0n)) / d;
    };
    const width = fc.oneof(ordinary.map(Math.abs), fc.constantFrom(Math.PI, 2 * Math.PI, 4));
    fc.assert(
      fc.property(double, width, (lo, w) => {
        const a = of(lo, lo + w);
        const passed = new Set<number>();
        for (let k = quarters(a.lo) + 1n, last = quarters(a.hi); k <= last; k++) passed.add(Number(k & 3n));
        for (const [name, top] of [
          ["sin", 1],
          ["cos", 0],
        ] as const) {
          const turns = [...(passed.has(top) ? [[1]] : []), ...(passed.has(top + 2) ? [[-1]] : [])];
          expectNear(Interval[name](a), hullOf([...turns, ...ends(a).map((x) => tightest(name, [x]))]), 2);
        }
        if (passed.has(1) || passed.has(3)) expect(failure(() => Interval.tan(a)).code).toBe("domain");
        else expectNear(Interval.tan(a), hullOf(ends(a).map((x) => tightest("tan", [x]))), 2);
      }),
      { numRuns: RUNS },
    );
  });

  it("sinc and cosh find their turns", () => {
    // sinc turns at the roots of tan x = x.
    const [first, second] = [4.493409457909064, 7.725251836937707];
    expectNear(Interval.sinc(of(-5, 1)), [tightest("sinc", [first])[0], 1], 4);
    expectNear(Interval.sinc(of(4, 1e6)), [tightest("sinc", [first])[0], tightest("sinc", [second])[1]], 4);
    expectNear(Interval.sinc(of(5, 7)), hullOf([tightest("sinc", [5]), tightest("sinc", [7])]), 4);
    expectNear(Interval.cosh(of(-1, 2)), [1, tightest("cosh", [2])[1]], 2);
  });

  it("pow and atan2 are within 2 ulps of the tightest", () => {
    const positive = fc.oneof(ordinary, double).map((x) => Math.abs(x) || 1);
    const any = fc.oneof(ordinary, double);
    fc.assert(
      fc.property(positive, positive, any, any, (p, q, r, s) => {
        const [a, b] = [spanning(p, q), spanning(r, s)];
        expectNear(Interval.pow(a, b), overCorners("pow", a, b), 2);
        for (const [y, x] of [
          [a, b],
          [b, a],
          [Interval.neg(a), b],
        ])
          expectNear(Interval.atan2(y, x), overCorners("atan2", y, x), 2);
      }),
      { numRuns: RUNS },
    );
    expect(ends(Interval.atan2(of(-1, 1), of(-1)))).toEqual([-stepped(Math.PI, 1), stepped(Math.PI, 1)]);
    expect(encloses(Interval, Interval.atan2(of(0), of(-1)), mpfr("const_pi", []))).toBe(true);
    expect(ends(Interval.pow(of(0, 4), of(0.5)))).toEqual([0, 2]);
    expect(ends(Interval.pow(of(-1), of(1e300)))).toEqual([1, 1]);
    for (const work of [
      () => Interval.atan2(of(-1, 1), of(0, 1)),
      () => Interval.pow(of(-1, 1), of(0.75)),
      () => Interval.pow(of(0, 1), of(-0.5)),
      () => Interval.sqrt(of(-1e-300, 1)),
      () => Interval.asin(of(0, 1.5)),
    ])
      expect(failure(work).code).toBe("domain");
  });
});
