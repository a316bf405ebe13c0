/** The primitives on arrays. Everything here takes for granted that what it reads has been computed. */
import type { Engine } from "../cotensor/engine.js";
import type { MultiIndex } from "../cotensor/monomial.js";
import { bodyOf, settle } from "../cotensor/settle.js";
import { isByDegree, monomialsOf } from "../cotensor/support.js";
import type { Primitive, Term } from "../cotensor/term.js";
import { overflow } from "../number/domain.js";
import { Layout } from "./layout.js";
import type { Convolution, Packing } from "../number/packing/packing.js";
import { Products } from "./products/product.js";
import { type Store, storeOf } from "./store.js";

/** Only the packing knows what its cells are. */
type Cells = unknown;

export class Machine<A, N extends number> {
  readonly layout: Layout;
  readonly #products: Products;

  constructor(
    readonly engine: Engine<A, N>,
    private readonly packing: Packing<A, unknown>,
  ) {
    this.layout = new Layout(engine.dimension);
    this.#products = new Products(this.layout);
  }

  get(term: Term<A, N>, rank: number): A {
    const store = storeOf(term);
    return rank < store.length ? this.packing.get(store.cells, rank) : this.engine.domain.zero;
  }

  /** The term that a knot or a limit stands for at a degree. */
  inner({ primitive }: Term<A, N>, degree: number): Term<A, N> | undefined {
    if (primitive.kind === "knot") return bodyOf(this.engine, primitive);
    return primitive.kind === "limit" ? settle(this.engine, primitive.stage(degree)) : undefined;
  }

