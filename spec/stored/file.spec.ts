import {
  Ball,
  Complex,
  CotensorError,
  type Domain,
  Interval,
  Rational,
  Real,
  type Stored,
  StoredCodec,
  defineDomain,
  evaluateStored,
  expand,
  loadPolynomial,
  loadStored,
  numberCodec,
  orThrow,
  polynomialCodec,
  printStored,
  saveExpansion,
  savePolynomial,
  saveStored,
  space,
} from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { storeCertified } from "../../src/stored/certified.js";
import { double } from "../number/arbitrary.js";
import { json } from "../support/cli.js";
import { failure } from "../support/errors.js";
import { atMost, mpfr } from "../support/mpfr.js";

const Q = Rational;
const terms = (...values: string[]) => values.map((value, k) => ({ index: [k], value }));
const base = { format: 1, variables: ["x"], box: [["1", "3"]] } as const;
const functions = { f: { terms: terms("1", "-1/3", "0.25", "2"), bound: "1e-3" } };
const FILES: Stored[] = [
  { ...base, basis: "taylor", center: ["2"], functions },
  { ...base, basis: "chebyshev", functions },
  { ...base, basis: "newton", nodes: ["1", "2", "3"], functions },
];

describe("saving and loading", () => {
  const B = Ball(100);
  const third = <A>(K: Domain<A>, x: number) => K.div(K.constant(x), K.constant(3));
  const VALUES: [Domain<any>, (x: number, y: number) => unknown][] = [
    [Real, (x) => x],
    [Rational, (x) => third(Q, x)],
    [Complex, Complex.of],
    [Interval, (x, y) => Interval.hull(third(Interval, x), Interval.of(y))],
    [B, (x, y) => B.hull(third(B, x), B.constant(y))],
    [B, (x, y) => B.scale2(third(B, x), y % 1 > 0 ? 9000 : -9000)],
  ];

  it.each(VALUES)("$name: numbers and polynomials come back the same", (K, make) => {
    fc.assert(
      fc.property(fc.array(fc.tuple(double, double), { minLength: 3, maxLength: 3 }), (seeds) => {
        const values = seeds.map(([x, y]) => make(x, y));
        const codec = numberCodec(K);
        const back: any = codec.decode(JSON.parse(JSON.stringify(codec.encode(values[0]))));
        expect(K.equals(back.right, values[0]) && codec.is(values[0])).toBe(true);
        const p = space(K, ["x", "y"])
          .fromCoefficients(([i, j]) => values[i + 2 * j])
          .truncate(1);
        const q = orThrow(loadPolynomial(K, savePolynomial(p)));
        expect([q.names, q.order, q.terms().length]).toEqual([["x", "y"], 1, p.terms().length]);
        for (const { index, value } of p.terms()) expect(K.equals(q.coefficient(index), value)).toBe(true);
        expect(savePolynomial((polynomialCodec(K).decode(polynomialCodec(K).encode(q)) as any).right)).toBe(
          savePolynomial(p),
        );
      }),
      { numRuns: 15 },
    );
  });

  it("an expansion keeps its centre and its coefficients", () => {
    const e = orThrow(expand(Interval, "exp(x)", { at: "x=0.1" }));
    const text = saveExpansion(e, 5);
    expect(orThrow(loadStored(text)).center).toEqual(["0.1"]);
    expect(orThrow(loadPolynomial(Interval, text)).terms()).toEqual(e.functions.f.truncate(5).terms());
  });

  it.each(["real", "rational", "complex", "interval", "ball"])(
    "what expand prints in %s loads unchanged",
    async (domain) => {
      const printed = await json("expand", "1/(3 - x*y)", "--domain", domain);
      expect(JSON.parse(saveStored(orThrow(loadStored(JSON.stringify(printed)))))).toEqual(printed);
    },
  );

  it("unknown keys survive at every level", () => {
    for (const file of FILES) {
      const text = JSON.stringify({ ...file, note: [1, { a: null }] })
        .replace('"terms"', '"__proto__":{"x":1},"terms"')
        .replace('"index"', '"mine":true,"index"');
      expect(saveStored(orThrow(loadStored(`\uFEFF${text}`)))).toBe(text);
      expect(StoredCodec.is(file)).toBe(true);
    }
  });

  it("a value that would not come back is refused", () => {
    const Tagged = defineDomain({ ...Q, name: "Tagged", fromInteger: Q.constant, show: (a) => `<${a}>` });
    expect(failure(() => numberCodec(Tagged).encode(Q.one)).code).toBe("inexact");
    expect(failure(() => numberCodec(B).encode(B.exp(B.constant(-1e9)))).code).toBe("limit");
    const wide = { ...FILES[0], functions: { f: { terms: [{ index: [0], value: ["1", "2"] }] } } };
    expect(failure(() => loadPolynomial(Real, wide)).code).toBe("inexact");
    expect(failure(() => loadPolynomial(Real, FILES[1])).message).toMatch(/chebyshev basis/);
    expect(failure(() => loadPolynomial(Real, FILES[0], "constructor")).message).toMatch(/Name one of f/);
  });

  it.each<[string | RegExp, string, RegExp]>([
    ['"format":1', '"format":2', /at format: format 2 is newer.*Upgrade/],
    ['"-1/3"', "0.5", /at functions\.f\.terms\[1\]\.value: expected a number in quotes.*found 0\.5/],
    ['"-1/3"', '"1/0"', /terms\[1\]\.value: division by zero/],
    ['"-1/3"', '["2","1"]', /terms\[1\]\.value: the ends .* wrong order/],
    ['"-1/3"', '{"re":"1"}', /terms\[1\]\.value\.im: expected a number.*found nothing/],
    ['"0.25"', '"1e9999999999999999"', /terms\[2\]\.value: .*limit/],
    ["[2]", "[1]", /terms\[2\]\.index: an earlier term/],
    ["[2]", "[2,0]", /terms\[2\]\.index: expected one entry for each/],
    ["[3]", "[4]", /terms\[3\]\.index: this term needs 4 nodes/],
    ['"1e-3"', '"-1"', /functions\.f\.bound: a bound is never negative/],
    ['"box"', '"bax"', /at box: a bound needs the box/],
    ['"newton"', '"legendre"', /at basis: expected taylor, chebyshev or newton/],
    [/.{9}$/, "", /damaged or is not JSON/],
    [/.*/, "[]", /expected an object, but found a list/],
  ])("damage to %s is named with its place", (from, to, message) => {
    expect(failure(() => loadStored(JSON.stringify(FILES[2]).replace(from, to))).message).toMatch(message);
  });

  it("any damage gives a typed error, or a file that prints and evaluates", () => {
    const damage = (node: any, path: number[], value: unknown): unknown => {
      const keys = typeof node === "object" ? Object.keys(node) : [];
      if (path.length === 0 || keys.length === 0) return value;
      const key = keys[keys.length - 1 - (path[0] % keys.length)];
      return Object.assign(Array.isArray(node) ? [...node] : { ...node }, {
        [key]: damage(node[key], path.slice(1), value),
      });
    };
    const junk = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.constantFrom(undefined, "0", "7", 0, 2 ** 52, ["0", "1"], { re: "1", im: "2" }),
    );
    let accepted = 0;
    fc.assert(
      fc.property(
        fc.constantFrom(...FILES),
        fc.array(fc.nat(6), { maxLength: 7, size: "max" }),
        junk,
        (file, path, value) => {
          const result = loadStored(JSON.stringify(damage(file, path, value)));
          if (result._tag === "Left") return void expect(result.left).toBeInstanceOf(CotensorError);
          accepted++;
          expect(printStored(result.right)).not.toMatch(/undefined|NaN/);
          expect(["Left", "Right"]).toContain(evaluateStored(result.right, { x: 2.5 })._tag);
        },
      ),
      { numRuns: 1500 },
    );
    expect(accepted).toBeGreaterThan(10);
  });
});

