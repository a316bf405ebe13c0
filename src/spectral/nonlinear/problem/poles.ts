/**
 * The order of a pole at an end of the interval. With t the distance from that end, an expression is written as tᵏ·g,
 * where g has no denominator that is found to vanish there. The two are equal for t > 0 wherever g is defined on [0, t].
 *
 * A factor t comes out of g only if g is exactly 0 at the end for all values of the other variables. Then g = t·g[0, t],
 * and the divided difference is again a formula, by the rules below. So nothing cancels in rounded arithmetic.
 */
import { zeroTest } from "../../../graph/exact/proved.js";
import { type Expression, ONE, ZERO, number, withOperands } from "../../../graph/expression.js";
import type { Graph } from "../../../graph/graph.js";
import { apply, combined, minus, negated, power, quotient, times } from "../../../graph/simplify.js";
import { withLeaves } from "../../../graph/substitute.js";
import { fold, nodesOf, variablesIn } from "../../../graph/walk.js";
import type { Fraction } from "../../../number/fraction.js";
import type { ListedName } from "../../../number/functions/record.js";
import { type EndIndex } from "./problem.js";

/** tᵏ·g */
export interface Factored {
  readonly k: number;
  readonly g: Expression;
}

/** An expression that is 0 throughout would give up factors for ever. */
const MOST_FACTORS = 80;

const plus = (a: Expression, b: Expression): Expression => combined("add", a, b);
const half = (a: Expression): Expression => quotient(a, number(2));
const sincOfHalf = (a: Expression, b: Expression): Expression => apply("sinc", half(minus(a, b)));

/** (f(a) − f(b))/(a − b), for the functions that have a formula for it without that division. */
const DIVIDED: { readonly [Name in ListedName]?: (a: Expression, b: Expression) => Expression } = {
  sin: (a, b) => times(apply("cos", half(plus(a, b))), sincOfHalf(a, b)),
  cos: (a, b) => negated(times(apply("sin", half(plus(a, b))), sincOfHalf(a, b))),
  tan: (a, b) => quotient(apply("sinc", minus(a, b)), times(apply("cos", a), apply("cos", b))),
  sqrt: (a, b) => quotient(ONE, plus(apply("sqrt", a), apply("sqrt", b))),
};

/** Expressions near one end. The first variable of the graph is x. */
export class NearEnd {
  /** The distance from the end. */
  readonly t: Expression;
  readonly #vanishes: (e: Expression) => boolean;
  readonly #x: Expression;
  readonly #point: Expression;