  /** The term's cells, with room for `degree`. If they must grow, they grow to the `goal` at once. */
  #cellsOf(term: Term<A, N>, degree: number, goal: number): Cells {
    const store = storeOf(term);
    if (store.length < this.layout.start(degree + 1)) {
      const wanted = this.layout.start(Math.max(degree, Math.min(goal, term.support.degree)) + 1);
      store.length = Math.max(wanted, 2 * store.length);
      store.cells = this.packing.grow(store.cells, store.length);
    }
    return store.cells;
  }

  /** Fails on an overflow, and leaves the cells finite. */
  #check(out: Cells, finite: boolean): void {
    if (finite) return;
    this.packing.discardOverflows(out);
    throw overflow(this.engine.domain);
  }

  #put(out: Cells, rank: number, value: A): void {
    this.#check(out, this.engine.domain.isFinite(value));
    this.packing.set(out, rank, value);
  }

  /** Copies the ranks of `a` in a range to those from `at` on. Those past its end are zeros, as in `out`. */
  #copy(out: Cells, at: number, a: Store, from: number, to: number): void {
    const end = Math.min(to, a.length);
    if (from < end) this.packing.copy(out, at, a.cells, from, end);
  }

  #scale(out: Cells, a: Store, c: A, inverse: boolean, from: number, to: number): void {
    const end = Math.min(to, a.length);
    if (from < end) this.#check(out, (inverse ? this.packing.divide : this.packing.scale)(out, a.cells, c, from, end));
  }

  /** An operand's array may end early, after its last term. */
  #combine(out: Cells, kind: "sum" | "difference" | "hadamard", a: Store, b: Store, from: number, to: number): void {
    const { packing } = this;
    const both = Math.max(from, Math.min(to, a.length, b.length));
    const operation = kind === "sum" ? packing.add : kind === "difference" ? packing.subtract : packing.multiply;
    if (from < both) this.#check(out, operation(out, a.cells, b.cells, from, both));
    if (kind === "hadamard" || both === to) return;
    if (kind === "sum" || a.length > both) this.#copy(out, both, a.length > both ? a : b, both, to);
    else this.#scale(out, b, this.engine.domain.constant(-1), false, both, to);
  }

  /** The primitives that keep each coefficient in its place. Returns false for the others. */
  #inPlace(term: Term<A, N>, out: Cells, from: number, to: number): boolean {
    const { kind, primitive, operands } = term;
    const a = operands[0];
    const b = operands.length > 1 ? operands[1] : a;
    switch (kind) {
      case "constant":
        this.#put(
          out,
          0,
          (primitive as Primitive<A, N> & { kind: "constant" }).value(operands.map((operand) => this.get(operand, 0))),
        );
        return true;
      case "sum":
      case "difference":
      case "hadamard":
        this.#combine(out, kind, storeOf(a), storeOf(b), from, to);
        return true;
      case "over":
        // The domain refuses a divisor that may be zero.
        this.engine.domain.div(this.engine.domain.zero, this.get(b, 0));
        this.#scale(out, storeOf(a), this.get(b, 0), true, from, to);
        return true;
      case "product":
        if (a.support.degree > 0 && b.support.degree > 0) return false;
        this.#scale(
          out,
          storeOf(a.support.degree > 0 ? a : b),
          this.get(a.support.degree > 0 ? b : a, 0),
          false,
          from,
          to,
        );
        return true;
      default:
        return false;
    }
  }

  #convolve({ operands }: Term<A, N>, out: Cells, sums: Convolution, from: number, to: number): void {
    const a = storeOf(operands[0]);
    const b = storeOf(operands[1]);
    if (a.length > 0 && b.length > 0) this.#check(out, this.packing.convolve(out, a.cells, b.cells, sums, from, to));
  }

  #weigh(out: Cells, a: Store, weight: number, inverse: boolean, from: number, to: number): void {
    this.#scale(out, a, this.engine.domain.constant(weight), inverse, from, to);
  }

  /** Computes one coefficient in the term's support. A limit takes it from the `stage` in which it is known. */
  one(term: Term<A, N>, index: MultiIndex, degree: number, rank: number, goal: number, stage?: Term<A, N>): void {
    const { primitive, operands } = term;
    if (term.kind === "knot") return this.#share(term, degree, goal);
    // The callback runs first, as it may force this very series and so move its cells.
    const given = primitive.kind === "source" ? primitive.at(index) : undefined;
    const out = this.#cellsOf(term, degree, goal);
    if (this.#inPlace(term, out, rank, rank + 1)) return;
    switch (primitive.kind) {
      case "source":
        return this.#put(out, rank, given as A);
      case "product":
        return this.#convolve(
          term,
          out,
          this.#products.one(index, rank, operands[0].support, operands[1].support),
          rank,
          rank + 1,
        );
      case "weigh": {
        const weight = primitive.weights === "degree" ? degree : 1 + index[primitive.weights];
        return this.#weigh(out, storeOf(operands[0]), weight, primitive.inverse, rank, rank + 1);
      }
      case "set":
      case "lift": {
        const source = rank + this.layout.stride(index, degree, primitive.variable, primitive.kind === "set" ? 1 : -1);
        return this.#copy(out, rank, storeOf(operands[0]), source, source + 1);
      }
      default:
        return this.#copy(out, rank, storeOf(stage ?? operands[0]), rank, rank + 1);
    }
  }

  /** A knot shares the cells of its body. Should the body's move, the old ones still hold what is known. */
  #share(knot: Term<A, N>, degree: number, goal: number): void {
    let owner = knot;
    do owner = this.inner(owner, degree) as Term<A, N>;
    while (owner.primitive.kind === "knot" && storeOf(owner).length < this.layout.start(degree + 1));
    storeOf(knot).cells = this.#cellsOf(owner, degree, goal);
    storeOf(knot).length = storeOf(owner).length;
  }

  /** Computes whole degrees in the term's support. A source has none, and a limit one at a time. */
  degrees(term: Term<A, N>, first: number, last: number, goal: number): void {
    const { layout } = this;
    const { primitive, operands, support } = term;
    if (term.kind === "knot") return this.#share(term, last, goal);
    const out = this.#cellsOf(term, last, goal);
    const from = layout.start(first);
    const to = layout.start(last + 1);
    if (this.#inPlace(term, out, from, to)) return;
    if (term.kind === "product")
      return this.#convolve(
        term,
        out,
        this.#products.degrees(first, last, operands[0].support, operands[1].support),
        from,
        to,
      );
    const a = storeOf(term.kind === "limit" ? (this.inner(term, first) as Term<A, N>) : operands[0]);
    for (let d = first; d <= last; d++) {
      const start = layout.start(d);
      const end = layout.start(d + 1);
      if (primitive.kind === "weigh") {
        const { weights, inverse } = primitive;
        if (weights === "degree") this.#weigh(out, a, d, inverse, start, end);
        else layout.forEachRange(d, weights, (i, j, exponent) => this.#weigh(out, a, 1 + exponent, inverse, i, j));
      } else if (primitive.kind === "set" || primitive.kind === "lift")
        this.#shift(out, a, primitive.kind, primitive.variable, d);
      else if (primitive.kind === "restriction" && !isByDegree(primitive.region))
        for (const index of monomialsOf(support, d)) this.one(term, index, d, layout.rank(index), goal);
      else this.#copy(out, start, a, start, end);
    }
  }

  /** The multiples of a variable in one degree are, in order, the monomials of the degree below. */
  #shift(out: Cells, a: Store, kind: "set" | "lift", k: number, degree: number): void {
    const higher = kind === "set" ? degree + 1 : degree;
    let lower = this.layout.start(higher - 1);
    this.layout.forEachRange(higher, k, (from, to, exponent) => {
      if (exponent === 0) return;
      if (kind === "set") this.#copy(out, lower, a, from, to);
      else this.#copy(out, from, a, lower, lower + to - from);
      lower += to - from;
    });
  }
}
