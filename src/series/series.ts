/** A lazy power series, as users hold it. Building one reads no coefficient, and a coefficient is computed once. */
import type { Control } from "../common/budget.js";
import { CotensorError } from "../common/error.js";
import { type Limits, checkLimit, checkNatural } from "../common/limits.js";
import type { Engine } from "../cotensor/engine.js";
import { type MultiIndex, degreeOf, origin } from "../cotensor/monomial.js";
import { coefficientIn } from "../cotensor/sparse.js";
import type { Support } from "../cotensor/support.js";
import * as Terms from "../cotensor/term.js";
import type { Term } from "../cotensor/term.js";
import type { Tree } from "../cotensor/tree.js";
import { printExpression } from "../graph/print.js";
import { composition } from "../graph/substitute.js";
import { type Expression, type Operation, constant, expression, wholeValue } from "../graph/expression.js";
import type { Algebra } from "../number/algebra.js";
import { type Constant, isConstant } from "../number/constant.js";
import { conjugateIn, isReal } from "../number/conjugate.js";
import type { Domain } from "../number/domain.js";
import { type FunctionName, applyFunction } from "../number/functions/index.js";

import { compose } from "./compose/composition.js";
import { byFactorial } from "./derivatives.js";
import { INSPECT } from "../common/printing.js";
import { invertMap } from "./compose/inversion.js";
import type { Outer } from "./compose/outer.js";
import { type Pade, padeOf } from "./pade.js";
import { Polynomial } from "./polynomial.js";
import type { Output } from "./text/print.js";
import { termsWithin, truncation } from "./truncation.js";
import { LEAST_ORDER, radiusOf } from "./radius.js";
import { substitute } from "./compose/substitution.js";
import {
  type Among,
  type ByName,
  type Named,
  type ForEach,
  type ForEachOf,
  type Given,
  type Index,
  type Univariate,
  type Variables,
  checkIndex,
  checkLength,
  checkUnivariate,
  forEach,
  inOrder,
  positionOf,
} from "./variables.js";

type Binary = "add" | "sub" | "mul" | "div" | "pow" | "atan2";

/** A series of the same space, or a constant. */
export type Operand<A, V extends Variables> = Series<A, V> | A | Constant;

/** What `compose` takes. No value has the second type: it lets the compiler find W in a list of the wrong length. */
export type OneSeriesForEachVariable<A, V extends Variables, W extends Variables> =
  ForEach<V, Series<A, W>> | (readonly Series<A, W>[] & { readonly "one series for each variable": V });

/** @internal The terms that singular operations are given, in which a true zero is 0. `zeros.ts` makes them. */
export interface Zeros<A, V extends Variables> {
  /** True only if a coefficient is exactly 0, whatever rounding has left of it. */
  isZeroAt(f: Series<A, V>, index: MultiIndex): boolean;
  /** For an operation that is singular where b is 0. `what` names it in a message. */
  asDivisor(b: Series<A, V>, what?: string): Term<A, V["length"]>;
  asArgument(g: Series<A, V>, name: FunctionName): Term<A, V["length"]>;
  /** a/b, through a removable singularity if there is one. */
  quotient(a: Series<A, V>, b: Series<A, V>): Term<A, V["length"]>;
}

