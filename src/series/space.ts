/** A space: a domain and named variables. Every series is made from one, and nothing is set up globally. */
import { CotensorError } from "../common/error.js";
import { type Limits, checkLimit, withDefaults } from "../common/limits.js";
import { once } from "../common/once.js";
import type { Engine } from "../cotensor/engine.js";
import type { MultiIndex } from "../cotensor/monomial.js";
import { define } from "../cotensor/settle.js";
import { type Support, degrees, join, nowhere, region } from "../cotensor/support.js";
import { type Knot, Term, lift } from "../cotensor/term.js";
import type { Tree } from "../cotensor/tree.js";
import { type Expression, ZERO, constant, expression, isZero, variable } from "../graph/expression.js";
import { evaluator } from "../graph/evaluate.js";
import type { Algebra } from "../number/algebra.js";
import { type Constant, isConstant } from "../number/constant.js";
import { type Domain, valueIn } from "../number/domain.js";
import { functionsFrom } from "../number/functions/index.js";
import { engineFor } from "../packed/index.js";
import { calculus } from "./calculus/calculus.js";
import { constant as constantSeries } from "./calculus/constant.js";
import { horner } from "../polynomial/horner.js";
import { implicitSystem } from "./implicit/implicit.js";
import { INSPECT } from "../common/printing.js";
import { Polynomial } from "./polynomial.js";
import { math } from "./math.js";
import { type Operand, Series, type Space, type Zeros } from "./series.js";
import { readUserTree } from "./user-tree.js";
import { system } from "./system.js";
import {
  type ByName,
  type ForEachOf,
  type Given,
  type Index,
  type Variables,
  checkNames,
  forEach,
} from "./variables.js";
import { zerosOf } from "./zeros.js";

export interface SpaceOptions {
  readonly limits?: Partial<Limits>;
}

const describe = <A>({ domain, names }: { readonly domain: Domain<A>; readonly names: Variables }): string =>
  `${domain.name} in ${names.join(", ")}`;

const checkIsDomain = <A>(domain: Domain<A>): void => {
  if (typeof domain?.isKnownZero !== "function")
    throw new CotensorError("usage", "a space needs a domain, such as Real, Rational or Ball(128).");
};

