import { Ball, Complex, Interval, Rational, Real, defineDomain, exp, fromField, space, sqrt } from "cotensor";
import fc from "fast-check";
import { Eq, Field } from "fp-ts/lib/number.js";
import { describe, expect, it } from "vitest";
import { bitLength, root } from "../../src/number/fraction/bigint.js";
import { toNumber } from "../../src/number/fraction/binary64.js";
import { gcd } from "../../src/number/fraction/gcd.js";
import { FUNCTIONS } from "../../src/number/functions/index.js";
import type { TaylorCoefficients } from "../../src/number/functions/record.js";
import { failure } from "../support/errors.js";
import { tightest } from "../support/mpfr.js";
import { double } from "./arbitrary.js";

const Q = Rational;
const natural = fc.oneof(
  fc.bigInt(0n, 1000n),
  fc.noBias(fc.nat(5000).chain((bits) => fc.bigInt(0n, 1n << BigInt(bits)))),
  fc.tuple(fc.nat(5000), fc.bigInt(-1n, 1n)).map(([bits, d]) => (1n << BigInt(bits)) + d),
);
const euclid = (a: bigint, b: bigint): bigint => {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
};

describe("integers", () => {
  it("bitLength counts binary digits", () => {
    fc.assert(
      fc.property(
        natural,
        (n) => bitLength(n) === (n === 0n ? 0 : n.toString(2).length) && bitLength(-n) === bitLength(n),
      ),
      { numRuns: 1000 },
    );
  });

  it("gcd is Euclid's, also at lengths where it recurses", () => {
    fc.assert(fc.property(natural, natural, natural, (a, b, c) => gcd(a * c, -b * c) === euclid(a, b) * c));
    const common = 11n ** 3000n;
    expect(gcd(3n ** 60_000n * common, 7n ** 34_000n * common) === common).toBe(true);
    expect(gcd((1n << 90_000n) - 1n, (1n << 75_000n) - 1n) === (1n << 15_000n) - 1n).toBe(true);
  });

  it("root is the floor of the root", () => {
    fc.assert(
      fc.property(natural, fc.constantFrom(2, 2, 3, 7, 100), fc.boolean(), (m, k, exact) => {
        const n = exact && k < 7 ? m ** BigInt(k) : m;
        return root(n, k) ** BigInt(k) <= n && n < (root(n, k) + 1n) ** BigInt(k);
      }),
      { numRuns: 400 },
    );
  });
});

describe("Rational", () => {
  const factorial = (n: number): bigint => (n < 2 ? 1n : BigInt(n) * factorial(n - 1));
  const denominator = fc.oneof(fc.bigInt(1n, 12n), fc.nat(90).map(factorial), fc.bigInt(1n, 1n << 300n));
  const fraction = fc
    .tuple(fc.oneof(fc.bigInt(-3n, 3n), fc.bigInt()), denominator)
    .map(([n, d]) => Q.constant(`${n}/${d}`));
  const expectValue = ({ numerator, denominator }: Rational, n: bigint, d: bigint) =>
    expect([numerator * d === n * denominator, denominator > 0n, euclid(numerator, denominator)]).toEqual([
      true,
      true,
      1n,
    ]);

  it("arithmetic is that of the schoolbook, in lowest terms", () => {
    fc.assert(
      fc.property(fraction, fraction, (x, y) => {
        const [a, b, c, d] = [x.numerator, x.denominator, y.numerator, y.denominator];
        expectValue(Q.add(x, y), a * d + b * c, b * d);
        expectValue(Q.sub(x, x), 0n, 1n);
        expectValue(Q.mul(x, y), a * c, b * d);
        if (c !== 0n) expectValue(Q.div(x, y), a * d, b * c);
      }),
    );
  });

  it("a dot product is the sum of products, whatever neighbours its values had before", () => {
    fc.assert(
      fc.property(fc.array(fraction, { maxLength: 10 }), (a) => {
        for (const b of [a, [...a].reverse(), a, a.map((_, i) => a[(3 * i) % a.length])])
          expect(Q.dot(a, b)).toEqual(a.reduce((sum, x, i) => Q.add(sum, Q.mul(x, b[i])), Q.zero));
      }),
    );
  });

  it("a function has a value exactly where that is rational", () => {
    const c = Q.constant;
    const values = [
      Q.sqrt(c("9/4")),
      Q.cbrt(c("-8/27")),
      Q.log2(c("1/8")),
      Q.log10(c("1e-30")),
      Q.exp2(c(-2)),
      Q.pow(c("8/27"), c("-2/3")),
    ];
    expect(values.map(String)).toEqual(["3/2", "-2/3", "-3", "-30", "1/4", "9/4"]);
    for (const work of [
      () => Q.sqrt(c(2)),
      () => Q.exp(Q.one),
      () => Q.log10(c(20)),
      Q.pi,
      () => Q.pow(c(2), c("1e-30")),
    ])
      expect(failure(work).code).toBe("inexact");
    expect(failure(() => Q.sqrt(c(-1))).code).toBe("domain");
    expect(failure(() => Q.powInteger(c(3), 1e12)).code).toBe("limit");
  });
});

