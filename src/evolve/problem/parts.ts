/**
 * The real and imaginary parts of an expression in real variables, as real expressions.
 *
 * Sums, products and |z|² stay polynomials. Functions take their principal branches at a complex argument. At a real one
 * they stay the real functions, except that the square root of a negative number is imaginary: that is how i is written.
 */
import { CotensorError } from "../../common/error.js";
import {
  type Expression,
  ONE,
  type Unknown,
  ZERO,
  exactValue,
  isZero,
  number,
  withOperands,
} from "../../graph/expression.js";
import type { Graph } from "../../graph/graph.js";
import { apply, combined, negated, power } from "../../graph/simplify.js";
import { fold } from "../../graph/walk.js";
import { powerBySquaring } from "../../number/algebra.js";
import * as Q from "../../number/fraction.js";
import { isSize } from "../../number/functions/facts.js";
import { type FunctionName, recordOf } from "../../number/functions/index.js";
import type { ListedName } from "../../number/functions/record.js";

export type Parts = readonly [re: Expression, im: Expression];

/** Arithmetic on members of a graph, which drops zeros and sees that a·b − b·a is one. */
class RealArithmetic {
  readonly #ranks = new Map<Expression, number>();

  constructor(private readonly graph: Graph) {}

  neg = (a: Expression): Expression => this.graph.share(negated(a));

  add = (a: Expression, b: Expression): Expression => {
    if (b.op === "neg") return this.sub(a, b.operands[0]);
    return a.op === "neg" ? this.sub(b, a.operands[0]) : this.graph.share(combined("add", a, b));
  };

  sub = (a: Expression, b: Expression): Expression => this.graph.share(a === b ? ZERO : combined("sub", a, b));

