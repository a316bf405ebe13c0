/** A lazy power series, as users hold it. Building one reads no coefficient, and a coefficient is computed once. */
import { checkLimit, checkNatural } from "../common/limits.js";
import { countMonomials, degreeOf } from "../cotensor/monomial.js";
import * as Terms from "../cotensor/term.js";
import type { Term } from "../cotensor/term.js";
import type { Tree } from "../cotensor/tree.js";
import type { Algebra, FunctionName } from "../number/algebra.js";
import { type Constant, isConstant, readBounds } from "../number/constant.js";
import { isInteger } from "../number/fraction.js";
import { quotient } from "./cancellation.js";
import type { Definition } from "./definition.js";
import { Polynomial } from "./polynomial.js";
import type { Output } from "./print.js";
import type { Space } from "./space.js";
import { type Index, type Variables, checkIndex, positionOf } from "./variables.js";

/** A series of the same space, or a constant. */
export type Operand<A, V extends Variables> = Series<A, V> | A | Constant;

/** The exponent as a number, if it is a constant that is exactly a whole one. */
const wholeExponent = (exponent: unknown): number | undefined => {
  if (exponent instanceof Series)
    return exponent.definition.op === "constant" ? wholeExponent(exponent.definition.value) : undefined;
  if (!isConstant(exponent)) return undefined;
  const [lo, hi] = readBounds(exponent);
  return lo === hi && isInteger(lo) && Number.isSafeInteger(Number(lo.numerator)) ? Number(lo.numerator) : undefined;
};

/** A power series with coefficients in A, in the variables V, centred at 0. */
export class Series<in out A, in out V extends Variables> {
  /** @internal */
  readonly term: Term<A>;
  /** @internal */
  readonly definition: Definition<A, Series<A, V>>;

  /** @internal */
  constructor(space: Space<A, V>, term: Term<A>, definition: Definition<A, Series<A, V>>) {
    this.space = space;
    this.term = term;
    this.definition = definition;
  }

  readonly space: Space<A, V>;

  /** The operations of this series' space, for code written against `Algebra`. */
  get algebra(): Algebra<Series<A, V>> {
    return this.space.algebra;
  }

  /** The cotensor of the series. Its root's variable is the last one. */
  get tree(): Tree<A, V["length"]> {
    return this.space.engine.tree(this.term) as unknown as Tree<A, V["length"]>;
  }

  add(other: Operand<A, V>): Series<A, V> {
    return this.combine("add", other);
  }

  sub(other: Operand<A, V>): Series<A, V> {
    return this.combine("sub", other);
  }

  /** The convolution product. */
  mul(other: Operand<A, V>): Series<A, V> {
    return this.combine("mul", other);
  }

  /** A divisor that vanishes at 0 is cancelled, if this series vanishes there too and is a multiple of it. */
  div(other: Operand<A, V>): Series<A, V> {
    return this.combine("div", other);
  }

  neg(): Series<A, V> {
    return new Series(this.space, this.space.calculus.neg(this.term), { op: "neg", a: this });
  }

  /** A whole power from 0 up only multiplies. Any other needs a constant term that is not zero. */
  pow(exponent: Operand<A, V>): Series<A, V> {
    const n = wholeExponent(exponent);
    if (n === undefined) return this.combine("pow", exponent);
    return new Series(this.space, this.space.calculus.powInteger(this.term, n), { op: "powInteger", a: this, n });
  }

  /** The product coefficient by coefficient. */
  hadamard(other: Series<A, V>): Series<A, V> {
    const b = this.space.own(other);
    return new Series(this.space, Terms.hadamard(this.term, b.term), { op: "hadamard", a: this, b });
  }

  /** The partial derivative. */
  diff(variable: V[number], times: number = 1): Series<A, V> {
    return this.shift("diff", Terms.derivative, variable, times);
  }

  /** The integral from 0. */
  integrate(variable: V[number], times: number = 1): Series<A, V> {
    return this.shift("integrate", Terms.integral, variable, times);
  }

  /** The series divided by the variable, less the terms that lack it. */
  set(variable: V[number]): Series<A, V> {
    return this.shift("set", Terms.set, variable, 1);
  }

  /** The series times the variable. */
  lift(variable: V[number]): Series<A, V> {
    return this.shift("lift", Terms.lift, variable, 1);
  }

  /** Forces one coefficient, and only what it needs. */
  coefficient(index: Index<V>): A {
    const { names, limits, engine } = this.space;
    checkIndex(names, index);
    checkLimit(limits, "order", degreeOf(index), "the degree of the coefficient");
    return engine.coefficient(this.term, index);
  }

  /** Forces all terms of total degree at most `order`. A higher order continues from there. */
  truncate(order: number): Polynomial<A, V> {
    const { names, limits, engine, domain } = this.space;
    checkNatural(order, "the order");
    checkLimit(limits, "order", order, "the order");
    const count = countMonomials(names.length, Math.min(order, this.term.support.degree));
    checkLimit(limits, "coefficients", count, `the number of coefficients at order ${order}`);
    const at = engine.through(this.term, order);
    return new Polynomial(domain, names, order, { at, support: this.term.support });
  }

  /** The terms up to a total degree: as plain text or LaTeX with an order term, or as CSV. */
  print(order: number, output: Output = "text"): string {
    return this.truncate(order).printed(output, true);
  }

  /** @internal */
  apply(name: FunctionName): Series<A, V> {
    return new Series(this.space, this.space.calculus[name](this.term), { op: "apply", name, a: this });
  }

  /** @internal */
  combine(op: "add" | "sub" | "mul" | "div" | "pow" | "atan2", other: Operand<A, V>): Series<A, V> {
    const { space } = this;
    const b = other instanceof Series ? space.own(other) : space.constant(other);
    const [x, y] = [this.definition, b.definition];
    // A factor that is a variable only moves coefficients.
    const term =
      op === "mul" && y.op === "variable"
        ? Terms.lift(this.term, y.variable)
        : op === "mul" && x.op === "variable"
          ? Terms.lift(b.term, x.variable)
          : op === "div"
            ? quotient(space, this.term, b.term)
            : space.calculus[op](this.term, b.term);
    return new Series(space, term, { op, a: this, b });
  }

  private shift(
    op: "diff" | "integrate" | "set" | "lift",
    step: (a: Term<A>, k: number) => Term<A>,
    name: string,
    times: number,
  ): Series<A, V> {
    const variable = positionOf(this.space.names, name);
    checkNatural(times, "the number of times");
    checkLimit(this.space.limits, "order", times, "the number of times");
    return Array.from({ length: times }).reduce<Series<A, V>>(
      (a): Series<A, V> => new Series(this.space, step(a.term, variable), { op, a, variable }),
      this,
    );
  }
}
