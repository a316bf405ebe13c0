/** A space: a domain and named variables. Every series is made from one, and nothing is set up globally. */
import { CotensorError } from "../common/error.js";
import { type Limits, withDefaults } from "../common/limits.js";
import { once } from "../common/once.js";
import type { Engine } from "../cotensor/engine.js";
import type { MultiIndex } from "../cotensor/monomial.js";
import { define } from "../cotensor/settle.js";
import { type Support, degrees, join, nowhere, region } from "../cotensor/support.js";
import { type Knot, Term, lift } from "../cotensor/term.js";
import type { Tree } from "../cotensor/tree.js";
import type { Algebra } from "../number/algebra.js";
import type { Constant } from "../number/constant.js";
import { type Domain, valueIn } from "../number/domain.js";
import { functionsFrom } from "../number/functions/index.js";
import { engineFor } from "../packed/index.js";
import { calculus } from "./calculus/calculus.js";
import { constant } from "./calculus/constant.js";
import { horner } from "../polynomial/horner.js";
import { type Given, implicitSystem } from "./implicit/implicit.js";
import { INSPECT } from "./text/inspect.js";
import { Polynomial } from "./polynomial.js";
import { Series } from "./series.js";
import { readUserTree } from "./user-tree.js";
import type { ForEachOf, Index, Variables } from "./variables.js";

export interface SpaceOptions {
  readonly limits?: Partial<Limits>;
}

const describe = <A>({ domain, names }: { readonly domain: Domain<A>; readonly names: Variables }): string =>
  `${domain.name} in ${names.join(", ")}`;

export class Space<in out A, in out V extends Variables> {
  readonly domain: Domain<A>;
  readonly names: Readonly<V>;
  /** Each variable, as a series. */
  readonly variables: { readonly [Name in V[number]]: Series<A, V> };
  /** @internal */
  readonly limits: Limits;
  /** @internal */
  readonly engine: Engine<A>;
  /** @internal */
  readonly calculus: Algebra<Term<A>>;
  private seriesAlgebra: Algebra<Series<A, V>> | undefined;

  /** @internal */
  constructor(domain: Domain<A>, names: Readonly<V>, options: SpaceOptions) {
    this.domain = domain;
    this.names = names;
    this.limits = withDefaults(options.limits);
    this.engine = engineFor(domain, names.length);
    this.calculus = calculus(this.engine);
    const one = constant(this.engine, domain.one);
    const entries = names.map((name, variable) => [
      name,
      new Series(this, lift(one, variable), { op: "variable", variable }),
    ]);
    this.variables = Object.freeze(Object.fromEntries(entries)) as Space<A, V>["variables"];
  }

  /** The series of this space as an `Algebra`, on which a formula or a generic function runs. */
  get algebra(): Algebra<Series<A, V>> {
    type S = Series<A, V>;
    return (this.seriesAlgebra ??= {
      ...functionsFrom<S>((name, a) => a.apply(name)),
      constant: (c) => this.constant(c),
      pi: () => new Series(this, this.calculus.pi(), { op: "pi" }),
      add: (a, b) => a.add(b),
      sub: (a, b) => a.sub(b),
      mul: (a, b) => a.mul(b),
      div: (a, b) => a.div(b),
      neg: (a) => a.neg(),
      powInteger: (a, n) => a.pow(n),
      pow: (a, b) => a.pow(b),
      atan2: (y, x) => y.combine("atan2", x),
    });
  }

  constant(value: A | Constant): Series<A, V> {
    return new Series(this, constant(this.engine, valueIn(this.domain, value)), { op: "constant", value });
  }

  /**
   * A series whose definition is not looked at until a coefficient is forced, so that it may refer to itself and to
   * series declared later. `name` is used in the report of a cycle.
   */
  lazy(definition: () => Series<A, V>, name: string = "u"): Series<A, V> {
    let series: Series<A, V>;
    const knot: Knot<A> = {
      kind: "knot",
      series: { name },
      define: () => (series = this.own(definition())).term,
    };
    const body = (): Series<A, V> => {
      define(knot);
      return series;
    };
    return new Series(this, new Term(knot, [], degrees(this.names.length)), { op: "lazy", name, body });
  }

  /** The series u with u = f(u). */
  fix(f: (u: Series<A, V>) => Series<A, V>, name: string = "u"): Series<A, V> {
    const u: Series<A, V> = this.lazy(() => f(u), name);
    define(u.term.primitive as Knot<A>);
    return u;
  }

  /**
   * The series u with F(u) = 0 and the given coefficients. F may use any operation of a series, and its leading
   * coefficient may vanish. A coefficient that is undetermined or contradictory is a `conditions` error when forced.
   */
  implicit(F: (u: Series<A, V>) => Series<A, V>, given?: Given<A, V>): Series<A, V> {
    if (typeof F !== "function") throw new CotensorError("usage", "implicit takes a function from u to F(u).");
    return this.implicitSystem(([u]) => [F(u)], [given])[0];
  }

