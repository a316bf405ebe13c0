/** All that the command writes loads again, however long, large or small its numbers are. */
import {
  Ball,
  Interval,
  Rational as Q,
  evaluateStored,
  loadPolynomial,
  loadStored,
  numberCodec,
  orThrow,
  saveStored,
} from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compareLiterals, encloseLiteral } from "../../src/stored/literals.js";
import { json } from "../support/cli.js";
import { failure } from "../support/errors.js";
import { atMost, encloses, mpfr } from "../support/mpfr.js";

const B = Ball(128);
const FINE = Ball(400);

describe("the text of a number", () => {
  const digits = fc.oneof(fc.stringMatching(/^[0-2]{1,3}$/), fc.bigInt(0n, 10n ** 600n).map(String));
  const decimal = fc
    .tuple(
      fc.constantFrom("", "-"),
      digits,
      fc.option(digits),
      fc.option(fc.oneof(fc.integer({ min: -3, max: 3 }), fc.integer({ min: -3000, max: 3000 }))),
    )
    .map(
      ([sign, whole, places, e]) => `${sign}${whole}${places === null ? "" : `.${places}`}${e === null ? "" : `e${e}`}`,
    );
  const literal = fc.oneof({ arbitrary: decimal, weight: 4 }, fc.constantFrom("1/3", "-0x1p-2", "+.5", "1E2"));

  it("is ordered as its exact value is", () =>
    fc.assert(
      fc.property(literal, literal, (a, b) => {
        expect(compareLiterals(a, b) <= 0).toBe(atMost(Q.constant(a), Q.constant(b)));
      }),
      { numRuns: 1000 },
    ));

  it.each<any>([Interval, Ball(20), B])("is enclosed in $name, as tightly as its exact value is", (K) =>
    fc.assert(
      fc.property(literal, (text) => {
        const [exact, found, direct] = [Q.constant(text), encloseLiteral<any>(K, text), K.constant(text)];
        if (!K.isFinite(direct)) return void expect(K.isFinite(found)).toBe(false);
        expect(encloses(K, found, [exact, exact])).toBe(true);
        expect(K.isKnownAtMost(K.radius(found), K.scale2(K.radius(direct), 1))).toBe(true);
      }),
      { numRuns: 300 },
    ),
  );

  it.each([-200_000, -2000, 2000, 200_000])("keeps a ball of size 2^%i exactly", (n) => {
    const [codec, a] = [numberCodec(B), B.scale2(B.pi(), n)];
    expect(B.equals((codec.decode(codec.encode(a)) as any).right, a)).toBe(true);
  });

  it("may have 400000 digits as the end of a box, and a far exponent as a bound", () => {
    const f = { terms: [{ index: [1], value: "1" }], bound: "1e-999999" };
    const file = {
      format: 1,
      variables: ["x"],
      basis: "chebyshev",
      box: [["0", `4${"0".repeat(400_000)}`]],
      functions: { f },
    };
    const { lo, hi } = orThrow(evaluateStored(orThrow(loadStored(file)), "x=0"));
    const truth = Q.constant(-1);
    expect([atMost(lo, truth), atMost(truth, hi), atMost(Q.sub(hi, lo), Q.constant("1e-30"))]).toEqual([
      true,
      true,
      true,
    ]);
  });

  it("is refused if its ends are in the wrong order, however far out", () => {
    const file = (value: string[]) => ({
      format: 1,
      variables: ["x"],
      basis: "taylor",
      functions: { f: { terms: [{ index: [0], value }] } },
    });
    expect(loadStored(file(["9.9e99999999999", "1e100000000000"]))._tag).toBe("Right");
    expect(failure(() => loadStored(file(["-9.9e99999999999", "-1e100000000000"]))).message).toMatch(/wrong order/);
  });
});

describe("what the command writes", () => {
  it.each([1e6, -1e6, 1e12, -1e12])("for exp at %d loads as narrow balls", async (at) => {
    const out = await json("expand", "exp(x)", "--at", `x=${at}`, "--order", "2", "--domain", "ball");
    expect(JSON.parse(saveStored(orThrow(loadStored(JSON.stringify(out)))))).toEqual(out);
    const value = orThrow(loadPolynomial(B, out)).coefficient([1]);
    expect(B.contains(value, FINE.exp(FINE.constant(at)))).toBe(true);
    expect(B.log2Size(value) - B.log2Size(B.radius(value))).toBeGreaterThan(80);
  });

  it.each([1e6, -1e6])("for exp at %d is evaluated to a narrow enclosure", async (at) => {
    const out = await json("expand", "exp(x)", "--at", `x=${at}`, "--order", "2", "--domain", "ball");
    const { lo, hi } = orThrow(evaluateStored(out, { x: at }));
    const value = B.fromBounds(lo, hi);
    expect(B.contains(value, FINE.exp(FINE.constant(at)))).toBe(true);
    expect(B.log2Size(value) - B.log2Size(B.radius(value))).toBeGreaterThan(80);
  });

  it("is evaluated to 0 and a little more if it is too small for a fraction, and refused if too large", async () => {
    const at = async (x: number) =>
      evaluateStored(await json("expand", "exp(x)", "--at", `x=${x}`, "--domain", "ball"), { x });
    const [small, large] = [orThrow(await at(-1e12)), await at(1e12)];
    expect([atMost(small.lo, Q.zero), small.hi.numerator > 0n, atMost(small.hi, Q.constant("1e-9999"))]).toEqual([
      true,
      true,
      true,
    ]);
    expect(failure(() => large).message).toMatch(/value is \[1\.78577.*loadPolynomial/);
  });

  it("for a rational of over a million bits loads exactly", async () => {
    const out = await json("expand", "(3^400000 + x)*(3^300000 + x)/7", "--order", "1", "--domain", "rational");
    const { numerator, denominator } = orThrow(loadPolynomial(Q, out)).coefficient([0]);
    expect([numerator === 3n ** 700_000n, denominator]).toEqual([true, 7n]);
  });

  it("at a high precision loads with that precision", async () => {
    const [K, out] = [Ball(20_000), await json("expand", "exp(x)", "--at", "x=0.5", "--order", "1", "--bits", "20000")];
    const value = orThrow(loadPolynomial(K, out)).coefficient([1]);
    expect([encloses(K, value, mpfr("exp", [0.5], 21_000)), K.log2Size(K.radius(value)) < -19_990]).toEqual([
      true,
      true,
    ]);
  });
});
