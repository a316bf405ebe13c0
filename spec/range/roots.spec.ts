import { Rational, type RootsOptions, orThrow, roots } from "cotensor";
import fc from "fast-check";
import { expect, it } from "vitest";
import { cotensor, json } from "../support/cli.js";
import { failure } from "../support/errors.js";
import { type Bounds, mpfr } from "../support/mpfr.js";
import { family } from "./families.js";
import { FORMS, holds, isNoWider, printings, q } from "./support.js";

const find = (f: string, on: string, options: Partial<RootsOptions> = {}) => orThrow(roots(f, { on, ...options }));
const pi = (k: number) => mpfr("const_pi", [], 1000).map((x) => Rational.mul(x, q(k))) as unknown as Bounds;
const at = (name: string, x: number) => mpfr(name, [x], 1000);

it("each simple root is alone in one printed enclosure of the width asked for", () =>
  fc.assert(
    fc.property(
      fc.uniqueArray(fc.integer({ min: -30, max: 30 }), { minLength: 1, maxLength: 7 }),
      fc.constantFrom(undefined, ...FORMS),
      fc.constantFrom("10", "1e-3", "1e-25"),
      fc.constantFrom("", "*exp(x)", "*pi"),
      (all, form, width, factor) => {
        const found = find(all.map((n) => `(x - (${n})/12)`).join("*") + factor, "x=-2..2", { form, width });
        const inside = all.filter((n) => Math.abs(n) <= 24).sort((a, b) => a - b);
        expect([found.roots.length, found.undecided]).toEqual([inside.length, []]);
        found.roots.forEach((root, k) => {
          for (const printed of printings(root)) {
            expect(all.filter((n) => holds(printed, `${n}/12`))).toEqual([inside[k]]);
            expect(isNoWider(printed, width)).toBe(true);
          }
        });
      },
    ),
    { numRuns: 60 },
  ));

it.each<[string, string, (string | number | Bounds)[]]>([
  ["sin(x)", "x=0..2*pi", [0, pi(1), pi(2)]],
  ["sin(pi*x)", "x=-1..1", [-1, 0, 1]],
  ["x^2 - 2", "x=0..sqrt(2)", [at("sqrt", 2)]],
  ["x - 3.14159265358979323846264338328", "x=0..pi", []],
  ["x - 3.14159265358979323846264338327", "x=0..pi", ["3.14159265358979323846264338327"]],
  ["sin(x) - cos(x)", "x=pi/4..1", [pi(0.25)]],
  ["asin(x) - pi/2", "x=-1..1", [1]],
  ["exp(1000)*(x^2 - 2)*(x - 1)", "x=0..3", [1, at("sqrt", 2)]],
  ["log(x) + 8", "x=0..0.5", [at("exp", -8)]],
  ["tan(x)", "x=1..4", [pi(1)]],
  ["1/x - 2", "x=-1..1", [0.5]],
  ["log(x)", "x=0..2", [1]],
  ["sqrt(x - 0.1)", "x=0.1..1", ["0.1"]],
  ["sqrt(x - x^2) - 0.3", "x=0..1", ["0.1", "0.9"]],
  ["abs(x) - 1/3", "x=-1..2", ["-1/3", "1/3"]],
  ["cbrt(x)", "x=-1..2", [0]],
  ["(x - 1)*(x - 1 - 1e-40)", "x=0..3", [1, `1.${"0".repeat(39)}1`]],
  ["(exp(x) - 2)*(exp(x) - 2 - 2^-50)", "x=0..3", [at("log", 2), at("log", 2 + 2 ** -50)]],
  ["exp(x) - 1 + sin(1)^2 + cos(1)^2 - 1", "x=-1..1", [0]],
  ["exp(-x^2)", "x=-100..100", []],
  ["sin(x)", "x=pi..pi", [pi(1)]],
  ["x", "x=1..1", []],
])("the roots of %s on %s are all found, once each", (f, on, truths) => {
  const found = find(f, on, { width: "1e-50" });
  expect([found.roots.length, found.undecided]).toEqual([truths.length, []]);
  truths.forEach((x, k) => expect(holds(found.roots[k], x) && isNoWider(found.roots[k], "1e-50")).toBe(true));
});