  constructor(
    private readonly graph: Graph,
    readonly end: EndIndex,
    at: Fraction,
  ) {
    [this.#x, this.#point] = [graph.variables[0], number(at)];
    this.t = graph.share(end === 0 ? minus(this.#x, this.#point) : minus(this.#point, this.#x));
    this.#vanishes = zeroTest(new Map([[graph.names[0], this.#point]]));
  }

  /** Whether something that divides in e is 0 at the end. */
  mayHavePole(e: Expression): boolean {
    const divisorOf = (node: Expression): Expression | undefined =>
      node.op === "div" ? node.operands[1] : node.op === "powInteger" && node.n < 0 ? node.operands[0] : undefined;
    return nodesOf([e]).some((node) => {
      const divisor = divisorOf(node);
      return divisor !== undefined && divisor.degree > 0 && this.#vanishes(divisor);
    });
  }

  /** tᵏ·g as one expression, for k ≥ 0. */
  expanded({ k, g }: Factored): Expression {
    return this.graph.share(k === 0 ? g : times(k === 1 ? this.t : power(this.t, number(k)), g));
  }

  /** Undefined if the argument of a function has a pole. A negative k is as high as the rules can make it. */
  factored(root: Expression): Factored | undefined {
    const found = fold<Factored | undefined>(this.graph.share(root), new Map(), (e, parts) => {
      const f = parts.every((part) => part !== undefined) ? this.#operate(e, parts) : undefined;
      const isOfX = f !== undefined && variablesIn([e]).join() === this.graph.names[0];
      return isOfX ? this.#reduced(f, Infinity) : f;
    });
    return found && this.#reduced(found, 0);
  }

  #operate(e: Expression, parts: readonly Factored[]): Factored | undefined {
    const [a, b] = parts;
    const made = (k: number, ...operands: Expression[]): Factored => ({
      k,
      g: this.graph.share(withOperands(e, operands)),
    });
    if (e.op === "add" || e.op === "sub") {
      const k = Math.min(a.k, b.k);
      return made(k, ...parts.map((part) => this.expanded({ k: part.k - k, g: part.g })));
    }
    if (e.op === "neg") return made(a.k, a.g);
    if (e.op === "mul") return made(a.k + b.k, a.g, b.g);
    if (e.op === "div") {
      const divisor = this.#reduced(b, Infinity);
      return made(a.k - divisor.k, a.g, divisor.g);
    }
    if (e.op === "powInteger") {
      const base = e.n < 0 ? this.#reduced(a, Infinity) : a;
      return made(e.n * base.k, base.g);
    }
    const regular = parts.map((part) => this.#reduced(part, 0));
    return regular.some(({ k }) => k < 0) ? undefined : made(0, ...regular.map((part) => this.expanded(part)));
  }

  /** Takes factors t out of g until k reaches `goal`. */
  #reduced({ k, g }: Factored, goal: number): Factored {
    for (let count = 0; k < goal && count < MOST_FACTORS && g.degree > 0 && this.#vanishes(g); count++, k++) {
      const rest = this.#divided(g);
      if (rest === undefined) break;
      g = this.graph.share(rest);
    }
    return { k, g };
  }

  /** (g(t) − g(0))/t. A part without x stays as a product with 0, so the result is defined only where g is. */
  #divided(root: Expression): Expression | undefined {
    const atEnd = (e: Expression): Expression => withLeaves(e, (leaf) => (leaf === this.#x ? this.#point : undefined));
    const product = (a: Expression, b: Expression, da?: Expression, db?: Expression): Expression | undefined => {
      if (da !== undefined && this.#vanishes(a)) return times(da, b);
      if (db !== undefined && this.#vanishes(b)) return times(a, db);
      return da && db && plus(times(da, b), times(atEnd(a), db));
    };
    return fold<Expression | undefined>(root, new Map(), (e, [da, db]) => {
      const [a, b] = e.operands;
      if (e === this.#x) return number(this.end === 0 ? 1 : -1);
      if (!nodesOf([e]).includes(this.#x)) return times(ZERO, e);
      if (e.op === "mul") return product(a, b, da, db);
      if (da === undefined) return undefined;
      if (e.op === "div" && this.#vanishes(a)) return quotient(da, b);
      if (e.op === "div") return db && quotient(minus(da, times(atEnd(e), db)), b);
      if (e.op === "add" || e.op === "sub") return db && combined(e.op, da, db);
      if (e.op === "neg") return negated(da);
      if (e.op === "apply") {
        const outer = typeof e.name === "string" ? DIVIDED[e.name]?.(a, atEnd(a)) : undefined;
        return outer && times(outer, da);
      }
      if (e.op !== "powInteger" || e.n === 0 || Math.abs(e.n) > MOST_FACTORS) return undefined;
      if (this.#vanishes(a)) return times(da, power(a, number(e.n - 1)));
      // aⁿ − a₀ⁿ = (a − a₀)·Σ aⁱa₀ⁿ⁻¹⁻ⁱ, and a⁻ⁿ − a₀⁻ⁿ = −(aⁿ − a₀ⁿ)·a⁻ⁿa₀⁻ⁿ.
      let sum = ONE;
      for (let i = 1; i < Math.abs(e.n); i++) sum = plus(times(sum, a), power(atEnd(a), number(i)));
      return e.n > 0 ? times(da, sum) : negated(times(times(da, sum), times(e, atEnd(e))));
    });
  }
}
