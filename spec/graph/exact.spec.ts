import { Ball, Complex, orThrow, parseFormula } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ifDefined } from "../../src/common/error.js";
import type { Atom, Exact } from "../../src/graph/exact/atoms.js";
import { exactDomain } from "../../src/graph/exact/exact.js";
import { FUNCTION_NAMES } from "../../src/number/functions/index.js";

const exactly = (text: string, complex = false) =>
  orThrow(parseFormula(text, { complex })).evaluate(exactDomain(undefined, complex));

/** The number that an exact value stands for, with each atom computed from its name. */
const valueIn = (K: any, a: Exact): any => {
  const ofAtom = ({ name, args }: Atom) => {
    const values = args.map((arg) => valueIn(K, arg));
    return name === "sum" ? values[0] : K[{ root2: "sqrt", root3: "cbrt" }[name] ?? name](...values);
  };
  return [...a.values()]
    .map(({ coefficient, powers }) =>
      powers.reduce((p, [atom, n]) => K.mul(p, K.powInteger(ofAtom(atom), n)), K.constant(coefficient)),
    )
    .reduce((p, q) => K.add(p, q), K.zero);
};

const constants = (leaves: string[], names: readonly string[]) =>
  fc.letrec<{ c: string }>((tie) => ({
    c: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(...leaves),
      fc.tuple(tie("c"), fc.constantFrom("+", "-", "*", "/"), tie("c")).map((parts) => `(${parts.join(" ")})`),
      fc
        .tuple(tie("c"), fc.constantFrom("2", "3", "-1", "-2", "1/2", "-3/2", "2/3", "pi"))
        .map(([a, n]) => `(${a})^(${n})`),
      fc.tuple(fc.constantFrom(...names), tie("c")).map(([f, a]) => `${f}(${a})`),
    ),
  })).c;
const LEAVES = [
  "1",
  "2",
  "(-1)",
  "(-8)",
  "12",
  "0.5",
  "(3/4)",
  "pi",
  "(pi/4)",
  "(-5*pi/6)",
  "(7*pi/5)",
  "e",
  "log(6)",
  "sqrt(3)",
];

describe("the zero test", () => {
  it.each([
    "sin(2*pi)",
    "sqrt(2)^2 - 2",
    "sqrt(2)*sqrt(3) - sqrt(6)",
    "sqrt(8)/2 - 2/sqrt(2)",
    "cbrt(-54) + 3*2^(1/3)",
    "sin(pi/3) - sqrt(3)/2",
    "tan(5*pi/4) - 1",
    "sin(1)^2 + cos(1)^2 - 1",
    "sin(1 + pi) + cos(pi/2 - 1)",
    "exp(1/2)^2*exp(-1) - 1",
    "log(12) - 2*log(2) - log(3)",
    "exp(2*log(3)) - 9",
    "cosh(2)^2 - sinh(2)^2 - 1",
    "4*atan(1) - acos(-1)",
    "atan2(-1, -1) + 3*pi/4",
    "(2 + 2*pi)/(1 + pi) - 2",
  ])("finds %s to be 0", (text) => expect(exactly(text).size).toBe(0));

  it.each(["exp(i*pi) + 1", "(1 + i)^2 - 2*i", "sqrt(-4) - 2*i"])("finds the complex %s to be 0", (text) =>
    expect(exactly(text, true).size).toBe(0),
  );

  it.each(["sin(3.141592653589793)", "sqrt(2) - 1.4142135623730951", "[0, 1] - [0, 1]", "exp(1e-400) - 1"])(
    "does not take %s for 0",
    (text) => expect(exactly(text).size).toBeGreaterThan(0),
  );

  it("keeps the value of every constant that has one", () => {
    const K = Ball(200);
    let compared = 0;
    const keeps = (text: string) => {
      const formula = ifDefined(() => orThrow(parseFormula(text)));
      const value = formula && ifDefined(() => formula.evaluate(K));
      if (value === undefined || !(K.log2Size(value) < 100)) return;
      const exact = ifDefined(() => valueIn(K, exactly(text)));
      if (exact !== undefined) expect([text, K.containsZero(K.sub(value, exact))]).toEqual([text, true]);
      compared += Number(exact !== undefined);
    };
    fc.assert(fc.property(constants(LEAVES, FUNCTION_NAMES), keeps), { numRuns: 1500 });
    expect(compared).toBeGreaterThan(900);
  });

  it("keeps the principal branch of complex constants", () => {
    const keeps = (text: string) => {
      const value = ifDefined(() => orThrow(parseFormula(text, { complex: true })).evaluate(Complex));
      if (value !== undefined)
        expect([text, Complex.size!(Complex.sub(value, valueIn(Complex, exactly(text, true)))) < 1e-9]).toEqual([
          text,
          true,
        ]);
    };
    for (const f of ["sqrt", "cbrt", "log", "exp", "log2", "asin", "acosh", "cos", "abs"])
      for (const z of ["-8", "2", "i", "-1/2", "3*i*pi/4", "exp(4*i)", "1 - i"])
        for (const text of [`${f}(${z})`, `${f}(${z})^2`, `(${z})^(2/3)`, `(${z})^(-1/2)`]) keeps(text);
  });
});