class SeriesSpace<A, V extends Variables> implements Space<A, V> {
  readonly domain: Domain<A>;
  readonly names: Readonly<V>;
  readonly variables: { readonly [Name in V[number]]: Series<A, V> };
  readonly limits: Limits;
  readonly center: readonly Expression[];
  readonly engine: Engine<A, V["length"]>;
  readonly calculus: Algebra<Term<A, V["length"]>>;
  readonly zeros: Zeros<A, V>;
  readonly #centerValue = once(() =>
    this.center.every((c) => c === ZERO || isZero(c)) ? undefined : this.center.map(evaluator(this.domain)),
  );
  private seriesAlgebra: Algebra<Series<A, V>> | undefined;

  constructor(domain: Domain<A>, names: Readonly<V>, options: SpaceOptions, center?: readonly Expression[]) {
    this.domain = domain;
    this.center = center ?? names.map(() => ZERO);
    this.names = names;
    this.limits = withDefaults(options.limits);
    this.engine = engineFor<A, V["length"]>(domain, names.length);
    this.calculus = calculus(this.engine);
    this.zeros = zerosOf(this);
    const one = constantSeries(this.engine, domain.one);
    const entries = names.map((name, k) => [name, new Series(this, lift(one, k), variable(name))]);
    this.variables = Object.freeze(Object.fromEntries(entries)) as Space<A, V>["variables"];
  }

  get centerValue(): readonly A[] | undefined {
    return this.#centerValue();
  }

  get algebra(): Algebra<Series<A, V>> {
    type S = Series<A, V>;
    return (this.seriesAlgebra ??= {
      ...functionsFrom<S>((name, a) => a.apply(name)),
      constant: (c) => this.constant(c),
      pi: () => new Series(this, this.calculus.pi(), expression({ op: "pi" })),
      add: (a, b) => a.add(b),
      sub: (a, b) => a.sub(b),
      mul: (a, b) => a.mul(b),
      div: (a, b) => a.div(b),
      neg: (a) => a.neg(),
      conj: (a) => a.conj(),
      powInteger: (a, n) => a.pow(n),
      pow: (a, b) => a.pow(b),
      atan2: (y, x) => y.combine("atan2", x),
    });
  }

  constant(value: A | Constant): Series<A, V> {
    const term = constantSeries(this.engine, valueIn(this.domain, value));
    return new Series(this, term, isConstant(value) ? constant(value) : expression({ op: "value", value }));
  }

  lazy(definition: () => Series<A, V>, name?: string): Series<A, V> {
    return this.knot(definition, name ?? "u", name !== undefined);
  }

  knot(definition: () => Series<A, V>, name: string, isNamed: boolean): Series<A, V> {
    let series: Series<A, V>;
    const knot: Knot<A, V["length"]> = {
      kind: "knot",
      series: { name },
      define: () => (series = this.own(definition())).term,
    };
    const body = (): Expression => {
      define(knot);
      return series.expression;
    };
    return new Series(
      this,
      new Term(knot, [], degrees(this.names.length)),
      expression({ op: "knot", name, isNamed, body }),
    );
  }

  fix(f: (u: Series<A, V>) => Series<A, V>, name?: string): Series<A, V> {
    const u: Series<A, V> = this.lazy(() => f(u), name);
    define(u.term.primitive as Knot<A, V["length"]>);
    return u;
  }

  // It is a function of its own, so that `const { math } = S` works.
  readonly math = (template: TemplateStringsArray, ...values: readonly Operand<A, V>[]): Series<A, V> =>
    math(this, template, values);

  system<const Name extends string>(
    names: readonly Name[],
    f: (unknowns: ByName<Name, Series<A, V>>) => ByName<Name, Series<A, V>>,
  ): ByName<Name, Series<A, V>> {
    return system(this, names, f);
  }

  implicit(F: (u: Series<A, V>) => Series<A, V>, given?: Given<A, V>): Series<A, V> {
    if (typeof F !== "function") throw new CotensorError("usage", "implicit takes a function from u to F(u).");
    return this.implicitSystem(([u]) => [F(u)], [given])[0];
  }

  implicitSystem<const G extends readonly (Given<A, V> | undefined)[]>(
    F: (unknowns: ForEachOf<G, Series<A, V>>) => readonly Series<A, V>[],
    given: G & readonly (Given<A, V> | undefined)[],
  ): ForEachOf<G, Series<A, V>> {
    const each = (list: readonly Series<A, V>[]): ForEachOf<G, Series<A, V>> =>
      forEach<G, Series<A, V>>(given, (_, j) => list[j]);
    return each(implicitSystem(this, (unknowns) => F(each(unknowns)), given));
  }

  fromPolynomial(p: Polynomial<A, V>): Series<A, V> {
    if (!(p instanceof Polynomial) || !this.equals(p))
      throw new CotensorError("usage", `expected a polynomial over ${describe(this)}.`);
    const terms = p.terms();
    const support = terms.reduce(
      (s, { index }) => join(s, region(index, index.slice(), 0, Infinity)),
      nowhere(this.names.length),
    );

    const variables = this.names.map((name: V[number]) => this.variables[name]);
    const formula = once(() => horner(this.algebra, terms, (c) => this.constant(c), variables).expression);
    const term = this.sourceTerm((index) => p.coefficient(this.indexOf(index)), support);
    return Series.opaque(this, term, "from a polynomial", { formula });
  }

  fromCoefficients(coefficient: (index: Index<V>) => A | Constant): Series<A, V> {
    const term = this.sourceTerm((index) => valueIn(this.domain, coefficient(this.indexOf(index))));
    term.mayHideCycle = true;
    return Series.opaque(this, term, "from a callback", { isGiven: true });
  }

  fromTree(given: Tree<A, V["length"]>): Series<A, V> {
    const { at, tree } = readUserTree(this.domain, this.engine.dimension, given);
    return Series.opaque(this, this.sourceTerm(at, undefined, tree), "from a tree", { isGiven: true });
  }

  source(origin: string, at: (index: MultiIndex) => A, support?: Support): Series<A, V> {
    return Series.opaque(this, this.sourceTerm(at, support), origin);
  }

  own(series: Series<A, V>): Series<A, V> {
    if (!(series instanceof Series))
      throw new CotensorError("usage", `expected a series over ${describe(this)}, not ${String(series)}.`);
    if (series.space === this || this.equals(series.space)) return series;
    throw new CotensorError(
      "usage",
      `a series over ${describe(series.space)} cannot mix with one over ${describe(this)}.`,
    );
  }

  checkDomain<W extends Variables>(other: Space<A, W>): void {
    if (!(other instanceof SeriesSpace)) throw new CotensorError("usage", `expected a space, not ${String(other)}.`);
    if (other.domain.name !== this.domain.name)
      throw new CotensorError("usage", `a series over ${describe(this)} cannot mix with ${describe(other)}.`);
  }

  sibling<B>(domain: Domain<B>, names: Variables): Space<B, Variables> {
    return new SeriesSpace<B, Variables>(domain, names, this);
  }

  over<B>(domain: Domain<B>): Space<B, V> {
    checkIsDomain(domain);
    return new SeriesSpace<B, V>(domain, this.names, this, this.center);
  }

  centredAt(center: readonly Expression[] = this.names.map(() => ZERO)): Space<A, V> {
    if (center.every((c, k) => c === this.center[k] || (isZero(c) && isZero(this.center[k])))) return this;
    return new SeriesSpace<A, V>(this.domain, this.names, this, center);
  }

  toString(): string {
    return describe(this);
  }

  [INSPECT](): string {
    return `Space(${describe(this)})`;
  }

  /** `at` is asked only inside `support`. */
  private sourceTerm(
    at: (index: MultiIndex) => A,
    support = degrees(this.names.length),
    tree?: Tree<A, V["length"]>,
  ): Term<A, V["length"]> {
    return new Term({ kind: "source", series: { name: "f" }, at, tree }, [], support);
  }

  /** A copy that a user may keep. */
  private indexOf(index: MultiIndex): Index<V> {
    return forEach(this.names, (_, k) => index[k]);
  }

  private equals({ domain, names }: { readonly domain: Domain<A>; readonly names: Variables }): boolean {
    const areAlike = domain.name === this.domain.name && names.length === this.names.length;
    return areAlike && names.every((name, k) => name === this.names[k]);
  }
}

/** The space of series over `domain` in the named variables. Spaces with the same domain and names are one. */
export const space = <A, const V extends string[]>(
  domain: Domain<A>,
  names: readonly [...V],
  options: SpaceOptions = {},
): Space<A, V> => {
  checkIsDomain(domain);
  checkNames(names, "variable", 'a space needs a list of variable names, such as ["x", "t"].');
  checkLimit(withDefaults(options.limits), "variables", names.length, "the number of variables");
  return new SeriesSpace<A, V>(domain, Object.freeze([...names]) as Readonly<V>, options);
};
