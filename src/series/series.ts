/** A lazy power series, as users hold it. Building one reads no coefficient, and a coefficient is computed once. */
import { type Control, isWatched, startBudget } from "../common/budget.js";
import { CotensorError } from "../common/error.js";
import { checkLimit, checkNatural } from "../common/limits.js";
import { once } from "../common/once.js";
import { countMonomials, degreeOf, moved, origin } from "../cotensor/monomial.js";
import * as Terms from "../cotensor/term.js";
import type { Term } from "../cotensor/term.js";
import type { Tree } from "../cotensor/tree.js";
import type { Algebra } from "../number/algebra.js";
import { type Constant, isConstant, readBounds } from "../number/constant.js";
import { isInteger } from "../number/fraction.js";
import type { FunctionName } from "../number/functions/index.js";
import { quotient } from "./division/cancellation.js";
import { compose } from "./compose/composition.js";
import type { Definition } from "./definition.js";
import { byFactorial } from "./derivatives.js";
import { INSPECT, showDefinition } from "./text/inspect.js";
import { invertMap } from "./compose/inversion.js";
import type { Outer } from "./compose/outer.js";
import { type Pade, padeOf } from "./pade.js";
import { Polynomial } from "./polynomial.js";
import type { Output } from "./text/print.js";
import { LEAST_ORDER, estimateRadius } from "./radius.js";
import { type Recipe, withValues } from "./replay.js";
import type { Space } from "./space.js";
import { substitute } from "./compose/substitution.js";
import {
  type Among,
  type ForEach,
  type Index,
  type Univariate,
  type Variables,
  checkIndex,
  checkLength,
  checkUnivariate,
  positionOf,
} from "./variables.js";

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
  readonly recipe: Recipe<A> | undefined;

  /** @internal */
  constructor(space: Space<A, V>, term: Term<A>, definition: Definition<A, Series<A, V>>, recipe?: Recipe<A>) {
    this.space = space;
    this.term = term;
    this.definition = definition;
    this.recipe = recipe;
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

  /**
   * This series with one series of another space, or of its own, for each variable. They must vanish at 0, unless this is
   * a polynomial in their variable. Either side may be a recursive value.
   */
  compose<W extends Variables>(inner: ForEach<V, Series<A, W>>): Series<A, W> {
    return Series.composeMap([this], inner)[0];
  }

  /** This series with a series or a constant for one variable, on the terms of `compose`. */
  substitute(variable: V[number], value: Operand<A, V>): Series<A, V> {
    const { space } = this;
    const k = positionOf(space.names, variable);
    const g = value instanceof Series ? space.own(value) : space.constant(value);
    const values = space.names.map((name: V[number], i) => (i === k ? g : space.variables[name]).erased);
    const recipe: Recipe<A> = { operands: [this.erased, g.erased], apply: ([f, h]) => f.substitute(variable, h) };
    return this.composed(space, substitute(this.outer, k, g.term), values, recipe);
  }

  /** The series in a space with fewer variables. The others are set to 0. */
  restrict<W extends Variables>(smaller: Space<A, W> & Among<W, V>): Series<A, W> {
    this.space.checkDomain(smaller);
    for (const name of smaller.names) positionOf(this.space.names, name);
    return this.byName(smaller);
  }

  /** The same series in a space with more variables, or with the same in another order. */
  embed<W extends Variables>(larger: Space<A, W> & Among<V, W>): Series<A, W> {
    this.space.checkDomain(larger);
    for (const name of this.space.names) positionOf(larger.names, name);
    return this.byName(larger);
  }

  /** The inverse under composition of a series in one variable, which vanishes at 0 with a slope that does not. */
  invert(this: Series<A, V> & Univariate<V>): Series<A, V> {
    const { space, term } = this as Series<A, V>;
    checkUnivariate(space.names, "the method invert, unlike the function for maps,");
    return new Series(space, invertMap(space.engine, space.names, [term])[0], { op: "opaque", origin: "by inversion" });
  }

  /** Forces one coefficient, and only what it needs. */
  coefficient(index: Index<V>): A {
    const { names, limits, engine } = this.space;
    checkIndex(names, index);
    checkLimit(limits, "order", degreeOf(index), "the degree of the coefficient");
    return engine.coefficient(this.term, index);
  }

  /**
   * Forces all terms of total degree at most `order`. A higher order continues from there, as does a call after one
   * that `control` stopped.
   */
  truncate(order: number, control?: Omit<Control, "limits">): Polynomial<A, V> {
    const { names, limits, engine, domain } = this.space;
    checkNatural(order, "the order");
    checkLimit(limits, "order", order, "the order");
    const count = countMonomials(names.length, Math.min(order, this.term.support.degree));
    checkLimit(limits, "coefficients", count, `the number of coefficients at order ${order}`);
    if (control !== undefined && isWatched(control)) {
      const tick = startBudget(control, "forcing the series");
      for (let degree = 0; degree < Math.min(order, this.term.support.degree); degree++) {
        // The work of a dense product up to a degree grows like this.
        tick((degree / order) ** (2 * names.length));
        engine.through(this.term, degree);
      }
    }
    const at = engine.through(this.term, order);
    return new Polynomial(domain, names, order, { at, support: this.term.support });
  }

  /** The value at the centre. */
  value(): A {
    return this.space.engine.coefficient(this.term, origin(this.space.names.length));
  }

  /** A partial derivative at the centre, of the given order in each variable. */
  derivative(orders: Index<V>): A {
    return byFactorial(this.space.domain, "mul", this.coefficient(orders), orders);
  }

  /** The first derivatives at the centre. */
  gradient(): ForEach<V, A> {
    return this.stepsFrom(origin(this.space.names.length), (alpha) => this.derivative(alpha));
  }

  /** The second derivatives at the centre. */
  hessian(): ForEach<V, ForEach<V, A>> {
    return this.stepsFrom(origin(this.space.names.length), (alpha) =>
      this.stepsFrom(alpha, (beta) => this.derivative(beta)),
    );
  }

  /** The Padé approximant with a numerator of degree at most m and a denominator of degree at most n. */
  pade(this: Series<A, V> & Univariate<V>, m: number, n: number): Pade<A, V> {
    const f = this as Series<A, V>;
    checkUnivariate(f.space.names, "a Padé approximant");
    checkNatural(m, "the degree of the numerator");
    checkNatural(n, "the degree of the denominator");
    checkLimit(f.space.limits, "coefficients", n * (n * n + m), "the number of steps for the Padé approximant");
    return padeOf(f.truncate(m + n), m, n);
  }

  /**
   * An estimate, and no bound, of the radius of convergence, from the terms up to `order`. In several variables it is the
   * radius of a polydisc. It may be 0 or Infinity.
   */
  estimateRadius(order: number = this.space.names.length <= 2 ? 48 : 12): number {
    if (order < LEAST_ORDER) throw new CotensorError("usage", `a radius needs an order of ${LEAST_ORDER} or more.`);
    return estimateRadius(this.truncate(order));
  }

  /** The terms up to a total degree: as plain text or LaTeX with an order term, or as CSV. */
  print(order: number, output: Output = "text"): string {
    return this.truncate(order).printed(output, true);
  }

  /** How the series was written. It forces nothing. */
  toString(): string {
    return showDefinition(this);
  }

  /** @internal */
  [INSPECT](): string {
    return `Series(${this.space.toString()}) ${this.toString()}`;
  }

  /** @internal The same series, with its variables known only at run time. */
  get erased(): Series<A, Variables> {
    return this as unknown as Series<A, Variables>;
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

  /** @internal */
  static composeMap<A, V extends Variables, W extends Variables>(
    map: readonly Series<A, V>[],
    inner: ForEach<V, Series<A, W>>,
  ): Series<A, W>[] {
    const S = spaceOf(map);
    checkLength(S.names, inner, "the inner map of a composition");
    const T = spaceOf(inner as readonly Series<A, W>[]);
    S.checkDomain(T);
    const gs = (inner as readonly Series<A, W>[]).map((g) => g.erased);
    const terms = compose(
      T.engine,
      map.map((f) => f.outer),
      gs.map((g) => g.term),
    );
    return map.map((f, i) =>
      f.composed(T, terms[i], gs, { operands: [f.erased, ...gs], apply: ([outer, ...rest]) => outer.compose(rest) }),
    );
  }

  private get outer(): Outer<A> {
    return { engine: this.space.engine, names: this.space.names, term: this.term };
  }

  /** Where this series is a formula, a composition is defined as that formula of the `values`, which can be certified. */
  private composed<W extends Variables>(
    T: Space<A, W>,
    term: Term<A>,
    values: readonly Series<A, Variables>[],
    recipe: Recipe<A>,
  ): Series<A, W> {
    const body = once(
      () =>
        (withValues(this.erased, values) as Series<A, W> | undefined) ??
        new Series(T, term, { op: "opaque", origin: "by composition" }),
    );
    return new Series(T, term, { op: "lazy", name: "<made by composition>", body }, recipe);
  }

  private byName<W extends Variables>(T: Space<A, W>): Series<A, W> {
    const inner = this.space.names.map((name: W[number]) =>
      T.names.includes(name) ? T.variables[name] : T.constant(0),
    );
    return this.compose(inner as unknown as ForEach<V, Series<A, W>>);
  }

  /** f at α + eₖ for each variable k. */
  private stepsFrom<T>(alpha: readonly number[], f: (beta: Index<V>) => T): ForEach<V, T> {
    return alpha.map((_, k) => f(moved(alpha, k, 1) as unknown as Index<V>)) as unknown as ForEach<V, T>;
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
      (a) => new Series(this.space, step(a.term, variable), { op, a, variable }),
      this,
    );
  }
}

/** The one space of a list of series. */
export const spaceOf = <A, V extends Variables>(map: readonly Series<A, V>[]): Space<A, V> => {
  const first: unknown = Array.isArray(map) ? map[0] : undefined;
  if (!(first instanceof Series)) throw new CotensorError("usage", "expected a list of one series or more.");
  for (const f of map) map[0].space.own(f);
  return map[0].space;
};