describe("constants", () => {
  it("text is read exactly", () => {
    const texts = ["0.1", "-2.50e-3", ".5", "+7.", "1/3", " 1.5 / -6 ", "0x1.8p-1", "-0XFF", "0e999999999999"];
    expect(texts.map((text) => String(Q.constant(text)))).toEqual([
      "1/10",
      "-1/400",
      "1/2",
      "7",
      "1/3",
      "-1/4",
      "3/4",
      "-255",
      "0",
    ]);
    for (const text of ["", ".", "1e", "1,5", "1/2/3", "0x", "NaN", "[1]"])
      expect(failure(() => Q.constant(text)).code).toBe("syntax");
    for (const text of ["1e99999999", "1".repeat(2e6)]) expect(failure(() => Q.constant(text)).code).toBe("limit");
    for (const K of [Real, Q, Interval, Ball(64)])
      for (const c of [NaN, Infinity, "[2, 1]", null as any]) expect(failure(() => K.constant(c)).code).toBe("usage");
    expect(failure(() => Real.constant("[1, 2]")).code).toBe("inexact");
  });

  it("a fraction rounds to binary64 as IEEE 754 division does, in each direction", () => {
    fc.assert(
      fc.property(double, double, (x, y) => {
        fc.pre(y !== 0);
        const q = Q.div(Q.constant(x), Q.constant(y));
        expect([toNumber(q, "down"), toNumber(q, "up"), toNumber(q)]).toEqual([...tightest("div", [x, y]), x / y + 0]);
        expect(Real.constant(String(x))).toBe(x + 0);
      }),
      { numRuns: 1000 },
    );
  });
});

describe("sinc", () => {
  it("the Taylor coefficients of sinc are those of sin(x)/x, at points and over intervals", () => {
    const B = Ball(2000);
    const { coefficients } = FUNCTIONS.sinc.derivative as TaylorCoefficients;
    for (const c of [1e-9, 0.7, -3, 25]) {
      const x = space(B, ["x"]).variables.x.add(c);
      const exact = x.algebra.sin(x).div(x);
      const around = [Interval.of(c), Interval.of(c - 0.01, c + 0.01), Interval.of(Math.min(c, -1), Math.max(c, 1))];
      for (let k = 0; k <= 40; k++) {
        const truth = exact.coefficient([k]);
        for (const a of around)
          expect(Interval.contains(coefficients(Interval, a)(k), Interval.fromBounds(...B.bounds(truth)))).toBe(true);
        expect(Math.abs(coefficients(Real, c)(k) / B.toNumber(truth) - 1)).toBeLessThan(1e-11);
      }
    }
  });
});

describe("a whole power", () => {
  it.each<any>([Real, Rational, Complex, Interval, Ball(64)])("refuses any other exponent in $name", (K) => {
    for (const n of [0.5, NaN, Infinity]) expect(failure(() => K.powInteger(K.one, n)).code).toBe("usage");
  });
});

describe("a user's domain", () => {
  it("needs only a field: series modulo a prime are the exact ones, reduced", () => {
    const P = 101n;
    const reduce = (n: bigint) => ((n % P) + P) % P;
    const K = defineDomain<bigint>({
      name: "Z/101",
      fromInteger: reduce,
      add: (a, b) => reduce(a + b),
      sub: (a, b) => reduce(a - b),
      mul: (a, b) => reduce(a * b),
      div: (a, b) => reduce(a * b ** (P - 2n)),
      equals: (a, b) => a === b,
    });
    const [x, y] = [space(K, ["x"]).variables.x, space(Q, ["x"]).variables.x];
    for (const { index, value } of exp(y)
      .mul(sqrt(y.add(1)))
      .truncate(20)
      .terms())
      expect(
        exp(x)
          .mul(sqrt(x.add(1)))
          .coefficient(index),
      ).toBe(K.constant(value));
    expect([() => K.exp(1n), K.pi, () => K.constant("1/101")].map((work) => failure(work).code)).toEqual([
      "inexact",
      "inexact",
      "domain",
    ]);
  });

  it("may come from an fp-ts field", () => {
    const K = fromField("Floats", Field, Eq);
    expect([K.constant(-1234567n), K.constant("3/4"), K.powInteger(2, -3), K.dot([1, 2], [3, 4])]).toEqual([
      -1234567, 0.75, 0.125, 11,
    ]);
  });
});