  mul = (a: Expression, b: Expression): Expression => {
    if (isZero(a) || isZero(b)) return this.graph.share(ZERO);
    if (a.op === "neg") return this.neg(this.mul(a.operands[0], b));
    if (b.op === "neg") return this.mul(b, a);
    if (a === b) return this.graph.share(power(a, number(2)));
    return this.graph.share(this.#rank(a) < this.#rank(b) ? combined("mul", a, b) : combined("mul", b, a));
  };

  div = (a: Expression, b: Expression): Expression =>
    this.graph.share(isZero(a) && !isZero(b) ? ZERO : combined("div", a, b));

  apply = (name: FunctionName, a: Expression): Expression => {
    const { exact } = recordOf(name).value;
    return this.graph.share(exact?.[0] === 0 && isZero(a) ? number(exact[1]) : apply(name, a));
  };

  #rank(a: Expression): number {
    if (!this.#ranks.has(a)) this.#ranks.set(a, this.#ranks.size);
    return this.#ranks.get(a) as number;
  }
}

/** `partsOf` gives the parts of each unknown. The parts that come back are members of the graph. */
export const splitterIn = (graph: Graph, partsOf: (unknown: Unknown) => Parts): ((e: Expression) => Parts) => {
  const R = new RealArithmetic(graph);
  const real = (a: Expression): Parts => [graph.share(a), graph.share(ZERO)];
  const squaredSize = ([a, b]: Parts): Expression => R.add(R.mul(a, a), R.mul(b, b));
  const mul = ([a, b]: Parts, [c, d]: Parts): Parts => [
    R.sub(R.mul(a, c), R.mul(b, d)),
    R.add(R.mul(a, d), R.mul(b, c)),
  ];
  const div = (z: Parts, [c, d]: Parts): Parts => {
    if (isZero(d)) return [R.div(z[0], c), R.div(z[1], c)];
    if (isZero(c)) return [R.div(z[1], d), R.neg(R.div(z[0], d))];
    return div(mul(z, [c, R.neg(d)]), real(squaredSize([c, d])));
  };
  const pow = (z: Parts, w: Parts): Parts => call("exp", mul(w, call("log", z)));
  const identities: { readonly [Name in ListedName]?: (a: Expression, b: Expression) => Parts } = {
    exp: (a, b) => mul(real(R.apply("exp", a)), [R.apply("cos", b), R.apply("sin", b)]),
    log: (a, b) => [R.div(R.apply("log", squaredSize([a, b])), number(2)), graph.algebra.atan2(b, a)],
    sqrt: (a, b) => pow([a, b], real(number("1/2"))),
    abs: (a, b) => real(R.apply("sqrt", squaredSize([a, b]))),
    sin: (a, b) => [R.mul(R.apply("sin", a), R.apply("cosh", b)), R.mul(R.apply("cos", a), R.apply("sinh", b))],
    cos: (a, b) => [R.mul(R.apply("cos", a), R.apply("cosh", b)), R.neg(R.mul(R.apply("sin", a), R.apply("sinh", b)))],
    sinh: (a, b) => [R.mul(R.apply("sinh", a), R.apply("cos", b)), R.mul(R.apply("cosh", a), R.apply("sin", b))],
    cosh: (a, b) => call("cos", [R.neg(b), a]),
    tan: (a, b) => div(call("sin", [a, b]), call("cos", [a, b])),
    tanh: (a, b) => div(call("sinh", [a, b]), call("cosh", [a, b])),
  };
  const call = (name: FunctionName, [a, b]: Parts): Parts => {
    const { form } = recordOf(name);
    const isImaginary = form?.kind === "root" && form.degree === 2 && Q.sign(exactValue(a) ?? Q.ONE) < 0;
    if (isZero(b) && isImaginary) return [b, R.neg(a) === graph.share(ONE) ? R.neg(a) : R.apply(name, R.neg(a))];
    const parts = isZero(b) ? real(R.apply(name, a)) : typeof name === "string" ? identities[name]?.(a, b) : undefined;
    if (parts !== undefined) return parts;
    throw new CotensorError("usage", `evolve does not take ${name} of a complex number. Write it with exp and log.`);
  };
  const done = new Map<Expression, Parts>();
  /** |z|², where e is |z|. */
  const squareOfSize = (e: Expression): Expression | undefined => {
    const slope = e.op === "apply" ? recordOf(e.name).derivative : undefined;
    return slope !== undefined && isSize(slope) ? squaredSize(done.get(e.operands[0]) as Parts) : undefined;
  };

  const rule = (e: Expression, operands: Parts[]): Parts => {
    const [z, w] = operands;
    if (e.op === "unknown") return partsOf(e);
    if (e.op === "conj") return [z[0], R.neg(z[1])];
    if (e.op === "apply") return call(e.name, z);
    const isSquare = (e.op === "powInteger" && e.n % 2 === 0) || (e.op === "mul" && e.operands[0] === e.operands[1]);
    const square = isSquare ? squareOfSize(e.operands[0]) : undefined;
    if (square !== undefined) return real(e.op === "powInteger" && e.n !== 2 ? power(square, number(e.n / 2)) : square);
    if (operands.every(([re, im], k) => isZero(im) && (re === e.operands[k] || !isZero(re))))
      return real(
        withOperands(
          e,
          operands.map(([re]) => re),
        ),
      );
    switch (e.op) {
      case "add":
      case "sub":
        return [R[e.op](z[0], w[0]), R[e.op](z[1], w[1])];
      case "neg":
        return [R.neg(z[0]), R.neg(z[1])];
      case "mul":
        return mul(z, w);
      case "div":
        return div(z, w);
      case "powInteger":
        return powerBySquaring<Parts>({ constant: (c) => real(number(c)), mul, div }, z, e.n);
      default:
        if (operands.every(([, im]) => isZero(im)))
          return real(
            withOperands(
              e,
              operands.map(([re]) => re),
            ),
          );
        if (e.op === "pow") return pow(z, w);
        throw new CotensorError("usage", `${e.op} takes real arguments, and here it has a complex one.`);
    }
  };
  return (e) => fold(graph.share(e), done, rule);
};
