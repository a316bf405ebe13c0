/** The proof alone, on approximations that are far worse than the solver's own, so that every term of the bound counts. */
import { Ball, Interval, Real, parseFormula } from "cotensor";
import fc from "fast-check";
import { expect, it } from "vitest";
import { halvesOf } from "../../src/box/span.js";
import { evaluator } from "../../src/graph/evaluate.js";
import { Graph } from "../../src/graph/graph.js";
import { Underdetermined } from "../../src/linear/underdetermined.js";
import { Fraction } from "../../src/number/fraction.js";
import * as C from "../../src/polynomial/chebyshev.js";
import { scalesOf, variableOn } from "../../src/spectral/nonlinear/mesh.js";
import { NearEnd } from "../../src/spectral/nonlinear/problem/poles.js";
import { firstOrderProblem } from "../../src/spectral/nonlinear/problem/read.js";
import { gainOf } from "../../src/spectral/nonlinear/proof/cell.js";
import { proveExistence } from "../../src/spectral/nonlinear/proof/proof.js";
import { readWritten } from "../../src/spectral/written.js";
import { orThrow } from "./support.js";

const problemOf = (equations: string, on = "x=0..1") => firstOrderProblem(readWritten(equations, { on }));
const inFloats = (formula: string) => {
  const f = orThrow(parseFormula(formula, { variables: ["x"] }));
  return (x: number) => f.evaluate(Real, { x });
};

/** Proves from the interpolants of `start` on two pieces. Each state gets its bound over its largest error from `truth`. */
const ratios = (equations: string, truth: string[], degree: number, start = truth) => {
  const [K, problem] = [Ball(60), problemOf(equations)];
  const { nodes, interpolate } = C.interpolation(Real, degree);
  const mesh = halvesOf(problem.domain).map((ends) => {
    const [middle, h] = variableOn(Real, ends);
    return { ends, states: start.map(inFloats).map((f) => interpolate(nodes.map((t) => f(middle + h * t)))) };
  });
  const exact = mesh.map(({ ends, states }) => ({ ends, states: states.map((p) => p.map(K.constant)) }));
  const proof = proveExistence(K, problem, exact, scalesOf(mesh), () => undefined);
  if (proof === undefined) return undefined;
  return truth.map(inFloats).map((f, i) => {
    const errors = proof.pieces.map(({ ends, states }, k) => {
      const [[middle, h], p] = [variableOn(Real, ends), states[i].map(K.toNumber)];
      const at = (t: number) => Math.abs(f(middle + h * t) - C.clenshaw(Real, p, t));
      const error = Math.max(...Array.from({ length: 33 }, (_, j) => at(j / 16 - 1)));
      expect(error).toBeLessThanOrEqual(K.toNumber(proof.errors[k][i]));
      return error;
    });
    return Math.max(...proof.errors.map((row) => K.toNumber(row[i]))) / Math.max(...errors);
  });
};

const LANE_EMDEN = ["(1 + x^2/3)^(-1/2)", "-x/3*(1 + x^2/3)^(-3/2)"];

it.each([
  ["y'' = 2y^3; y(0) = 1; y(1) = 1/2", ["1/(1 + x)", "-1/(1 + x)^2"], 3],
  ["y' = y^2; y(0)*y(1) = 1/2", ["1/(2 - x)"], 3],
  ["y'' + k*y = 0; y(0) = 0; y(1) = 0; y'(0) = 1", ["sin(pi*x)/pi", "cos(pi*x)", "pi^2"], 4],
  ["y'' + 2/x*y' + y^5 = 0; y'(0) = 0; y(1) = sqrt(3)/2", LANE_EMDEN, 3],
  [
    "y'' - 2/(1 - x)*y' + y^5 = 0; y(1) = 1",
    LANE_EMDEN.map((f, j) => `${j ? "-" : ""}(${f.replaceAll("x", "(1 - x)")})`),
    3,
  ],
  ["u' = -u*v; v' = -v^2; u(0.3) = 2/1.3; v(1/pi) = 1/(1 + 1/pi)", ["2/(1 + x)", "1/(1 + x)"], 3],
] as const)("the bound holds on a rough approximation to %s", (equations, truth, degree) => {
  // The residual of an interpolant oscillates, and its bound cannot use that.
  expect(Math.min(...ratios(equations, [...truth], degree)!)).toBeLessThan(200);
});

