import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { CotensorError, Rational, Real, expand, orThrow, parseFormula, solve } from "cotensor";
import { failure } from "../support/errors.js";

const seriesOf = (text: string) => {
  const { space, functions } = orThrow(text.includes("=") ? solve(Real, text) : expand(Real, text));
  return `${space.names}: ${Object.values(functions).map((f) => f.truncate(4))}`;
};

describe("text as people type it", () => {
  it.each([
    ["2π·sin(x)² − ln(1 + x) + arctan(x)÷2", "2*pi*sin(x)^2 - log(1 + x) + atan(x)/2"],
    ["2*Pi*Sin(x)**2\u00a0- LN(1+x) + .5 × Math.atan(x)", "2*pi*sin(x)^2 - log(1 + x) + 0.5*atan(x)"],
    ["Math.E*Math.pow(1 + x, 3) + np.arcsinh(x)", "e*(1 + x)^3 + asinh(x)"],
    ["2πx + x²y + eˣ + (1 + x)⁻¹ + 1.5×10⁻³", "2*pi*x + x^2*y + exp(x) + (1 + x)^-1 + 0.0015"],
    ["sin²(x) + cos^3(x)", "sin(x)^2 + cos(x)^3"],
    ["√(1 + x) + 2√2 + ∛8 + |x - 1|", "sqrt(1 + x) + 2*sqrt(2) + cbrt(8) + abs(x - 1)"],
    ["½x₁ + 𝑥₂^{2}", "x1/2 + x2^2"],
    ["\ufeffｘ\u200b\u2009＋\t1 // a comment", "x + 1"],
    ["(x(1+x))^2 + e^(x(1+x))/(1+x(1+x))", "(x*(1+x))^2 + exp(x*(1+x))/(1+x*(1+x))"],
    ["x +\n  1 # a comment with ⁂ and 0,5", "x + 1"],
    ["cos(θ + µ)", "cos(θ + μ)"],
    ["constructor*toString + hasOwnProperty", "constructor * toString + hasOwnProperty"],
    ["# Airy\r\n\r\nf″ = x·f\r\nf(0) = 0.35\rf’(0) = −0.26;\r\n", "f'' = x*f; f(0) = 0.35; f'(0) = -0.26"],
    ['y" == –y, y(0) := 1, y′(0) = 0', "y'' = -y; y(0) = 1; y'(0) = 0"],
    ["ẍ = -ẋ; x(0) = 1; ẋ(0) = 1", "x'' = -x'; x(0) = 1; x'(0) = 1"],
    ["uₜ = u_{xx} + uₓ\u2028u(x,0) = sin(x)", "u_t = u_xx + u_x; u(x,0) = sin(x)"],
    ["constructor' = constructor; constructor(0) = 1", "y' = y; y(0) = 1"],
  ])("%j is %j", (typed, clean) => expect(seriesOf(typed)).toBe(seriesOf(clean)));

  it.each([
    ["0,5*x", /decimal comma/],
    ["sin(0,5*x)", /decimal comma/],
    ["y' = y; y(0) = 0,5", /decimal comma/],
    ["1/2x", /ambiguous/],
    ["1/x(1+x)", /ambiguous/],
    ["e^x(1+x)", /ambiguous/],
    ["e^-x(1+x)", /ambiguous/],
    ["x(1+x)^2", /ambiguous/],
    ["√x(1+x)", /ambiguous/],
    ["y' = a(3)^2*y; y(0) = 1; a = 2", /ambiguous/],
    ["x//2", /found \//],
    ["Math.LN2*x", /character \./],
    ["√2x", /how far/],
    ["1½", /sum or a product/],
    ["sin⁻¹(x)", /inverse/],
    ["sine(x)", /Did you mean sin\?/],
    ["sqr(x)", /Did you mean sqrt\?/],
    ["xexp(x)", /Did you mean x\*exp\?/],
    ["sin2x", /write sin\(2x\)/],
    ["process.exit(0)", /character \./],
  ])("%j is refused with its cause", (text, message) => {
    const error = failure(() => seriesOf(text));
    expect([error.code, error.message]).toEqual(["syntax", expect.stringMatching(message)]);
  });

  it("gets a caret under the place, in the text as it was typed", () => {
    expect(failure(() => parseFormula("π·x² + sine(x)")).message).toMatch(/\n {2}π·x² \+ sine\(x\)\n {9}\^$/);
    expect(failure(() => solve(Real, "y' = y\r\ny(0) = $")).message).toMatch(/\n {2}line 2: y\(0\) = \$\n {17}\^$/);
  });
});

describe("limits", () => {
  it.each([
    "1e999999999",
    Array(50).fill("1e99999").join("+"),
    `0.${"3".repeat(400_000)}`,
    "x".repeat(4_000_001),
    "√".repeat(9999),
    `x${"^x".repeat(9999)}`,
  ])("refuse text %#", (text) => expect(failure(() => parseFormula(text)).code).toBe("limit"));

  it("can be raised", () => {
    const deep = `${"(".repeat(450)}x${")".repeat(450)}`;
    expect(failure(() => parseFormula(deep)).code).toBe("limit");
    expect(orThrow(parseFormula(deep, { limits: { nesting: 500 } })).variables).toEqual(["x"]);
  });
});

describe("any text", () => {
  const pieces =
    "x y t u u_x u_t u_xx y' y'' u(x,0) y(0) y'(0) y(1) 0 1 2 0.5 1e3 pi e + - * / ^ ( ) [ ] , ; = = sin( log( sqrt( atan2( | √ ² .. a".split(
      " ",
    );
  const soup = fc.array(fc.constantFrom(...pieces, " ", "\n"), { maxLength: 12 }).map((parts) => parts.join(""));
  const side = fc
    .array(fc.tuple(fc.constantFrom(..."+-*/^"), fc.constantFrom(...pieces.slice(0, 20))), {
      minLength: 1,
      maxLength: 3,
    })
    .map((parts) => parts.flat().slice(1).join(""));
  const conditions = fc.subarray(["y(0) = 1", "y'(0) = 0", "u(x,0) = x", "u_t(x,0) = 1", "u(0,t) = t", "a = 2"], {
    maxLength: 2,
  });
  const system = fc
    .tuple(side, side, conditions)
    .map(([left, right, given]) => [`${left} = ${right}`, ...given].join(";"));

  it("gives a result or a typed error, and nothing else", () => {
    fc.assert(
      fc.property(
        fc.oneof(soup, side, system, system, fc.string({ unit: "binary" })),
        fc.constantFrom<any>(Real, Rational),
        (text, domain) => {
          try {
            const { functions } = orThrow(text.includes("=") ? solve(domain, text) : expand(domain, text));
            for (const f of Object.values(functions))
              expect(String(f.truncate(2))).not.toMatch(/NaN|Infinity|undefined/);
          } catch (error) {
            if (!(error instanceof CotensorError)) throw error;
            expect(error.message).not.toMatch(/undefined|\[object/);
          }
        },
      ),
      { numRuns: 1500 },
    );
  });
});
