/**
 * The powers g^β of a few series, tabulated degree by degree: the baby steps of a composition.
 *
 * A sum Σ c_β·g^β then costs one dot product for each coefficient and no term for each β. Making terms is what Horner's
 * rule alone spends its time on in many variables. The components of a map share one table.
 */
import type { Engine } from "../../cotensor/engine.js";
import { type MultiIndex, countMonomials, degreeOf, moved, origin } from "../../cotensor/monomial.js";
import { type Support, generatedBy, join, monomialsOf, region } from "../../cotensor/support.js";
import { type Term, product } from "../../cotensor/term.js";

interface Power<A, N extends number> {
  readonly beta: MultiIndex;
  readonly term: Term<A, N>;
}

/** Some of the powers, in the order in which degrees reach them, and for each degree a row for each monomial. */
interface Columns<A, N extends number> {
  readonly powers: Power<A, N>[];
  readonly counts: number[];
  readonly rows: A[][][];
}

export class PowerTable<A, N extends number> {
  /** Holds every power. */
  readonly reach: Support;
  /** The gⱼ stand apart from their products, whose degree n reads them only below n. */
  private readonly parts: readonly Columns<A, N>[] = [0, 1].map(() => ({ powers: [], counts: [0], rows: [] }));
  private readonly terms = new Map<string, Term<A, N>>();
  private readonly weights: readonly number[];
  private readonly shape: Support;
  private readonly variables: readonly number[];
  /** The β that have been made, by the degree at which g^β starts. */
  private readonly coming: Power<A, N>[][] = [];

  /** The steps vanish at 0. Only the β with β ≤ `high` and |β| ≤ `degree` are tabulated. */
  constructor(
    private readonly engine: Engine<A, N>,
    private readonly steps: readonly Term<A, N>[],
    high: MultiIndex,
    degree: number,
  ) {
    this.reach = generatedBy(steps.map((g) => g.support).reduce(join));
    this.weights = steps.map((g) => g.support.valuation);
    this.shape = region(origin(high.length), high.slice(), 0, degree);
    this.variables = this.reach.high.flatMap((exponent, k) => (exponent > 0 ? [k] : []));
  }

  /** The coefficients of Σ c(β)·g^β. It asks for c(β) once, when a degree that g^β reaches is first read. */
  combination(c: (beta: MultiIndex) => A): (index: MultiIndex) => A {
    const K = this.engine.domain;
    const known: A[][] = [[], []];
    /** For each degree and part: the c(β), unless all are zero. */
    const factors: (A[] | undefined)[][] = [];
    const factorsAt = (degree: number): (A[] | undefined)[] =>
      this.parts.map(({ powers, counts }, p) => {
        for (let i = known[p].length; i < counts[degree]; i++) known[p][i] = c(powers[i].beta);
        const values = known[p].slice(0, counts[degree]);
        return values.every(K.isKnownZero) ? undefined : values;
      });
    return (index) => {
      const degree = degreeOf(index);
      if (degree === 0) return c(this.shape.low);
      this.listThrough(degree);
      const [linear, higher] = (factors[degree] ??= factorsAt(degree));
      const place = this.placeOf(index, degree);
      const a = linear === undefined ? K.zero : K.dot(linear, this.rowsOf(this.parts[0], degree)[place]);
      return higher === undefined ? a : K.add(a, K.dot(higher, this.rowsOf(this.parts[1], degree)[place]));
    };
  }

  /** The position of a monomial among those of its degree in the table's variables. */
  private placeOf(index: MultiIndex, degree: number): number {
    const { variables } = this;
    let [place, rest] = [0, degree];
    for (let i = 0; i + 1 < variables.length; i++)
      place += countMonomials(variables.length - i - 1, (rest -= index[variables[i]]) - 1);
    return place;
  }

  /** g^β starts at degree |β| or later, so making the powers with |β| = d completes the list for degree d. */
  private listThrough(degree: number): void {
    for (let d = this.parts[0].counts.length; d <= degree; d++) {
      for (const beta of monomialsOf(this.shape, d)) {
        const j = beta.findIndex((exponent) => exponent > 0);
        const lower = this.terms.get(moved(beta, j, -1).join());
        const term = lower === undefined ? this.steps[j] : product(this.steps[j], lower);
        this.terms.set(beta.join(), term);
        const start = beta.reduce((sum, exponent, i) => (exponent > 0 ? sum + exponent * this.weights[i] : sum), 0);
        if (start < Infinity) (this.coming[start] ??= []).push({ beta, term });
      }
      for (const power of this.coming[d] ?? []) this.parts[degreeOf(power.beta) === 1 ? 0 : 1].powers.push(power);
      for (const { powers, counts } of this.parts) counts.push(powers.length);
    }
  }

  private rowsOf({ powers, counts, rows }: Columns<A, N>, degree: number): A[][] {
    if (rows[degree] !== undefined) return rows[degree];
    const indices = monomialsOf(this.reach, degree);
    const table = indices.map(() => new Array<A>(counts[degree]));
    // One power at a time, which reads its coefficients in the order they are stored.
    for (let j = 0; j < counts[degree]; j++) {
      const at = this.engine.through(powers[j].term, degree);
      for (let i = 0; i < indices.length; i++) table[i][j] = at(indices[i]);
    }
    return (rows[degree] = table);
  }
}