/** A domain and named variables. Every series is made from one. */
export interface Space<in out A, in out V extends Variables> {
  readonly domain: Domain<A>;
  readonly names: Readonly<V>;
  /** Each variable, as a series. */
  readonly variables: { readonly [Name in V[number]]: Series<A, V> };
  /** The series of this space as an `Algebra`, on which a formula or a generic function runs. */
  readonly algebra: Algebra<Series<A, V>>;
  constant(value: A | Constant): Series<A, V>;
  /**
   * A series whose definition is not looked at until a coefficient is forced, so that it may refer to itself and to
   * series declared later. `name` is used in the report of a cycle, and in the result of a solver.
   */
  lazy(definition: () => Series<A, V>, name?: string): Series<A, V>;
  /** The series u with u = f(u). A solver's result has it under `name`, also for the compiler. */
  fix<const Name extends string>(f: (u: Series<A, V>) => Series<A, V>, name: Name): Series<A, V> & Named<NoInfer<Name>>;
  fix(f: (u: Series<A, V>) => Series<A, V>, name?: string): Series<A, V>;
  /**
   * The series that a formula stands for, as in S.math`${u}_xx - ${u}*${u}_x`. Its names are the variables of this space,
   * and series and constants may be spliced in. A mistake in the text throws.
   */
  math(template: TemplateStringsArray, ...values: readonly Operand<A, V>[]): Series<A, V>;
  /** Series that are defined in terms of each other. `f` is given them by name, and returns the definition of each. */
  system<const Name extends string>(
    names: readonly Name[],
    f: (unknowns: ByName<Name, Series<A, V>>) => ByName<NoInfer<Name>, Series<A, V>>,
  ): ByName<Name, Series<A, V>>;
  /**
   * The series u with F(u) = 0 and the given coefficients. F may use any operation of a series, and its leading
   * coefficient may vanish. A coefficient that is undetermined or contradictory is a `conditions` error when forced.
   */
  implicit(F: (u: Series<A, V>) => Series<A, V>, given?: Given<A, V>): Series<A, V>;
  /** Likewise for several equations, with one unknown for each entry of `given`. */
  implicitSystem<const G extends readonly (Given<A, V> | undefined)[]>(
    F: (unknowns: ForEachOf<G, Series<A, V>>) => readonly Series<A, V>[],
    given: G & readonly (Given<A, V> | undefined)[],
  ): ForEachOf<G, Series<A, V>>;
  /** A polynomial in the same variables, as a series. */
  fromPolynomial(p: Polynomial<A, V>): Series<A, V>;
  /** The series with the given coefficients. Each is asked for once, when it is first needed. */
  fromCoefficients(coefficient: (index: Index<V>) => A | Constant): Series<A, V>;
  /** The series that a tree stands for. The tree is forced only as far as coefficients are needed. */
  fromTree(tree: Tree<A, V["length"]>): Series<A, V>;
  /** Such as `Rational in x, t`. */
  toString(): string;

  /** @internal */
  readonly limits: Limits;
  /** @internal Where `solve` or `expand` centred the series. Each variable is then the offset from there. */
  readonly center: readonly Expression[];
  /** @internal The centre in the domain, unless it is 0. */
  readonly centerValue: readonly A[] | undefined;
  /** @internal The same variables, limits and centre over another domain. */
  over<B>(domain: Domain<B>): Space<B, V>;
  /** @internal An equal space with another centre, by default 0. */
  centredAt(center?: readonly Expression[]): Space<A, V>;
  /** @internal `lazy`, with a label that is the user's own name for the series or is not. */
  knot(definition: () => Series<A, V>, label: string, isNamed: boolean): Series<A, V>;
  /** @internal */
  readonly engine: Engine<A, V["length"]>;
  /** @internal */
  readonly calculus: Algebra<Term<A, V["length"]>>;
  /** @internal */
  readonly zeros: Zeros<A, V>;
  /** @internal A series that is known only by its coefficients, which `at` is asked for only inside `support`. */
  source(origin: string, at: (index: MultiIndex) => A, support?: Support): Series<A, V>;
  /** @internal The same series, once it is known to be of this space or of an equal one. */
  own(series: Series<A, V>): Series<A, V>;
  /** @internal Refuses anything but a space over the same domain. */
  checkDomain<W extends Variables>(other: Space<A, W>): void;
  /** @internal Another space with the same limits. */
  sibling<B>(domain: Domain<B>, names: Variables): Space<B, Variables>;
}

/** A power series with coefficients in A, in the variables V, centred at 0. */
export class Series<in out A, in out V extends Variables> {
  /** @internal */
  readonly term: Term<A, V["length"]>;
  /** @internal How it was written, with its constants exact. Proofs and solvers read this. */
  readonly expression: Expression;
  readonly space: Space<A, V>;

  /** @internal */
  constructor(space: Space<A, V>, term: Term<A, V["length"]>, expression: Expression) {
    this.space = space;
    this.term = term;
    this.expression = expression;
  }

  /** @internal A series whose expression says nothing but where it came from, and perhaps a formula for it. */
  static opaque<A, V extends Variables>(
    space: Space<A, V>,
    term: Term<A, V["length"]>,
    origin: string,
    known: { readonly isGiven?: boolean; readonly formula?: () => Expression } = {},
  ): Series<A, V> {
    const at = (index: MultiIndex): A => space.engine.coefficient(term, index);
    return new Series(space, term, expression({ op: "source", origin, isGiven: false, at, ...known }));
  }

  /** The operations of this series' space, for code written against `Algebra`. */
  get algebra(): Algebra<Series<A, V>> {
    return this.space.algebra;
  }

  /** The cotensor of the series. Its root's variable is the last one. */
  get tree(): Tree<A, V["length"]> {
    return this.space.engine.tree(this.term);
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
    return this.derived(this.space.calculus.neg(this.term), { op: "neg" });
  }

  /** The complex conjugate of each coefficient: the variables are real. In a real domain it is this series. */
  conj(): Series<A, V> {
    const K = this.space.domain;
    if (isReal(K)) return this;
    return this.derived(new Terms.Term({ kind: "image", f: conjugateIn(K) }, [this.term]), { op: "conj" });
  }

