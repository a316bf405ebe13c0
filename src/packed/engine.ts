/** The tuned path: the primitives of the tree, forced on arrays. */
import { type Clock, type Engine, oneByOne } from "../cotensor/engine.js";
import { type MultiIndex, degreeOf } from "../cotensor/monomial.js";
import { settle } from "../cotensor/settle.js";
import { type Support, contains } from "../cotensor/support.js";
import { immediately, tabulate } from "../cotensor/tabulate.js";
import type { Term } from "../cotensor/term.js";
import { type Steps, defer } from "../cotensor/thunk.js";
import { TreeEngine } from "../cotensor/tree-engine.js";
import type { Tree } from "../cotensor/tree.js";
import type { Domain } from "../number/domain.js";
import { forceDegrees } from "./blocks.js";
import { BeyondCapacity } from "./layout.js";
import { Machine } from "./machine.js";
import type { Packing } from "../number/packing/packing.js";
import { Staircase } from "./staircase.js";

/** `near`, or `far` if the arrays cannot hold what that needs. */
const nearOrFar = <T>(near: () => T, far: () => T): T => {
  try {
    return near();
  } catch (error) {
    if (error instanceof BeyondCapacity) return far();
    throw error;
  }
};

/** For a coefficient such as that of x⁵⁰⁰⁰⁰ in two variables. It reads sources from the arrays, so only once. */
class FarEngine<A, N extends number> extends TreeEngine<A, N> {
  constructor(private readonly packed: PackedEngine<A, N>) {
    super(packed.domain, packed.dimension, packed.clock);
  }

  protected override unfold(term: Term<A, N>): Tree<A, N> {
    const { primitive } = term;
    if (primitive.kind !== "source") return super.unfold(term);
    const at = (index: MultiIndex): A =>
      nearOrFar(
        () => this.packed.near(term, index),
        () => primitive.at(index),
      );
    return this.tabulate(term, (index) => immediately(at(index)), primitive.series);
  }
}

export class PackedEngine<A, N extends number> implements Engine<A, N> {
  readonly constants: Support;
  readonly stepsPerCoefficient = 1 / 40;
  private readonly machine: Machine<A, N>;
  readonly #far: FarEngine<A, N>;

  constructor(
    readonly domain: Domain<A>,
    readonly dimension: N,
    packing: Packing<A, unknown>,
    readonly clock: Clock = {},
  ) {
    this.machine = new Machine(this, packing);
    this.#far = new FarEngine(this);
    this.constants = this.#far.constants;
  }

  /** A coefficient in the support of a settled term, from the arrays. */
  near(term: Term<A, N>, index: MultiIndex): A {
    const { machine } = this;
    const degree = degreeOf(index);
    machine.layout.reach(degree);
    if (this.dimension === 1) forceDegrees(machine, term, degree);
    else new Staircase(machine, degree).force(term, index);
    return machine.get(term, machine.layout.rank(index));
  }

  coefficient(term: Term<A, N>, index: MultiIndex): A {
    if (!contains(settle(this, term).support, index)) return this.domain.zero;
    return nearOrFar(
      () => this.near(term, index),
      () => this.#far.coefficient(term, index),
    );
  }

  through(term: Term<A, N>, order: number): (index: MultiIndex) => A {
    const { machine } = this;
    const degree = Math.min(order, settle(this, term).support.degree);
    const near = (): ((index: MultiIndex) => A) => {
      machine.layout.reach(degree);
      forceDegrees(machine, term, degree);
      const at = (index: MultiIndex): A => machine.get(term, machine.layout.rank(index));
      // Past the end of a polynomial there are only zeros, and the layout may not rank them yet.
      return degree === order ? at : (index) => (degreeOf(index) > degree ? this.domain.zero : at(index));
    };
    return nearOrFar(near, () => oneByOne(this, term, order));
  }

  tree(term: Term<A, N>): Tree<A, N> {
    const at = (index: MultiIndex): Steps<A> => immediately(this.coefficient(term, index));
    return defer(() => tabulate(this.dimension, { zero: this.domain.zero, support: settle(this, term).support, at }));
  }
}
