import { Ball, Interval, Real, abs, certify, defineDomain, exp, expand, space } from "cotensor";
import { plot } from "cotensor/plot";
import { describe, expect, it } from "vitest";
import { jetOf } from "../../src/series/jet.js";
import { failure } from "../support/errors.js";

const mod = (n: bigint) => ((n % 101n) + 101n) % 101n;
const named = (name: string) =>
  defineDomain<bigint>({
    name,
    fromInteger: mod,
    add: (a, b) => mod(a + b),
    sub: (a, b) => mod(a - b),
    mul: (a, b) => mod(a * b),
    div: (a, b) => mod(a * b ** 99n),
    equals: (a, b) => a === b,
    abs: (a) => a,
  });

describe("a domain is asked what it can do", () => {
  it.each(["Real", "Rational", "Complex", "Interval"])(
    "so one that only calls itself %s is not taken for it",
    (name) => {
      const K = named(name);
      const { x } = space(K, ["x"]).variables;
      expect(exp(x).coefficient([2])).toBe(51n);
      expect(abs(x.add(1)).coefficient([1])).toBe(1n);
      expect(failure(() => certify(exp(x), { on: "x=0..1", order: 2 })).message).toContain(
        "a bound needs a series over",
      );
      expect(failure(() => plot(exp(x), { on: "x=0..1" })).message).toContain("are not real numbers");
      expect((expand(K, "i") as any).right.functions.f.space.names).toEqual(["i"]);
    },
  );

  it("so a copy of Real with other arithmetic has that arithmetic used", () => {
    let calls = 0;
    const dot = (a: readonly number[], b: readonly number[]) => (calls++, Real.dot(a, b));
    for (const K of [{ ...Real, dot }, Object.create(Real, { dot: { value: dot } })] as (typeof Real)[]) {
      const series = () => exp(exp(space(K, ["x"]).variables.x)).coefficient([4]);
      for (const work of [series, () => jetOf(K, (R, x) => R.exp(R.exp(x)))(0, 4)[4]]) {
        calls = 0;
        expect(work()).toBeCloseTo((15 * Math.E) / 24, 14);
        expect(calls).toBeGreaterThan(0);
      }
    }
  });

  it("and an error says itself whether it is an overflow", () => {
    const huge = Interval.exp(Interval.of(1000));
    const series = exp(space(Interval, ["x"]).variables.x.add(1000));
    const works = [() => Interval.bounds(huge), () => series.value(), () => Ball(1e6), () => Real.log(-1)];
    expect(works.map((work) => failure(work).isOverflow === true)).toEqual([true, true, false, false]);
  });
});