it.each<[string, string, (string | number | Bounds)[]]>([
  ["x^2", "x=-1..1", [0]],
  ["(x^2 - 3)^2", "x=0..2", [at("sqrt", 3)]],
  ["sin(x) - x", "x=-1..2", [0]],
  ["x - x", "x=0..1", [[q(0), q(1)]]],
  ["sin(x)^2 + cos(x)^2 - 1", "x=0..1", [[q(0), q(1)]]],
  ["abs(x) - x", "x=-1..1", [[q(0), q(1)]]],
])("the multiple roots of %s are undecided, and not dropped", (f, on, truths) => {
  const found = find(f, on);
  expect([found.roots, found.undecided.length]).toEqual([[], truths.length]);
  truths.forEach((x, k) => expect(holds(found.undecided[k], x)).toBe(true));
});

it("a jump through zero is no root", () => expect(find("atan2(x, -1)", "x=-1..1").roots).toEqual([]));

it.each(FORMS)("%s is not used across a jump", (form) =>
  expect(find("atan2(x, -1) + 3", "x=-1..1", { form }).roots.map((e) => holds(e, at("tan", 3)))).toEqual([true]),
);

it("a root that may lie just past an end is not claimed", () => {
  const found = find("x - sin(1)^2 - cos(1)^2 - exp(-1e5)", "x=0..1");
  expect([found.roots, found.undecided.length]).toEqual([[], 1]);
});

it("a wide enclosure is not printed over a root just outside the interval", () => {
  const end = "(1 - 2^-30)";
  const { roots } = find(`x - 0.1234567891 - 1e12*(x - ${end} + abs(x - ${end}))`, `x=0..${end}`, { width: 10 });
  expect(printings(roots[0]).map((printed) => holds(printed, 1 - 2 ** -30))).toEqual([false, false]);
});

it("what the budget leaves is undecided", () => {
  const found = find("sin(pi/x)", "x=0..0.9", { budget: 200 });
  expect(found.roots.length).toBeGreaterThan(10);
  for (let k = 2; k < 500; k++) expect([...found.roots, ...found.undecided].some((e) => holds(e, `1/${k}`))).toBe(true);
});

it("an enclosure holds the root for every value of an uncertain constant", () => {
  expect(holds(find("x^2 - [2.25, 4]", "x=0..3").roots[0], [q(1.5), q(2)])).toBe(true);
  // The interval is split at the kink, where the sign is unknown and the slope changes.
  const [kinked] = find("2x - 1.9abs(x) + 5*(abs(x) - abs(x)) + [-0.01, 0.01]", "x=-1..1").roots;
  expect(holds(kinked, [q("-1/390"), q("0.1")])).toBe(true);
  const narrow = find("x^2 - [2.25, 4]", "x=0..3", { width: "1e-3" });
  expect(narrow.roots.length === 0 && holds(narrow.undecided[0], [q(1.5), q(2)])).toBe(true);
});

it.each([
  ["T40", 40],
  ["W40", 40],
  ["M41", 2],
  ["S200", 0],
])("%s has %i roots in its interval", (name, count) => {
  const { text, on } = family(name);
  const found = find(text, on);
  expect([found.roots.length, found.undecided]).toEqual([count, []]);
});

it("bad input is refused with its cause", () => {
  const code = (f: any, options: any) => failure(() => roots(f, { on: "x=-1..2", ...options })).code;
  expect(code("log(x)", {})).toBe("domain");
  expect(code("x", { signal: AbortSignal.abort() })).toBe("limit");
  for (const options of [{ width: 0 }, { form: "newton" }, { level: -1 }, { on: "x=0..1,y=0..1" }])
    expect(code("x", options)).toBe("usage");
  expect(code(() => 1, {})).toBe("usage");
  expect(failure(() => roots("x", { on: "x=0..[1,2]" })).message).toMatch(/uncertain/);
});

it("the command prints roots as text and as JSON", async () => {
  expect((await cotensor("roots", "x*(x - 1)", "--on", "x=0..1")).out).toBe("2 roots:\n  x = 0\n  x = 1\n");
  expect(await json("roots", "2x - 1", "--on", "x=0..1")).toMatchObject({
    roots: [["0.5", "0.5"]],
    undecided: [],
    nodes: expect.any(Number),
  });
});