it.each([
  [
    "the equation",
    "y'' = y^2 - (1 + x)^2; y(0) = 1; y(1) = 2",
    ["1 + x", "1"],
    ["1 + x + x*(1 - x)/50", "1 + (1 - 2x)/50"],
  ],
  ["a condition", "y' = 0; y(0)^2 = 4", ["2"], ["1.9"]],
  ["the growth of y²", "y' = y^2; y(0) = 1/2", ["1/(2 - x)"], ["1/(2.05 - x)"]],
  [
    "a kink",
    "y' = abs(y) + 1; y(0) = -expm1(1/2)",
    ["(x - 1/2)/abs(x - 1/2 + 1e-30)*expm1(abs(x - 1/2))"],
    ["(x - 1/2)/abs(x - 1/2)*expm1(abs(x - 1/2)) + 0.01*exp(abs(x - 1/2))"],
  ],
  ["a singular end", "y'' + 2/x*y' = 6; y(1) = 1", ["x^2", "2x"], ["x^2 + (1 - x)/100", "2x - 1/100"]],
])("the bound is within 2 of an error that comes from %s", (_, equations, truth, start) => {
  expect(ratios(equations, truth, 12, start)![0]).toBeLessThan(2);
});

it("no approximation is proved where there is no solution", () => {
  for (const shape of ["4x*(1 - x)", "4.7x*(1 - x)"])
    expect(
      ratios("u'' + 3.52*exp(u) = 0; u(0) = 0; u(1) = 0", [], 8, [shape, `${parseFloat(shape)}*(1 - 2x)`]),
    ).toBeUndefined();
});

it("the bound holds for any perturbation of a solution that it accepts", () => {
  const small = fc.integer({ min: -40, max: 40 }).map((k) => `(${k}/5000)`);
  let accepted = 0;
  fc.assert(
    fc.property(fc.integer({ min: -6, max: 6 }), fc.array(small, { minLength: 4, maxLength: 4 }), (c, [a, b, p, q]) => {
      const equations = `y'' = (${c})*(y*y' - sin(x)*cos(x)) - sin(x); y(0) + y'(0)^2 = 1; y(1) = sin(1)`;
      const start = [`sin(x) + ${a} + ${b}*x^2`, `cos(x) + ${p} + ${q}*x`];
      if (ratios(equations, ["sin(x)", "cos(x)"], 4, start)) accepted++;
    }),
    { numRuns: 5 },
  );
  expect(accepted).toBeGreaterThan(1);
});

it("the gain of a cell bounds the response to a constant force, to a few percent", () => {
  const problem = problemOf("y'' = y^2; y(0) = 0; y(1) = 0");
  const A = [
    [0, 1],
    [4, 0],
  ].map((row) => row.map((a) => [Interval.of(a)]));
  const W = gainOf(problem, problem.domain, A, 100)!;
  // ∫₀¹ exp(At) dt
  const [sinh, cosh] = [Math.sinh(2), Math.cosh(2)];
  [sinh / 2, (cosh - 1) / 4, cosh - 1, sinh / 2].forEach((truth, k) => {
    expect(W.flat()[k].hi / truth).toBeGreaterThan(1);
    expect(W.flat()[k].hi / truth).toBeLessThan(1.03);
  });
});

it.each([
  ["y/x^2 - y*(1 + x)/x^2", 0, -1],
  ["y/(1 - x^2)", 1, -1],
  ["cos(x)/sin(x)*y - 3y/x", 0, -1],
  ["y/tan(2x)^2", 0, -2],
  ["(sqrt(1 + x*y) - 1)/x", 0, 0],
  ["((2 + x)^(-3) - 1/8 + y/(2 - x) - y/2)/x^2", 0, -1],
  ["sin(x*y)*exp(x*y)/(x - x^3)", 0, 0],
] as const)("%s is a power of the distance from %d times a function without a pole", (formula, end, order) => {
  const graph = new Graph(["x", "y"]);
  const near = new NearEnd(graph, end, Fraction.of(BigInt(end)));
  const e = (orThrow(parseFormula(formula)) as any).expression;
  const { k, g } = near.factored(e)!;
  const at = (x: number) => evaluator(Real, { variable: (name) => (name === "x" ? x : 0.7) });
  expect(Math.min(k, 0)).toBe(order);
  expect(at(0.3)(g) * Math.abs(0.3 - end) ** k).toBeCloseTo(at(0.3)(e), 12);
  expect(at(end)(g)).toBeCloseTo(at(Math.abs(end - 1e-9))(g), 6);
});

it("an underdetermined system is solved for any values of its free unknowns", () => {
  const rows = [
    [0, 1e-9, 2, 1],
    [0, 3, 1, -1],
  ];
  const system = new Underdetermined(Float64Array.from(rows.flat()), 2, 4);
  for (const free of [
    [0, 0],
    [1, -2],
  ]) {
    const x = Array.from(system.solve([5, 7], free));
    rows.forEach((row, i) => expect(Real.dot(row, x)).toBeCloseTo([5, 7][i], 13));
    expect(Math.max(...x.map(Math.abs))).toBeLessThan(5);
  }
});