  /** A whole power from 0 up only multiplies. Any other needs a constant term that is not zero. */
  pow(exponent: Operand<A, V>): Series<A, V> {
    const written = exponent instanceof Series ? exponent.expression : isConstant(exponent) && constant(exponent);
    const n = written ? wholeValue(written) : undefined;
    if (n === undefined) return this.combine("pow", exponent);
    const base = n < 0 ? this.space.zeros.asDivisor(this, "a negative power") : this.term;
    return this.derived(this.space.calculus.powInteger(base, n), { op: "powInteger", n });
  }

  /** The product coefficient by coefficient. */
  hadamard(other: Series<A, V>): Series<A, V> {
    const b = this.space.own(other);
    return this.derived(Terms.hadamard(this.term, b.term), { op: "hadamard" }, b);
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
  compose<W extends Variables>(inner: OneSeriesForEachVariable<A, V, W>): Series<A, W> {
    return composeMap<A, V, W>([this], inner)[0];
  }

  /** This series with a series or a constant for one variable, on the terms of `compose`. */
  substitute(variable: V[number], value: Operand<A, V>): Series<A, V> {
    const { space } = this;
    const k = positionOf(space.names, variable);
    const g = value instanceof Series ? space.own(value) : space.constant(value);
    const inner = space.names.map((name: V[number], i) => (i === k ? g : space.variables[name]).expression);
    const written = composition(this.expression, space.names, inner, variable);
    return new Series(space, substitute(outerOf(this), k, g.term), written);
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
  invert(this: Series<A, V> & Univariate<V, "invert">): Series<A, V> {
    const { space, term } = this as Series<A, V>;
    checkUnivariate(space.names, "the method invert, unlike the function for maps,");
    // The variable of the inverse stands for a value of this series, and has no centre.
    return Series.opaque(space.centredAt(), invertMap(space.engine, space.names, [term])[0], "by inversion");
  }

  /** Forces one coefficient, and only what it needs. */
  coefficient(index: Index<V>): A {
    const { names, limits, engine } = this.space;
    checkIndex(names, index);
    checkLimit(limits, "order", degreeOf(index), "the degree of the coefficient");
    const listed = this.term.sparse?.get(degreeOf(index));
    return listed ? coefficientIn(engine.domain.zero, listed, index) : engine.coefficient(this.term, index);
  }

  /**
   * Forces all terms of total degree at most `order`. With an order for each variable, as in `{ t: 10, e: 1 }`, it forces
   * the terms within all of them, and only what these need. A higher order continues from there, as does a call after one
   * that `control` stopped.
   */
  truncate(order: number | ByName<V[number], number>, control?: Omit<Control, "limits">): Polynomial<A, V> {
    const { names, limits, engine, domain, centerValue: center } = this.space;
    if (typeof order === "object" && order !== null) {
      const orders = inOrder<number>(names, order, "the order");
      for (const n of orders) checkNatural(n, "an order");
      checkLimit(limits, "order", degreeOf(orders), "the sum of the orders");
      const terms = termsWithin(engine, this.term, orders, limits, control);
      return new Polynomial(domain, names, degreeOf(orders), terms, { center, isCutByVariable: true });
    }
    checkNatural(order, "the order");
    checkLimit(limits, "order", order, "the order");
    const terms = truncation(engine, this.term, order, limits, control);
    const series = this.term.support.degree === Infinity ? this : undefined;
    return new Polynomial(domain, names, order, terms, { series, center });
  }

  /**
   * The series over another domain, or the same, whose coefficients are `f` of these. `f` is asked once about each
   * coefficient that is needed, zeros too.
   */
  map<B>(domain: Domain<B>, f: (value: A, index: Index<V>) => NoInfer<B> | Constant): Series<B, V> {
    if (typeof f !== "function")
      throw new CotensorError("usage", "map takes a domain, and a function from each coefficient to a value of it.");
    return this.space.over(domain).fromCoefficients((index) => f(this.coefficient(index), index));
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
    const { names } = this.space;
    return forEach(names, (_, i) => this.derivative(forEach(names, (_, k) => Number(k === i))));
  }

  /** The second derivatives at the centre. */
  hessian(): ForEach<V, ForEach<V, A>> {
    const { names } = this.space;
    const orders = (i: number, j: number): Index<V> => forEach(names, (_, k) => Number(k === i) + Number(k === j));
    return forEach(names, (_, i) => forEach(names, (_, j) => this.derivative(orders(i, j))));
  }

  /** The Padé approximant with a numerator of degree at most m and a denominator of degree at most n. */
  pade(this: Series<A, V> & Univariate<V, "pade">, m: number, n: number): Pade<A, V> {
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
    return radiusOf(this.truncate(order).logSizes([]), order);
  }

  /** The terms up to a total degree: as plain text or LaTeX with an order term, or as CSV. */
  print(order: number, output: Output = "text"): string {
    return this.truncate(order).printed(output, true);
  }

  /** How the series was written. It forces nothing. */
  toString(): string {
    const { expression: e, term, space } = this;
    const print = (part: Expression): string => printExpression(part, (value) => space.domain.show(value as A));
    const isDefined = term.primitive.kind === "knot" && term.primitive.body !== undefined;
    return e.op === "knot" && isDefined ? `${e.name} = ${print(e.body())}` : print(e);
  }

  /** @internal */
  [INSPECT](): string {
    return `Series(${this.space.toString()}) ${this.toString()}`;
  }

  /** @internal The same series, with its variables known only at run time. */
  get erased(): Series<A, Variables> {
    return this as unknown as Series<A, Variables>;
  }

  /** @internal ∂^α of this series. */
  partial(alpha: MultiIndex): Series<A, V> {
    return alpha.reduce<Series<A, V>>((f, times, k) => f.diff(this.space.names[k], times), this);
  }

  /** @internal */
  apply(name: FunctionName): Series<A, V> {
    const { calculus, zeros } = this.space;
    return this.derived(applyFunction(calculus, name, zeros.asArgument(this, name)), { op: "apply", name });
  }

  /** @internal */
  combine(op: Binary, other: Operand<A, V>): Series<A, V> {
    const { space } = this;
    const b = other instanceof Series ? space.own(other) : space.constant(other);
    return this.derived(this.combined(op, b), { op }, b);
  }

  private combined(op: Binary, b: Series<A, V>): Term<A, V["length"]> {
    const { calculus, names, zeros } = this.space;
    const [x, y] = [this.expression, b.expression];
    // A factor that is a variable only moves coefficients.
    if (op === "mul" && y.op === "variable") return Terms.lift(this.term, names.indexOf(y.name));
    if (op === "mul" && x.op === "variable") return Terms.lift(b.term, names.indexOf(x.name));
    if (op === "pow") return calculus.pow(zeros.asDivisor(this, "a power"), b.term);
    if (op === "atan2") return calculus.atan2(zeros.asDivisor(this, op), zeros.asDivisor(b, op));
    return op === "div" ? zeros.quotient(this, b) : calculus[op](this.term, b.term);
  }

  private derived(term: Term<A, V["length"]>, operation: Operation, b?: Series<A, V>): Series<A, V> {
    return new Series(this.space, term, expression(operation, b ? [this.expression, b.expression] : [this.expression]));
  }

  private byName<W extends Variables>(T: Space<A, W>): Series<A, W> {
    const inner = (name: W[number]): Series<A, W> => (T.names.includes(name) ? T.variables[name] : T.constant(0));
    return composeMap([this], this.space.names.map(inner))[0];
  }

  private shift(
    op: "diff" | "integrate" | "set" | "lift",
    step: (a: Term<A, V["length"]>, k: number) => Term<A, V["length"]>,
    name: string,
    times: number,
  ): Series<A, V> {
    const variable = positionOf(this.space.names, name);
    checkNatural(times, "the number of times");
    checkLimit(this.space.limits, "order", times, "the number of times");
    const once = (a: Series<A, V>): Series<A, V> => a.derived(step(a.term, variable), { op, variable: name });
    return Array.from({ length: times }).reduce(once, this);
  }
}

/** The one space of a list of series. */
export const spaceOf = <A, V extends Variables>(map: readonly Series<A, V>[]): Space<A, V> => {
  const first: unknown = Array.isArray(map) ? map[0] : undefined;
  if (!(first instanceof Series)) throw new CotensorError("usage", "expected a list of one series or more.");
  for (const f of map) map[0].space.own(f);
  return map[0].space;
};

const outerOf = <A, V extends Variables>({ space: { engine, names }, term }: Series<A, V>): Outer<A, V["length"]> => {
  return { engine, names, term };
};

/** f∘g for each f of a map. */
export const composeMap = <A, V extends Variables, W extends Variables>(
  map: readonly Series<A, V>[],
  inner: readonly Series<A, W>[],
): Series<A, W>[] => {
  const S = spaceOf(map);
  checkLength(S.names, inner, "the inner map of a composition");
  const T = spaceOf(inner);
  S.checkDomain(T);
  const [gs, written] = [inner.map((g) => g.term), inner.map((g) => g.expression)];
  const terms = compose(T.engine, map.map(outerOf), gs);
  return terms.map((term, i) => new Series(T, term, composition(map[i].expression, S.names, written)));
};