  /** Likewise for several equations, with one unknown for each entry of `given`. */
  implicitSystem<const G extends readonly (Given<A, V> | undefined)[]>(
    F: (unknowns: ForEachOf<G, Series<A, V>>) => readonly Series<A, V>[],
    given: G & readonly (Given<A, V> | undefined)[],
  ): ForEachOf<G, Series<A, V>> {
    return implicitSystem(
      this,
      F as (unknowns: readonly Series<A, V>[]) => readonly Series<A, V>[],
      given,
    ) as unknown as ForEachOf<G, Series<A, V>>;
  }

  /** A polynomial in the same variables, as a series. */
  fromPolynomial(p: Polynomial<A, V>): Series<A, V> {
    if (!(p instanceof Polynomial) || !this.equals(p))
      throw new CotensorError("usage", `expected a polynomial over ${describe(this)}.`);
    const terms = p.terms();
    const support = terms.reduce(
      (s, { index }) => join(s, region(index, index.slice(), 0, Infinity)),
      nowhere(this.names.length),
    );
    const { term } = this.source("from a polynomial", (index) => p.coefficient(index as Index<V>), support);
    const variables = this.names.map((name: V[number]) => this.variables[name]);
    const body = once(() => horner(this.algebra, terms, (c) => this.constant(c), variables));
    return new Series(this, term, { op: "lazy", name: "<made from a polynomial>", body }, { operands: [] });
  }

  /** The series with the given coefficients. Each is asked for once, when it is first needed. */
  fromCoefficients(coefficient: (index: Index<V>) => A | Constant): Series<A, V> {
    const at = (index: MultiIndex): A => valueIn(this.domain, coefficient(index.slice() as unknown as Index<V>));
    return this.source("from a callback", at);
  }

  /** The series that a tree stands for. The tree is forced only as far as coefficients are needed. */
  fromTree(tree: Tree<A, V["length"]>): Series<A, V> {
    const checked = readUserTree(this.domain, this.names.length, tree as unknown as Tree<A, number>);
    return this.source("from a tree", checked.at, undefined, checked.tree);
  }

  /** @internal A series that is known only by its coefficients, which `at` is asked for only inside `support`. */
  source(
    origin: string,
    at: (index: MultiIndex) => A,
    support: Support = degrees(this.names.length),
    tree?: Tree<A, number>,
  ): Series<A, V> {
    const term = new Term({ kind: "source", series: { name: "f" }, at, tree }, [], support);
    return new Series(this, term, { op: "opaque", origin });
  }

  /** @internal The same series, once it is known to be of this space or of an equal one. */
  own(series: Series<A, V>): Series<A, V> {
    if (!(series instanceof Series))
      throw new CotensorError("usage", `expected a series over ${describe(this)}, not ${String(series)}.`);
    if (series.space === this || this.equals(series.space)) return series;
    throw new CotensorError(
      "usage",
      `a series over ${describe(series.space)} cannot mix with one over ${describe(this)}.`,
    );
  }

  /** @internal Refuses anything but a space over the same domain. */
  checkDomain<W extends Variables>(other: Space<A, W>): void {
    if (!(other instanceof Space)) throw new CotensorError("usage", `expected a space, not ${String(other)}.`);
    if (other.domain.name !== this.domain.name)
      throw new CotensorError("usage", `a series over ${describe(this)} cannot mix with ${describe(other)}.`);
  }

  /** @internal Another space with the same limits. */
  sibling<B>(domain: Domain<B>, names: Variables): Space<B, Variables> {
    return new Space<B, Variables>(domain, names, this);
  }

  /** Such as `Rational in x, t`. */
  toString(): string {
    return describe(this);
  }

  /** @internal */
  [INSPECT](): string {
    return `Space(${describe(this)})`;
  }

  private equals({ domain, names }: { readonly domain: Domain<A>; readonly names: Variables }): boolean {
    return (
      domain.name === this.domain.name &&
      names.length === this.names.length &&
      names.every((name, k) => name === this.names[k])
    );
  }
}

/** The space of series over `domain` in the named variables. Spaces with the same domain and names are one. */
export const space = <A, const V extends string[]>(
  domain: Domain<A>,
  names: readonly [...V],
  options: SpaceOptions = {},
): Space<A, V> => {
  if (typeof domain?.isKnownZero !== "function")
    throw new CotensorError("usage", "a space needs a domain, such as Real, Rational or Ball(128).");
  if (!Array.isArray(names) || names.length === 0 || names.some((name) => typeof name !== "string"))
    throw new CotensorError("usage", 'a space needs a list of variable names, such as ["x", "t"].');
  const repeated = names.find((name, k) => names.indexOf(name) < k);
  if (repeated !== undefined) throw new CotensorError("usage", `the variable ${repeated} is named twice.`);
  return new Space<A, V>(domain, Object.freeze([...names]) as Readonly<V>, options);
};
