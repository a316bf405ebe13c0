import fc from "fast-check";
import { expression } from "../../src/graph/expression.js";
import { describe, expect, it } from "vitest";
import { readEquations } from "../../src/formula/equations/input.js";
import { readProblem, seriesOf, solveProblem } from "../../src/formula/equations/solve.js";
import { printExpression } from "../../src/graph/print.js";
import { Complex, Interval, Rational, cos, exp, orThrow, sin, solve, space } from "../../src/index.js";

const T = space(Rational, ["t"]);
const X = space(Rational, ["x", "t"]);
const [{ t }, { x }] = [T.variables, X.variables];
const I = (f: any, times = 1) => f.integrate("t", times);
const textOf = (input: any) => readEquations(input).system.source.text.trim().split("\n").join("; ");

const airy = () => {
  const f: any = T.lazy(() => I(df).add(1), "f");
  const df: any = T.lazy(() => I(t.mul(f)).sub(2));
  return f;
};
const sharedVelocity = () =>
  T.system(["y", "z"], ({ y }) => {
    const v = I(y.neg()).add(3);
    return { y: I(v), z: I(v.pow(2)) };
  });
const mixed = () =>
  T.system(["a", "b"], ({ a, b }) => {
    const [p, q] = [I(a.mul(b)), I(a.add(t))];
    return { a: p.add(q).add(1), b: p.sub(q).mul(2) };
  });

const CASES: [string, () => any, string?][] = [
  ["one integral", () => T.fix((y) => I(y.pow(2)).add(1), "y"), "y' = y^2; y(0) = 1"],
  ["a repeated integral", () => T.fix((y) => t.sub(I(y, 2)), "y"), "y'' = -y; y(0) = 0; y'(0) = 1"],
  ["nested integrals", () => T.fix((y) => I(I(sin(y).neg()).add(2)), "y"), "y'' = -sin(y); y(0) = 0; y'(0) = 2"],
  [
    "damping by a derivative",
    () => T.fix((y) => t.sub(I(y.add(y.diff("t")), 2)), "y"),
    "y'' = -(y + y'); y(0) = 0; y'(0) = 1",
  ],
  ["integrals of two depths", () => T.fix((y) => I(y).mul(3).sub(I(y, 3).div(2)).add(cos(t)), "y")],
  ["an unnamed velocity", airy, "f'' = t*f; f(0) = 1; f'(0) = -2"],
  ["a velocity that two equations share", sharedVelocity, "y'' = -y; z' = y'^2; y(0) = 0; y'(0) = 3; z(0) = 0"],
  ["integrals that two unknowns share", mixed],
  ["an abbreviation", () => T.fix((y) => I(T.lazy(() => y.mul(y))).add(1), "y"), "y' = y*y; y(0) = 1"],
  ["an integral behind a name", () => T.fix((y) => T.lazy(() => I(y), "v").add(1), "y"), "y' = y; y(0) = 1"],
  ["a function of an integral", () => T.fix((y) => exp(I(y)), "y")],
  ["a factor that varies", () => T.fix((y) => I(y).mul(cos(t)).add(1), "y")],
  ["an integral inside a product", () => T.fix((y) => I(y.mul(I(y).add(2))).add(1), "y")],
  ["a multiple of the time", () => T.fix((y) => I(y.lift("t")).add(1), "y"), "y' = y*t; y(0) = 1"],
  ["a conservation law", () => X.fix((u) => x.sub(I(u.pow(2).div(2).diff("x"))))],
  ["the heat equation", () => X.fix((u) => sin(x).add(I(u.diff("x", 2)))), "u_t = u_xx; u(x, 0) = sin(x)"],
  ["a derivative of an integral", () => X.fix((u) => sin(x).add(I(u).diff("x", 2)))],
  [
    "the wave equation",
    () => X.fix((u) => sin(x).add(I(I(u.diff("x", 2)).add(x)))),
    "u_tt = u_xx; u(x, 0) = sin(x); u_t(x, 0) = x",
  ],
];

