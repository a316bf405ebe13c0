import { Ball, type Enclosing, Interval, Rational } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readBox } from "../../src/formula/box.js";
import { outerBounds } from "../../src/box/ends.js";
import { printBound, printExact, printRounded } from "../../src/number/fraction/decimal.js";
import { enclosureOf } from "../../src/number/enclosure.js";
import { convert, needsPrecision, withRisingPrecision } from "../../src/number/precision.js";
import { cotensor, json } from "../support/cli.js";
import { failure } from "../support/errors.js";
import { atMost, mpfr } from "../support/mpfr.js";
import { double } from "./arbitrary.js";

const Q = Rational;

describe("printing", () => {
  it("rounds to the digits asked for, in the direction asked for", () => {
    fc.assert(
      fc.property(double, fc.integer({ min: 1, max: 25 }), (x, digits) => {
        const exact = Q.constant(x);
        const [down, near, up] = (["down", "nearest", "up"] as const).map((way) =>
          Q.constant(printRounded(exact, digits, way)),
        );
        expect(atMost(down, exact) && atMost(exact, up)).toBe(true);
        expect([down, up]).toContainEqual(Q.constant(x.toPrecision(digits)));
        expect(atMost(Q.abs(Q.sub(near, exact)), Q.div(Q.sub(up, down), Q.constant(2)))).toBe(true);
        expect(atMost(Q.sub(up, down), Q.mul(Q.abs(exact), Q.constant(`1e${1 - digits}`)))).toBe(true);
        expect(Q.constant(printExact(exact))).toEqual(exact);
        expect(atMost(Q.abs(exact), Q.constant(printBound(Interval, Interval.of(x))))).toBe(true);
      }),
      { numRuns: 400 },
    );
  });

  it("an enclosure's JSON contains it, and is a millionth wider at most", () => {
    const B = Ball(200);
    fc.assert(
      fc.property(double, fc.integer({ min: -220, max: 5 }), (x, blur) => {
        const e = enclosureOf(B, B.widen(B.constant(x), B.scale2(B.constant(x), blur)));
        const [lo, hi] = e.toJSON().map((end) => Q.constant(end));
        expect(atMost(lo, e.lo) && atMost(e.hi, hi)).toBe(true);
        expect(atMost(Q.sub(hi, lo), Q.mul(Q.sub(e.hi, e.lo), Q.constant("1.000001")))).toBe(true);
      }),
    );
  });

  it("shows only digits that mean something", () => {
    const B = Ball(256);
    expect([Interval.of(0.5), Interval.of("1/3", "2/3"), Interval.of(1, Infinity)].map(String)).toEqual([
      "0.5",
      "[0.333333, 0.666667]",
      "[1, Infinity]",
    ]);
    expect(B.show(B.widen(B.pi(), B.constant("1e-10")))).toBe("[3.1415926534897, 3.1415926536898]");
  });
});

describe("precision", () => {
  it("rises until the work is content, and a chosen one never does", () => {
    const tried: string[] = [];
    const work = <A>(K: Enclosing<A>) => (
      tried.push(K.name),
      K.bits < 200 ? needsPrecision("rounding is too coarse") : K.bits
    );
    expect(withRisingPrecision({}, work)).toBe(240);
    expect(tried).toEqual(["Interval", "Ball(120)", "Ball(240)"]);
    expect(failure(() => withRisingPrecision({ bits: 100 }, work)).message).toMatch(
      /too coarse at 100 bits. Raise `bits`/,
    );
    expect(failure(() => withRisingPrecision({ most: 150 }, work)).code).toBe("uncertified");
    expect(withRisingPrecision({}, (K) => (K.bits < 60 ? needsPrecision("too coarse", 999) : K.bits))).toBe(999);
  });

  it("converting keeps every member", () => {
    const B = Ball(300);
    expect(convert(B, Interval, B.pi())).toEqual(Interval.pi());
    expect(B.bounds(convert(Interval, B, Interval.of(5e-324, 1e308)))).toEqual(
      Interval.bounds(Interval.of(5e-324, 1e308)),
    );
    expect(convert(B, Interval, B.exp(B.constant(-1e12)))).toEqual(Interval.of(0, Number.MIN_VALUE));
    expect(convert(B, Interval, B.exp(B.constant(1e12)))).toEqual(Interval.of(Number.MAX_VALUE, Infinity));
    expect(B.isFinite(convert(Interval, B, Interval.of(0, Infinity)))).toBe(false);
  });

  it("an outer box keeps rational ends, and lies just outside the others", () => {
    const [lo, hi] = outerBounds(readBox("x=1/3..pi")[0]);
    const excess = Q.sub(hi, mpfr("const_pi", [])[1]);
    expect([String(lo), excess.numerator > 0n, atMost(excess, Q.constant("1e-18"))]).toEqual(["1/3", true, true]);
    expect(atMost(outerBounds(readBox("x=-pi..0")[0])[0], Q.neg(mpfr("const_pi", [])[1]))).toBe(true);
  });

  it("--bits chooses balls, and is refused where it would do nothing", async () => {
    const [lo, hi] = (await json("expand", "exp(1 + x)", "--order", "0", "--bits", "300")).functions.f.terms[0].value;
    const [below, above] = mpfr("exp", [1], 400);
    expect(atMost(Q.constant(lo), below) && atMost(above, Q.constant(hi)) && lo.slice(0, 85) === hi.slice(0, 85)).toBe(
      true,
    );
    for (const flags of [
      ["--domain", "real", "--bits", "99"],
      ["--bits", "0"],
      ["--bits", "9999999"],
    ])
      expect((await cotensor("expand", "x", ...flags)).status).toBe(2);
  });
});
