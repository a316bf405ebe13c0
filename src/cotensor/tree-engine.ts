/** The meaning of each primitive as a cotensor, and so the way to force a series in any domain. */
import { type Domain, overflow } from "../number/domain.js";
import type { Named } from "./causality.js";
import { hadamard, mapValues, scale, sum } from "./componentwise.js";
import { type Factor, convolve } from "./convolution.js";
import { Directory, lookUp } from "./directory.js";
import { type Clock, type Engine, oneByOne } from "./engine.js";
import { type MultiIndex, degreeOf, origin } from "./monomial.js";
import { bodyOf, settle } from "./settle.js";
import { lift, set } from "./shift.js";
import { type Support, contains, degrees } from "./support.js";
import { immediately, tabulate } from "./tabulate.js";
import type { Term, Weights } from "./term.js";
import { type Steps, defer, run } from "./thunk.js";
import type { Tree } from "./tree.js";

export class TreeEngine<A, N extends number> implements Engine<A, N> {
  readonly constants: Support;
  private readonly weightTrees = new Map<Weights, Tree<A, N>>();

  constructor(
    readonly domain: Domain<A>,
    readonly dimension: N,
    readonly clock: Clock = {},
  ) {
    this.constants = degrees(dimension, 0, 0);
  }

  /** The path to a coefficient has a node for each variable. */
  get stepsPerCoefficient(): number {
    return this.dimension / 2;
  }

  coefficient(term: Term<A, N>, index: MultiIndex): A {
    this.clock.tick?.();
    const value = run(this.at(settle(this, term), index));
    if (!this.domain.isFinite(value)) throw overflow(this.domain);
    return value;
  }

  through(term: Term<A, N>, order: number): (index: MultiIndex) => A {
    return oneByOne(this, settle(this, term), order);
  }

  tree(term: Term<A, N>): Tree<A, N> {
    return defer(() => this.treeOf(settle(this, term)));
  }

  protected at(term: Term<A, N>, index: MultiIndex): Steps<A> {
    const { zero } = this.domain;
    return contains(term.support, index) ? lookUp(zero, this.directoryOf(term), index) : immediately(zero);
  }

  private directoryOf(term: Term<A, N>): Directory<A, Tree<A, N>> {
    return (term.directory ??= new Directory(defer(() => this.unfold(term))));
  }

  private treeOf(term: Term<A, N>): Tree<A, N> {
    return this.directoryOf(term).tree;
  }

  private factor(term: Term<A, N>): Factor<A> {
    return { directory: this.directoryOf(term), support: term.support };
  }

  protected tabulate({ support }: Term<A, N>, at: (index: MultiIndex) => Steps<A>, series?: Named): Tree<A, N> {
    const timed = (index: MultiIndex): Steps<A> => (this.clock.tick?.(), at(index));
    return tabulate(this.dimension, { zero: this.domain.zero, support, at: timed, series });
  }

  /** The same series, ending in leaves and forcing nothing outside the term's support. */
  private pruned(term: Term<A, N>, tree: Tree<A, N>): Tree<A, N> {
    const directory = new Directory<A>(tree);
    return this.tabulate(term, (index) => lookUp(this.domain.zero, directory, index));
  }

  /** The cotensor Δₖ, or that of the degrees. */
  private weights(weights: Weights): Tree<A, N> {
    const { domain: K, dimension } = this;
    const at = (index: MultiIndex): Steps<A> =>
      immediately(K.constant(weights === "degree" ? degreeOf(index) : 1 + index[weights]));
    const tree =
      this.weightTrees.get(weights) ?? tabulate(dimension, { zero: K.zero, support: degrees(dimension), at });
    this.weightTrees.set(weights, tree);
    return tree;
  }

  private *constant(term: Term<A, N>, value: (constants: A[]) => A): Steps<A> {
    const constants: A[] = [];
    for (const operand of term.operands) constants.push(yield* this.at(operand, origin(this.dimension)));
    return value(constants);
  }

  private *over(a: Term<A, N>, b: Term<A, N>, index: MultiIndex): Steps<A> {
    return this.domain.div(yield* this.at(a, index), yield* this.at(b, origin(this.dimension)));
  }

  protected unfold(term: Term<A, N>): Tree<A, N> {
    const K = this.domain;
    const { primitive, operands } = term;
    const [a, b] = operands;
    switch (primitive.kind) {
      case "constant":
        return this.tabulate(term, () => this.constant(term, primitive.value));
      case "source":
        return primitive.tree ?? this.tabulate(term, (index) => immediately(primitive.at(index)), primitive.series);
      case "sum":
        return sum(K, this.treeOf(a), this.treeOf(b));
      case "difference":
        return sum(K, this.treeOf(a), mapValues(this.treeOf(b), K.neg));
      case "product":
        if (a.primitive.kind === "constant" && a.operands.length === 0)
          return scale(K, this.coefficient(a, origin(this.dimension)), this.treeOf(b));
        return this.tabulate(term, (index) => convolve(K, this.factor(a), this.factor(b), index));
      case "hadamard":
        return this.pruned(term, hadamard(K.mul, this.treeOf(a), this.treeOf(b)));
      case "image":
        return mapValues(this.treeOf(a), primitive.f);
      case "over":
        return this.tabulate(term, (index) => this.over(a, b, index));
      case "weigh": {
        const by = primitive.inverse ? K.div : K.mul;
        // The weight at the root of a left branch is 0, like the value there, and so is the degree at the top.
        const times = (v: A, w: A): A => (K.isKnownZero(w) ? w : by(v, w));
        const tree = hadamard(times, this.treeOf(a), this.weights(primitive.weights));
        return primitive.weights === "degree" && a.support.valuation === 0 ? this.pruned(term, tree) : tree;
      }
      case "set":
        return set(K.zero, this.treeOf(a), primitive.variable);
      case "lift": {
        const tree = lift(K.zero, this.dimension, this.treeOf(a), primitive.variable);
        return term.support.degree === Infinity ? tree : this.pruned(term, tree);
      }
      case "restriction":
        return this.tabulate(term, (index) => this.at(a, index));
      case "limit":
        return this.tabulate(term, (index) => this.at(settle(this, primitive.stage(degreeOf(index))), index));
      case "knot":
        return this.tabulate(term, (index) => this.at(bodyOf(this, primitive), index), primitive.series);
    }
  }
}
