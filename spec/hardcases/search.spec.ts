import { type GenericFunction, Rational as Q, hardcases, hexFloat, orThrow } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { failure } from "../support/errors.js";
import { mpfr } from "../support/mpfr.js";
import { type Layout, bruteForce, floatsIn, listsOf } from "./oracle.js";

const binary16 = { precision: 11, maxExponent: 15 };
const binary32 = { precision: 24, maxExponent: 127 };
const binary64 = { precision: 53, maxExponent: 1023 };
/** Long binades, for the polynomials, and few of them, so that images overflow and underflow. */
const stubby = { precision: 12, maxExponent: 3 };
const tiny = { precision: 5, maxExponent: 7 };

const ORACLES: Record<string, [string, ...number[]]> = {
  "x^3": ["pow_ui", 3],
  "10^x": ["exp10"],
  "1/sqrt(x)": ["rec_sqrt"],
  "1/cosh(x)": ["sech"],
  "exp(x) - 1": ["expm1"],
  "1 - erf(x)": ["erfc"],
};

const agrees = (f: string, format: Layout, from: number, to: number, run: number, bits?: number) => {
  const inputs = floatsIn(format, from, to);
  const expected = bruteForce(ORACLES[f] ?? [f], format, inputs, run, bits);
  const found = orThrow(hardcases(f, { format, from, to, run }));
  expect(listsOf(found)).toEqual(expected);
  expect(found.inputs).toBe(BigInt(inputs.length));
  expect(expected.cases.length + expected.exact.length).toBeGreaterThan(0);
};

describe("the search finds what brute force finds", () => {
  it.each([
    ["exp", -Infinity, Infinity, binary16, 13],
    ["log", 2 ** -24, Infinity, binary16, 10],
    ["cos", -Infinity, Infinity, stubby, 11],
    ["x^3", -Infinity, Infinity, stubby, 8],
    ["10^x", -Infinity, Infinity, stubby, 9],
    ["sqrt", 0, Infinity, stubby, 9],
    ["tan", 0.5, Infinity, stubby, 9],
  ])("for %s on all of a small format from %d to %d", (f, from, to, format, run) => agrees(f, format, from, to, run));

  it.each([
    ..."cbrt exp2 expm1 sin atan sinh cosh asinh abs".split(" ").map((f) => [f, -Infinity, Infinity] as const),
    ...["log2", "log10", "1/sqrt(x)"].map((f) => [f, 2 ** -10, Infinity] as const),
    ...["asin", "acos"].map((f) => [f, -1, 1.01] as const),
    ...["erf", "1 - erf(x)", "tanh"].map((f) => [f, -12, 12] as const),
    ["atanh", -31 / 32, 1],
    ["log1p", -31 / 32, Infinity],
    ["acosh", 1, Infinity],
    ["1/cosh(x)", -Infinity, Infinity],
  ])("for %s on a tiny format, down to a run of 1", (f, from, to) => agrees(f, tiny, from, to, 1, 500));

  const around = (x: number, ulp: number, n = 1500): [number, number] => [
    (Math.round(x / ulp) - n) * ulp,
    (Math.round(x / ulp) + n) * ulp,
  ];
  it.each([
    ["the input changes binade", "sin", binary64, around(4, 2 ** -50), 8],
    ["negative inputs change binade", "exp", binary32, around(-2, 2 ** -22), 8],
    ["the image changes binade", "sinh", binary64, around(Math.asinh(2), 2 ** -52), 8],
    ["the function has an irrational zero", "sin", binary64, around(Math.PI, 2 ** -51), 7],
    ["the function has an exact zero", "log", binary64, around(1, 2 ** -52), 45],
    ["there is a pole", "tan", binary32, around(Math.PI / 2, 2 ** -23), 8],
    ["the image overflows", "10^x", binary64, around(1024 * Math.log10(2), 2 ** -44), 7],
    ["the image turns subnormal", "10^x", binary64, around(-1022 * Math.log10(2), 2 ** -44), 8],
    ["the image underflows", "exp2", binary32, around(-151, 2 ** -16), 1],
    ["the inputs are subnormal", "cbrt", binary64, around(0, 2 ** -1074, 400), 7],
    ["the function turns faster than the floats", "sin", binary64, around(2 ** 80, 2 ** 28, 300), 6],
    ["the function bends too much for lines", "sin", binary64, around(1.5 * 2 ** 24, 2 ** -28), 8],
    ["the formula cancels", "exp(x) - 1", binary64, around(1.3 * 2 ** -70, 2 ** -122), 16],
    ["the image hugs the floats", "sin", binary64, around(Math.sqrt(6) * 2 ** -52, 2 ** -103, 500), 49],
  ])("where %s", (_, f, format, [from, to], run) => agrees(f, format, from, to, run, 256));
});