describe("a stored function's value", () => {
  // The basis functions at x = 5/2, where the offset from the centre and the Chebyshev variable are both 1/2.
  const BASES = [
    ["1", "1/2", "1/4", "1/8"],
    ["1", "1/2", "-1/2", "-1"],
    ["1", "3/2", "3/4", "-3/8"],
  ];

  it.each([0, 1, 2])("is the polynomial's, widened by the bound, in basis %i", (k) => {
    const exact = Q.dot(
      functions.f.terms.map(({ value }) => Q.constant(value)),
      BASES[k].map((b) => Q.constant(b)),
    );
    const { lo, hi } = orThrow(evaluateStored(FILES[k], "x=5/2"));
    for (const margin of [Q.sub(exact, lo), Q.sub(hi, exact)])
      expect(atMost(Q.constant("1e-3"), margin) && atMost(margin, Q.constant("1.000000001e-3"))).toBe(true);
  });

  it("stays narrow at a high Chebyshev degree", () => {
    const file: Stored = {
      ...base,
      box: [["-1", "1"]],
      basis: "chebyshev",
      functions: { f: { terms: [{ index: [100_001], value: "1" }] } },
    };
    const { lo, hi } = orThrow(evaluateStored(file, "x=cos(1)"));
    const [below, above] = mpfr("cos", [100_001]);
    expect(atMost(lo, below) && atMost(above, hi) && atMost(Q.sub(hi, lo), Q.constant("1e-25"))).toBe(true);
  });

  it("is refused outside the box of its bound, and without all variables", () => {
    expect(failure(() => evaluateStored(FILES[0], "x=3+1e-80")).code).toBe("domain");
    expect(failure(() => evaluateStored(FILES[0], "y=2")).code).toBe("usage");
    expect(evaluateStored(FILES[0], { x: 3 })._tag).toBe("Right");
  });
});

describe.each<any>([Interval, Ball(150)])("a bound stored from $name", (K) => {
  it("covers the given bound, the radii and the printing, and little more", () => {
    const size = fc.integer({ min: -60, max: 20 }).map((e) => 2 ** e);
    const term = fc.tuple(
      fc.integer({ min: -999, max: 999 }),
      fc.constantFrom(1, 7),
      fc.oneof(size, fc.constant(0)),
      size,
    );
    fc.assert(
      fc.property(fc.array(term, { maxLength: 5 }), fc.oneof(size, fc.constant(0)), (rows, bound) => {
        const given = rows.map(([n, d, r], k) => ({
          index: [k],
          value: K.widen(K.constant(`${n}/${d}`), K.constant(r)),
        }));
        const stored = storeCertified(K, given, ([k]) => K.constant(rows[k][3]), K.constant(bound));
        let needed = Q.constant(bound);
        given.forEach(({ value }, k) => {
          const printed = Q.constant((stored.terms.find(({ index }) => index[0] === k)?.value as string) ?? "0");
          const [a, b] = K.bounds(value).map((end: Rational) => Q.abs(Q.sub(end, printed)));
          needed = Q.add(needed, Q.mul(atMost(a, b) ? b : a, Q.constant(rows[k][3])));
        });
        const least = given.reduce((sum, { value }, k) => sum + K.size(K.radius(value)) * rows[k][3], bound);
        expect(atMost(needed, Q.constant(stored.bound!))).toBe(true);
        expect(Number(stored.bound)).toBeLessThanOrEqual(1.02 * least);
      }),
    );
  });
});
