/**
 * Partial derivatives, as further expressions of a graph.
 *
 * Over a box on which f is defined, the enclosure of ∂ᵢf holds every divided difference f[u, v] of two points that
 * differ in coordinate i alone, even where f is not smooth. By induction: (ab)[u, v] = a[u, v]·b(u) + a(v)·b[u, v],
 * (a/b)[u, v] = (a[u, v] − (a/b)(v)·b[u, v])/b(u), and (φ∘a)[u, v] = φ[a(u), a(v)]·a[u, v], where the divided
 * differences of φ lie in the hull of φ′ by the mean value theorem. Three operations keep that true at singular points:
 *
 * - `reciprocal` a is 1/a, and is unbounded where a reaches 0.
 * - `jump` (y, x) is 0, and the whole line where the box meets the cut of atan2.
 * - `coefficient` a is a Taylor coefficient of a function at a. At a kink it holds those of both sides. Across a jump
 *   it is the whole line, also where the divided differences have one sign. So f is continuous along a coordinate in
 *   which its slope is bounded on either side.
 *
 * Second derivatives mean something only where f is smooth.
 */
import * as Q from "../number/fraction.js";
import { type FunctionName, applyFunction, recordOf } from "../number/functions/index.js";
import { notFormula } from "./evaluate.js";
import { type Expression, ONE, exactValue, expression } from "./expression.js";
import type { Graph } from "./graph.js";
import { fold } from "./walk.js";

/** Undefined stands for zero. */
type Slope = Expression | undefined;

/** φ′(a), for y = φ(a) with one operand. */
const outerSlope = (graph: Graph, y: Expression): Slope => {
  const [K, [a]] = [graph.algebra, y.operands];
  const coefficient = (name: FunctionName, n: number): Expression =>
    graph.share(expression({ op: "coefficient", name, n }, [a]));
  if (y.op === "powInteger") return y.n === 0 ? undefined : K.mul(K.constant(y.n), K.powInteger(a, y.n - 1));
  if (y.op === "reciprocal") return K.neg(K.powInteger(y, 2));
  if (y.op !== "apply" && y.op !== "coefficient") throw notFormula(y);
  const { derivative } = recordOf(y.name);
  if (derivative.kind === "slope") {
    const value = derivative.rule(K, a, y, derivative.partner === null ? y : applyFunction(K, derivative.partner, a));
    return derivative.reciprocal ? reciprocalOf(graph, value) : value;
  }
  if (y.op === "apply") return coefficient(y.name, 1);
  return derivative.kind === "taylor" ? K.mul(K.constant(y.n + 1), coefficient(y.name, y.n + 1)) : undefined;
};

const reciprocalOf = (graph: Graph, a: Expression): Expression => graph.share(expression({ op: "reciprocal" }, [a]));

/** The slope of aᵇ in a. That of a root is unbounded at 0, where the root itself is defined. */
const powerSlope = (graph: Graph, a: Expression, b: Expression): Expression => {
  const [K, c] = [graph.algebra, exactValue(b)];
  const isRoot = c !== undefined && Q.sign(c) > 0 && Q.compare(c, Q.ONE) < 0;
  return K.mul(b, isRoot ? reciprocalOf(graph, K.pow(a, K.sub(ONE, b))) : K.pow(a, K.sub(b, ONE)));
};

/** The rules of differentiation: the slope of a member y of a graph, from the slopes of its operands. */
export const slopeRule = (graph: Graph): ((y: Expression, slopes: Slope[]) => Slope) => {
  const K = graph.algebra;
  const one = K.constant(1);
  const plus = (a: Slope, b: Slope): Slope => (a && b ? K.add(a, b) : (a ?? b));
  const minus = (a: Slope, b: Slope): Slope => (a && b ? K.sub(a, b) : (a ?? (b && K.neg(b))));
  // Never a square: the two factors above are different members of their enclosures.
  const times = (d: Slope, factor: Slope): Slope =>
    d && factor && (d === one ? factor : graph.share(expression({ op: "mul" }, [d, factor])));

  return (y, [da, db]) => {
    const [a, b] = y.operands;
    if (da === undefined && db === undefined) return undefined;
    switch (y.op) {
      case "add":
        return plus(da, db);
      case "sub":
        return minus(da, db);
      case "neg":
        return minus(undefined, da);
      case "mul":
        return plus(times(da, b), times(db, a));
      case "div":
        return K.div(minus(da, times(db, y)) as Expression, b);
      case "pow":
        return plus(da && times(da, powerSlope(graph, a, b)), db && times(db, K.mul(y, K.log(a))));
      case "atan2": {
        const turn = minus(times(da, b), times(db, a)) as Expression;
        const jump = expression({ op: "jump" }, [a, b]);
        return K.add(K.div(turn, K.add(K.powInteger(a, 2), K.powInteger(b, 2))), jump);
      }
      case "jump":
        return undefined;
      default:
        return times(da, outerSlope(graph, y));
    }
  };
};

/** The function (f, i) ↦ ∂ᵢf for members f of a graph, which remembers its results. */
export const partialsIn = (graph: Graph): ((f: Expression, i: number) => Slope) => {
  const [rule, one] = [slopeRule(graph), graph.algebra.constant(1)];
  const known = graph.variables.map((x) => new Map<Expression, Slope>([[x, one]]));
  return (f, i) => known[i].get(f) ?? fold(f, known[i], rule);
};