describe("the search", () => {
  it("finds a case planted at the edge of the run, among 2²⁸ inputs", () =>
    fc.assert(
      fc.property(
        fc.constantFrom("exp", "sin", "log", "atan", "cbrt"),
        fc.noBias(fc.integer({ min: 2 ** 30, max: 2 ** 31 - 2 })),
        fc.noBias(fc.nat(2 ** 28 - 1)),
        fc.integer({ min: 40, max: 70 }),
        fc.constantFrom(1, -1),
        fc.nat(1),
        (name, high, low, run, side, odd) => {
          const from = high * 2 ** -29;
          const x = from + low * 2 ** -51;
          // The image at x becomes 96 or the midpoint after it, off by just under 2⁻ʳᵘⁿ half ulps.
          const offset = Q.mul(Q.constant(side * (1 - 2 ** -40)), Q.constant(2 ** (-47 - run)));
          const shift = Q.sub(Q.add(Q.add(Q.constant(96), Q.constant(odd * 2 ** -47)), offset), mpfr(name, [x])[0]);
          const f: GenericFunction = (K, t) => K.add(K[name](t), K.constant(shift));
          const { cases } = orThrow(hardcases(f, { from, to: from + 2 ** -23, run }));
          expect(cases).toContainEqual({ x, run, rounding: odd ? "nearest" : "directed" });
        },
      ),
      { numRuns: 40 },
    ));

  it("evaluates the function at few of the inputs", () => {
    let calls = 0;
    const f: GenericFunction = (K, x) => (calls++, K.exp(x));
    const { cases, inputs } = orThrow(hardcases(f, { from: "0x1.005aep-1", to: "0x1.005afp-1", run: 45 }));
    expect([inputs, cases.map(({ x }) => hexFloat(x))]).toEqual([2n ** 32n, ["0x1.005ae04256babp-1"]]);
    expect(calls).toBeLessThan(100);
  });

  it("clears a function that hugs the floats without visiting its inputs", () => {
    const from = 2 ** -48;
    expect(orThrow(hardcases("sin", { from, to: from * (1 + 2 ** -12), run: 55 })).cases).toEqual([]);
  });

  it("finds where a function that hugs a float crosses it", () => {
    // From one input to the next the image moves by 2⁻⁵⁹ half ulps, so 16 inputs on each side have a run of 55.
    const middle = 1 + 777_777 * 2 ** -52;
    const f = `1.5 + (x - ${hexFloat(middle)})/2^60 + 2^-200`;
    const { cases } = orThrow(hardcases(f, { from: 1, to: 1 + 2 ** -30, run: 55 }));
    expect(cases.map(({ x }) => (x - middle) * 2 ** 52)).toEqual(Array.from({ length: 32 }, (_, k) => k - 16));
  });

  it("does not take a sum for its larger term where that overflows first", () => {
    // ¾·2ˣ reaches 2¹⁶ at x = 16.415, and the floats there are 1/64 apart.
    const { overflow } = orThrow(
      hardcases("exp2(x) - exp2(x - 2)", { format: "binary16", from: 16, to: 16.5, run: 20 }),
    );
    expect(overflow).toEqual([[16 + 27 / 64, 16.5 - 1 / 64]]);
  });

  it("does not take a function for the identity where that underflows later", () => {
    // The image reaches 2⁻²⁶ at log 1.5 = 0.40547, and the floats there are 2⁻¹² apart.
    const { underflow } = orThrow(hardcases("expm1(x)/2^25", { format: "binary16", from: 0.25, to: 0.49, run: 20 }));
    expect(underflow).toEqual([[0.25, 1660 / 4096]]);
  });

  it.each([
    ["exp", 1024, "inf", "overflow"],
    ["exp(-x^2)", "-inf", -32, "underflow"],
    ["x*sinh(x) - 1", 1024, "inf", "overflow"],
    ["log1p(exp(-x))", 1024, "inf", "underflow"],
    ["1/(1 + exp(x))", 1024, "inf", "underflow"],
    ["x^3", 2 ** -1074, 2 ** -400, "underflow"],
  ] as const)("proves %s from %s to %s one range of %s", (f, from, to, kind) => {
    const [first, end] = [from, to].map((x) => Number(String(x).replace("inf", "Infinity")));
    const last = end === Infinity ? Number.MAX_VALUE : end < 0 ? end * (1 + 2 ** -52) : end * (1 - 2 ** -53);
    expect(orThrow(hardcases(f, { from, to, run: 60 }))[kind]).toEqual([[Math.max(first, -Number.MAX_VALUE), last]]);
  });

  it.each([
    ["sin(pi*x)", 0.25, 2.1, [0.5, 1, 1.5, 2]],
    ["cos(pi*x/3)", 0.75, 2.1, [1, 1.5, 2]],
    ["tan(pi*x)", -0.25, -0.2, [-0.25]],
    ["3*acos(x)/pi", 0.4, 1.0001, [0.5, 1]],
    ["atan2(x, -1)/pi", -1.5, -0.5, [-1]],
    ["(x - 3)*exp(x)", 2, 4, [3]],
    ["x^pi", 0.5, 2, [1]],
    ["sqrt(1 - x/3)", 2.999, 3.001, [3]],
  ])("proves the exact cases of %s", (f, from, to, exact) =>
    expect(orThrow(hardcases(f, { format: "binary16", from, to, run: 30 }))).toMatchObject({ exact, undecided: [] }),
  );

  it("reports what it can neither prove exact nor resolve", () => {
    const options = { format: "binary16", from: 2, to: 2.003, run: 12 } as const;
    expect(orThrow(hardcases("asinh(sinh(x))", { ...options, bits: 300 }))).toMatchObject({
      cases: [],
      exact: [],
      undecided: [2, 2 + 2 ** -9],
    });
    expect(orThrow(hardcases("x + exp(-400)", { ...options, bits: 300 })).undecided).toHaveLength(2);
    // exp(−400) is 2^−577.08, and half an ulp is 2⁻¹⁰.
    expect(orThrow(hardcases("x + exp(-400)", options)).cases.map(({ run }) => run)).toEqual([567, 567]);
  });

  it("reads ends that are not floats, or not even rational", () => {
    const inputs = (from: string, to: string) =>
      orThrow(hardcases("exp", { format: "binary16", from, to, run: 30 })).inputs;
    expect([
      inputs("1", "1.001"),
      inputs("1.0001", "1.0002"),
      inputs("3", "pi"),
      inputs("-pi", "-3"),
      inputs("65504", "1e99"),
    ]).toEqual([2n, 0n, 73n, 72n, 1n]);
  });

  it("is the disjoint union of its shards, however they are numbered and cut", () => {
    const options = { format: "binary32", from: 3.9, to: 4.1, run: 16 } as const;
    const whole = orThrow(hardcases("exp", options)).cases;
    for (const [indices, chunk] of [
      [[1, 2, 3], 15],
      [[0, 1, 2], 17],
    ] as const) {
      const parts = indices.map((i) => orThrow(hardcases("exp", { ...options, chunk, shard: [i, 3] })).cases);
      expect(parts.every((part) => part.length > 0)).toBe(true);
      expect(parts.flat().sort((a, b) => a.x - b.x)).toEqual(whole);
    }
  });

  it("shares out a short range that is slow to search", () => {
    const options = { from: 2 ** 80, to: 2 ** 80 + 2 ** (28 + 14), run: 10 };
    const quarter = orThrow(hardcases("sin", { ...options, shard: [2, 4] })).cases;
    expect(quarter.length).toBeGreaterThan(0);
    expect(quarter.every(({ x }) => Math.floor((x - 2 ** 80) / 2 ** (28 + 12)) === 1)).toBe(true);
  });

  it("reports progress, and stops when asked", () => {
    const controller = new AbortController();
    const onProgress = ({ fraction = 0 }) => fraction > 0 && controller.abort();
    const error = failure(() => hardcases("exp", { from: 1, to: 2, run: 50, signal: controller.signal, onProgress }));
    expect([error.code, error.message]).toEqual(["limit", "hardcases was aborted."]);
  });

  it.each([
    ["log", { from: -1 }, "domain", /no value at -0x1p\+0/],
    ["1/(x - 1.5)", {}, "domain", /no value at 0x1.8p\+0/],
    ["log(sin(x))", { from: 3, to: 4 }, "domain", /no value/],
    ["x*y", {}, "usage", /one variable/],
    ["[1, 2]*x", {}, "usage", /uncertain/],
    ["sin(", {}, "syntax", /./],
    ["exp", { from: 2 }, "usage", /must be below/],
    ["exp", { to: undefined }, "usage", /needs to/],
    ["exp", { to: NaN }, "usage", /NaN/],
    ["exp", { to: "[2, 3]" }, "usage", /uncertain/],
    ["exp", { run: 0 }, "usage", /run/],
    ["exp", { format: "binary128" }, "usage", /format/],
    ["exp", { format: { precision: 64, maxExponent: 9 } }, "usage", /precision/],
    ["exp", { shard: [4, 3] }, "usage", /shard/],
    ["exp", { bits: 1e9 }, "limit", /precision/],
    ["exp", { format: "binary64" }, "limit", /to be expected/],
    ["exp", { maxCases: 2 }, "limit", /found 3 cases/],
    ["sin", { format: "binary64", from: 1e20, to: 1e21, run: 50 }, "limit", /hundred years/],
    ["sin", { from: 0 }, "limit", /nearly every input/],
    ["asinh(sinh(x))", { bits: 200 }, "uncertified", /neither proved exact/],
  ])("refuses %s with %j", (f, change: any, code, message) => {
    const error = failure(() => hardcases(f, { format: "binary32", from: 1, to: 2, run: 22, ...change }));
    expect([error.code, error.message]).toEqual([code, expect.stringMatching(message)]);
  });
});

describe("hexFloat", () => {
  it("is read back exactly", () =>
    fc.assert(
      fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (x) => {
        expect(hexFloat(x)).toMatch(/^-?0x(0|1|1\.[\da-f]*[1-9a-f])p[+-]\d+$/);
        expect(Q.constant(hexFloat(x))).toEqual(Q.constant(x));
      }),
    ));
});
