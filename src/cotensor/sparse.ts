/**
 * The primitives on lists of non-zero terms, a whole degree at a time. Time and memory follow the number of those terms,
 * where an engine's follow the number of monomials. It gives up on a series that turns out to be dense, and on one in
 * which a degree needs itself.
 */
import { hasCode } from "../common/error.js";
import { type Domain, nativeOf, overflow, sumOfProducts } from "../number/domain.js";
import type { Engine } from "./engine.js";
import { type MultiIndex, degreeOf } from "./monomial.js";
import { type Powers, canRank, exponentIn, indexOfPowers, mulPowers, powersIn, rankOf } from "./powers.js";
import { bodyOf, settle } from "./settle.js";
import { contains, forEachMonomialOf, isByDegree } from "./support.js";
import type { Entry, Term } from "./term.js";
import { type Steps, Thunk } from "./thunk.js";

/** The non-zero terms of one degree, by rising rank. */
type Part<A> = readonly Entry<A>[];

const NO_TERMS: Thunk<Part<never>> = Thunk.of([]);

/** The steps charged for keeping a term, and for passing a summand. One step multiplies two terms. */
const [KEEPING, PASSING] = [3, 1 / 16];

type Summand<A, N extends number> = readonly [term: Term<A, N>, isSubtracted: boolean];

class GivenUp extends Error {}

const isSum = <A, N extends number>({ kind }: Term<A, N>): boolean => kind === "sum" || kind === "difference";

const hasDegree = <A, N extends number>({ support }: Term<A, N>, d: number): boolean =>
  support.valuation <= d && d <= support.degree;

/** The factors of the terms of one coefficient of a product, by rising rank of the first. */
interface Factors<A> {
  readonly powers: Powers;
  readonly a: Entry<A>[];
  readonly b: Entry<A>[];
}

/** Σ aᵢbᵢ. In binary64 the terms are added in the order of the packed kernels, and so give the same bits. */
const sumOf = <A>(K: Domain<A>, { a, b }: Factors<A>): A => {
  const values = (entries: Part<A>): A[] => entries.map(({ value }) => value);
  if (nativeOf(K)?.arithmetic !== "binary64") return sumOfProducts(K, values(a), values(b));
  const term = (i: number): A => K.mul(a[i].value, b[i].value);
  let [rising, falling, i, j] = [K.zero, K.zero, 0, a.length - 1];
  while (i <= j && a[i].rank < b[i].rank) rising = K.add(rising, term(i++));
  while (i <= j && a[j].rank > b[j].rank) falling = K.add(falling, term(j--));
  return K.add(K.add(rising, falling), i === j ? term(i) : K.zero);
};

class SparseRun<A, N extends number> {
  /** The degrees that this run has set about. */
  readonly begun = new Map<Term<A, N>, Map<number, Thunk<Part<A>>>>();
  private readonly chains = new Map<Term<A, N>, Summand<A, N>[][]>();

  constructor(
    private readonly engine: Engine<A, N>,
    private stepsLeft: number,
  ) {}

  part(term: Term<A, N>, d: number): Thunk<Part<A>> {
    if (!hasDegree(term, d)) return NO_TERMS;
    const known = term.sparse?.get(d);
    if (known !== undefined) return Thunk.of(known);
    const thunks = this.begun.get(term) ?? new Map<number, Thunk<Part<A>>>();
    const series = term.primitive.kind === "knot" ? term.primitive.series : undefined;
    const thunk = thunks.get(d) ?? Thunk.suspend(() => this.keep(term, d), series && { series, index: [d] });
    this.begun.set(term, thunks.set(d, thunk));
    return thunk;
  }

  private spend(steps: number): void {
    if ((this.stepsLeft -= steps) < 0) throw new GivenUp();
    this.engine.clock.tick?.();
  }

  private entry(powers: Powers, d: number, value: A): Entry<A> {
    return { rank: rankOf(powers, this.engine.dimension, d), powers, value };
  }

  private revalued(part: Part<A>, f: (entry: Entry<A>) => A): Part<A> {
    return part.map((entry) => (this.spend(0), { rank: entry.rank, powers: entry.powers, value: f(entry) }));
  }

  private *keep(term: Term<A, N>, d: number): Steps<Part<A>> {
    const { domain: K, dimension } = this.engine;
    if (!canRank(dimension, d)) throw new GivenUp();
    const part = (yield* this.compute(term, d)).filter(({ value }) => !K.isKnownZero(value));
    if (!part.every(({ value }) => K.isFinite(value))) throw overflow(K);
    this.spend(KEEPING * (part.length + 1));
    (term.sparse ??= new Map()).set(d, part);
    return part;
  }

  private *constantOf(term: Term<A, N>): Steps<A> {
    return (yield* this.part(term, 0))[0]?.value ?? this.engine.domain.zero;
  }

  /** The summands of a chain of sums that have terms of degree d, in their order. They are sorted for twice as many degrees. */
  private summands(term: Term<A, N>, d: number): readonly Summand<A, N>[] {
    const known = this.chains.get(term)?.[d];
    if (known !== undefined) return known;
    const chain: Summand<A, N>[] = [];
    let first = term;
    do {
      const { kind, operands } = first;
      const next = kind === "sum" && !isSum(operands[0]) ? 1 : 0;
      chain.push([operands[1 - next], kind === "difference"]);
      first = operands[next];
    } while (isSum(first) && !this.begun.has(first));
    chain.push([first, false]);
    this.spend(PASSING * chain.length);
    const byDegree = Array.from({ length: 2 * d + 4 }, (): Summand<A, N>[] => []);
    for (const summand of chain.reverse()) {
      const { valuation, degree } = summand[0].support;
      for (let k = valuation; k <= degree && k < byDegree.length; k++) byDegree[k].push(summand);
    }
    this.chains.set(term, byDegree);
    return byDegree[d];
  }

