import { type Enclosure, Rational, orThrow, rangeForm, roots } from "cotensor";
import fc from "fast-check";
import { expect, it } from "vitest";
import { failure } from "../support/errors.js";
import { mpfr } from "../support/mpfr.js";
import { family } from "./families.js";
import { FORMS, holds, q } from "./support.js";

const { add, mul, sub } = Rational;
const valueOf = (c: number[], x: Rational) => c.reduceRight((sum, a) => add(mul(sum, x), q(a)), q(0));

it("every form at every level encloses a polynomial and its derivative", () =>
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, maxLength: 11 }),
      fc.constantFrom(...FORMS, "taylor3", "taylor4", "taylor7"),
      fc.option(fc.nat(2), { nil: undefined }),
      fc.integer({ min: -20, max: 20 }),
      fc.integer({ min: 1, max: 30 }),
      (c, form, level, start, length) => {
        const text = c.map((a, k) => `(${a})*x^${k}`).join("+");
        const on = `x=${start}/12..${start + length}/12`;
        const { range, slope } = orThrow(rangeForm(text, { on, form, level }));
        const derivative = c.slice(1).map((a, k) => a * (k + 1));
        for (let i = 0; i <= 16; i++) {
          const x = q(`${16 * start + i * length}/192`);
          expect(holds(range, valueOf(c, x)) && holds(slope, valueOf(derivative, x))).toBe(true);
        }
      },
    ),
    { numRuns: 150 },
  ));

it.each([
  // Each polynomial vanishes at the form's nodes, so the remainder is all there is.
  ["lagrange3", "x^3 - x", "0.3849", 2],
  ["hermite4", "(x^2 - 1)^2", 1, "1.5396"],
] as const)("the constants of %s are sharp", (form, f, top, steepest) => {
  const { range, slope } = orThrow(rangeForm(f, { on: "x=-1..1", form, level: 0 }));
  const reaches = (e: Enclosure, x: number | string) => holds(e, x) && !holds(e, mul(q(x), q("1.0001")));
  expect([reaches(range, top), reaches(slope, steepest)]).toEqual([true, true]);
});

it.each(FORMS)("%s encloses sin and its derivative", (form) => {
  for (const level of [0, 1, 3]) {
    const { range, slope } = orThrow(rangeForm((K, x) => K.sin(x), { on: "x=0.5..2.5", form, level }));
    for (let x = 0.5; x <= 2.5; x += 1 / 16)
      expect(holds(range, mpfr("sin", [x])) && holds(slope, mpfr("cos", [x]))).toBe(true);
  }
});

it.each([
  ...[2, 3, 4, 5, 6, 7, 8].map((order) => [`taylor${order}` as const, order] as const),
  ["lagrange3", 3],
  ["lagrange4", 4],
  ["hermite4", 4],
  ["hermite4-cheap", 4],
] as const)("%s converges with order %i", (form, order) => {
  // exp(x) − x has its least value, 1, inside each interval, and its greatest at the right end.
  const excess = (r: number) => {
    const { range } = orThrow(rangeForm("exp(x) - x", { on: { x: [-r, 2 * r] }, form, level: 0, bits: 200 }));
    const top = sub(mpfr("exp", [2 * r])[1], q(2 * r));
    expect(holds(range, [q(1), top])).toBe(true);
    return Rational.size!(add(sub(q(1), range.lo), sub(range.hi, top)));
  };
  expect(Math.log2(excess(1 / 64) / excess(1 / 1024)) / 4).toBeCloseTo(order, 0);
});

it.each([
  ["T20", 319, 243, 231, 239, 239],
  ["H20", 283, 215, 207, 199, 207],
  ["M21", 169, 113, 109, 105, 105],
  ["W20", 485, 353, 331, 331, 335],
] as const)("the trees of %s are no larger than those of Table 1, and isolate every root", (name, ...sizes) => {
  const { text, on, coefficients } = family(name);
  FORMS.forEach((form, k) => {
    const found = orThrow(roots(text, { on, form }));
    expect(found.nodes).toBeLessThanOrEqual(sizes[k]);
    // The roots of T, H and W are all real, and the interval holds them. M has two there, one on each side of 1/2.
    expect([found.roots.length, found.undecided]).toEqual([name === "M21" ? 2 : coefficients.length - 1, []]);
  });
});

it("rounding adds no node: the Taylor tree of H80 is that of exact arithmetic", () => {
  const shifted = (c: bigint[], by: bigint) => {
    const d = [...c];
    for (let i = 1; i < d.length; i++) for (let j = d.length - 2; j >= i - 1; j--) d[j] += by * d[j + 1];
    return d;
  };
  const size = (a: bigint) => (a < 0n ? -a : a);
  const dominates = ([first, ...rest]: bigint[]) => size(first) > rest.reduce((sum, a) => sum + size(a), 0n);
  // c is a multiple of the polynomial on a cell, in a variable that runs from −1 to 1.
  const nodes = (c: bigint[]): number => {
    if (dominates(c) || dominates(c.slice(1).map((a, k) => a * BigInt(k + 1)))) return 1;
    const halved = c.map((a, k) => a << BigInt(c.length - 1 - k));
    return 1 + nodes(shifted(halved, -1n)) + nodes(shifted(halved, 1n));
  };
  const { text, on, radius, coefficients } = family("H80");
  const exact = nodes(coefficients.map((a, k) => a * BigInt(radius) ** BigInt(k)));
  expect(orThrow(roots(text, { on, form: "taylor2", width: 100 })).nodes).toBe(exact);
});

it.each([23, 35])("a tree with n leaves reads as many derivatives as Theorems 1 and 2 say, at degree %i", (degree) => {
  const [{ text, on }, d] = [family(`T${degree}`), degree + 1];
  const laws = {
    taylor2: (n: number) => (2 * n - 1) * d,
    lagrange3: (n: number) => ((2 * n + 1) * d) / 3,
    "hermite4-cheap": (n: number) => ((n + 1) * d) / 2,
  };
  for (const [form, law] of Object.entries(laws)) {
    const { nodes, evaluations } = orThrow(roots(text, { on, form: form as any }));
    expect(evaluations).toBe(law((nodes + 1) / 2));
  }
});

it("a form refuses what it cannot bound", () => {
  expect(failure(() => rangeForm("abs(x)", { on: "x=-1..1" })).code).toBe("domain");
  expect(failure(() => rangeForm("x", { on: "x=0..1", form: "taylor1" })).code).toBe("usage");
  expect(failure(() => rangeForm("sin(x)", { on: "x=0..1", level: 1e9 })).code).toBe("limit");
});