describe("lazy values are read as the equations that they solve", () => {
  it.each(CASES)("%s", (_, make, text) => {
    const input = make();
    if (text !== undefined) expect(textOf(input)).toBe(text);
    const { functions } = solveProblem(Rational, readProblem(readEquations(input).system));
    const given: [string, any][] = "space" in input ? [[input.expression.name, input]] : Object.entries(input);
    for (const [name, f] of given) expect(functions[name].print(7)).toBe(f.print(7));
  });

  it("any arrangement of integrals gives equations with the same solution", () => {
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom("a", "b", "shared", "t", "x", 2, -1),
        fc.tuple(fc.constantFrom("add", "sub", "mul"), tie("tree"), tie("tree")),
        fc.tuple(fc.constantFrom("integrate", "integrate", "lazy", "named", "dx", "dt", "inverse"), tie("tree")),
      ),
    }));
    const build = (e: any, leaves: any): any => {
      if (!Array.isArray(e)) return leaves[e] ?? X.constant(e);
      const [op, f, g] = [e[0], build(e[1], leaves), e[2] && build(e[2], leaves)];
      if (op === "lazy" || op === "named") return X.lazy(() => f, op === "named" ? "n" : undefined);
      if (op === "inverse") return f.pow(2).add(1).pow(-1);
      return g ? f[op](g) : op === "integrate" ? I(f) : op === "dx" ? f.diff("x") : I(f, 2).diff("t");
    };
    const property = fc.property(fc.array(tree, { minLength: 5, maxLength: 5 }), ([p, q, r, s, w]) => {
      const given = X.system(["a", "b"], ({ a, b }) => {
        const shared = I(build(w, { ...X.variables, a, b, shared: a })).add(1);
        const outside = { ...X.variables, a: I(a), b: I(b), shared };
        const inside = { ...X.variables, a, b, shared };
        return {
          a: build(p, outside).add(I(build(q, inside))),
          b: I(build(r, inside)).sub(build(s, { ...outside, a })),
        };
      });
      const { system, derived } = readEquations(given);
      const problem = readProblem(system);
      const value = seriesOf(space(Rational, ["x", "t"] as string[]), problem);
      for (const [name, f] of Object.entries(given)) {
        const found = value(derived.get(name) ?? expression({ op: "unknown", name, orders: [0, 0] }));
        expect(found.print(3)).toBe(f.print(3));
      }
    });
    fc.assert(property, { numRuns: 40 });
  });

  it("what solve returned keeps its order and its centre", () => {
    const solved = orThrow(solve(Rational, "y'' = t*y - y'; y(1) = 2; y'(1) = 3"));
    for (const input of [solved, solved.functions.y]) expect(textOf(input)).toBe("y'' = t*y - y'; y(1) = 2; y'(1) = 3");
  });

  it("a series that is a function of the others is no unknown", () => {
    const all = T.system(["r", "s", "c"], ({ s, c }) => ({ r: s.mul(c), s: I(c), c: I(s.neg()).add(1) }));
    const { system, derived, expressionOf } = readEquations(all);
    expect(system.unknowns).toEqual(["s", "c"]);
    expect(printExpression(derived.get("r")!)).toBe("s*c");
    expect(printExpression(expressionOf(all.s.diff("t").add(all.r)))).toBe("c + s*c");
    expect(() => expressionOf(I(all.r))).toThrow(/no part of the equations/);
  });

  it("values of a domain become constants", () => {
    const [Z, J] = [space(Complex, ["x", "t"]), space(Interval, ["t"])];
    const u = Z.fix((u) => I(u.conj().diff("x").mul(Complex.of(1, 2))).add(1));
    expect(textOf(u)).toBe("u_t = conj(u_x)*(1 + 2*sqrt(-1)); u(x, 0) = 1");
    expect(textOf(J.fix((u) => I(u).add(Interval.of(1, 2))))).toBe("u' = u; u(0) = [1, 2]");
  });

  it.each<[string, () => any, RegExp]>([
    ["an algebraic recursion", () => T.fix((c) => c.mul(c).lift("t").add(1)), /outside any integral/],
    ["a formula", () => sin(t), /no integral/],
    ["a rate in terms of itself", () => T.fix((y) => I(y.diff("t").mul(t)).add(1)), /in terms of itself/],
    ["integrals in two variables", () => X.fix((u) => I(u).integrate("x").add(1)), /integrals in x and in t/],
    ["given coefficients", () => T.fix((y) => I(y).add(T.fromCoefficients(() => 1))), /from a callback/],
    ["a Hadamard product", () => T.fix((y) => I(y.hadamard(y)).add(1)), /Hadamard/],
    ["a name that a derivative has", () => ({ y: I(t, 2), "y'": I(t).add(5) }), /name of a series and of a derivative/],
    ["a list", () => [t], /expected equations/],
    ["two spaces", () => ({ a: I(t), b: I(x) }), /cannot mix/],
    [
      "two centres",
      () => ({ a: I(t), b: orThrow(solve(Rational, "y' = y; y(1) = 1")).functions.y }),
      /different centres/,
    ],
  ])("%s is refused", (_, make, message) => expect(() => readEquations(make())).toThrow(message));
});