  /** Its partial sums are not kept. */
  private *sum(term: Term<A, N>, d: number): Steps<Part<A>> {
    const K = this.engine.domain;
    const total = new Map<number, Entry<A>>();
    for (const [summand, isSubtracted] of this.summands(term, d)) {
      const part = yield* this.part(summand, d);
      for (const { rank, powers, value: v } of part) {
        this.spend(1);
        const u = total.get(rank)?.value;
        const value = u === undefined ? (isSubtracted ? K.neg(v) : v) : isSubtracted ? K.sub(u, v) : K.add(u, v);
        total.set(rank, { rank, powers, value });
      }
    }
    return [...total.values()].sort((p, q) => p.rank - q.rank);
  }

  private *product(a: Term<A, N>, b: Term<A, N>, d: number): Steps<Part<A>> {
    const [s, t] = [a.support, b.support];
    const sums = new Map<number, Factors<A>>();
    for (let i = Math.max(s.valuation, d - t.degree); i <= Math.min(s.degree, d - t.valuation); i++) {
      const left = yield* this.part(a, i);
      const right = yield* this.part(b, d - i);
      this.spend(PASSING + left.length * right.length);
      for (const p of left) {
        this.spend(0);
        for (const q of right) {
          const powers = mulPowers(p.powers, q.powers);
          const rank = rankOf(powers, this.engine.dimension, d);
          const factors = sums.get(rank);
          if (factors === undefined) sums.set(rank, { powers, a: [p], b: [q] });
          factors?.a.push(p);
          factors?.b.push(q);
        }
      }
    }
    return Array.from(sums, ([rank, factors]) => {
      this.spend(0);
      return { rank, powers: factors.powers, value: sumOf(this.engine.domain, factors) };
    }).sort((p, q) => p.rank - q.rank);
  }

  /** The engine asks a source, so that each coefficient is asked for once. */
  private source(term: Term<A, N>, d: number): Part<A> {
    const part: Entry<A>[] = [];
    forEachMonomialOf(term.support, d, (index) => {
      this.spend(index.length);
      part.push(this.entry(powersIn(index), d, this.engine.coefficient(term, index.slice())));
    });
    return part;
  }

  private *compute(term: Term<A, N>, d: number): Steps<Part<A>> {
    const { engine } = this;
    const K = engine.domain;
    const { primitive, operands } = term;
    const [a, b] = operands;
    switch (primitive.kind) {
      case "constant": {
        const constants: A[] = [];
        for (const operand of operands) constants.push(yield* this.constantOf(operand));
        return [this.entry([], 0, primitive.value(constants))];
      }
      case "source":
        return this.source(term, d);
      case "sum":
      case "difference":
        return yield* this.sum(term, d);
      case "product":
        return yield* this.product(a, b, d);
      case "hadamard": {
        const weights = new Map((yield* this.part(b, d)).map(({ rank, value }) => [rank, value]));
        return this.revalued(yield* this.part(a, d), ({ rank, value }) => K.mul(value, weights.get(rank) ?? K.zero));
      }
      case "image":
        return this.revalued(yield* this.part(a, d), ({ value }) => primitive.f(value));
      case "over": {
        const divisor = yield* this.constantOf(b);
        // The domain refuses a divisor that may be zero.
        K.div(K.zero, divisor);
        return this.revalued(yield* this.part(a, d), ({ value }) => K.div(value, divisor));
      }
      case "weigh": {
        const { weights, inverse } = primitive;
        const weight = (powers: Powers): A => K.constant(weights === "degree" ? d : 1 + exponentIn(powers, weights));
        const by = inverse ? K.div : K.mul;
        return this.revalued(yield* this.part(a, d), ({ powers, value }) => by(value, weight(powers)));
      }
      case "set":
      case "lift": {
        const [k, step] = [primitive.variable, primitive.kind === "lift" ? 1 : -1];
        return (yield* this.part(a, d - step))
          .filter(({ powers }) => exponentIn(powers, k) + step >= 0)
          .map(({ powers, value }) => this.entry(mulPowers(powers, [k, step]), d, value));
      }
      case "restriction": {
        const [{ region }, part] = [primitive, yield* this.part(a, d)];
        if (isByDegree(region)) return part;
        return part.filter(({ powers }) => contains(region, indexOfPowers(powers, engine.dimension)));
      }
      case "limit":
        return yield* this.part(settle(engine, primitive.stage(d)), d);
      case "knot":
        return yield* this.part(bodyOf(engine, primitive), d);
    }
  }
}

/** The non-zero terms of a settled term through an order, or undefined if they take more than so many steps. */
export const sparseTerms = <A, N extends number>(
  engine: Engine<A, N>,
  term: Term<A, N>,
  order: number,
  steps: number,
): Entry<A>[] | undefined => {
  const run = new SparseRun(engine, steps);
  try {
    return Array.from({ length: order + 1 }, (_, d) => run.part(term, d).force()).flat();
  } catch (error) {
    if (!(error instanceof GivenUp || hasCode(error, "not-causal"))) throw error;
    for (const begun of run.begun.keys()) begun.sparse = undefined;
    return undefined;
  }
};

/** The coefficient in a list of all the non-zero terms of its degree, found by bisection. */
export const coefficientIn = <A>(zero: A, entries: readonly Entry<A>[], index: MultiIndex): A => {
  const rank = rankOf(powersIn(index), index.length, degreeOf(index));
  let [first, end] = [0, entries.length];
  while (first < end) {
    const middle = (first + end) >> 1;
    if (entries[middle].rank < rank) first = middle + 1;
    else end = middle;
  }
  return entries[first]?.rank === rank ? entries[first].value : zero;
};
