/** The two-level scheme as a tool: the values of a function on a long grid, modulo 1, by additions alone. */
import { optionOf } from "../../common/aliases.js";
import { printRounded } from "../../number/fraction/decimal.js";
import { upperBound } from "../../number/fraction/directed.js";
import { Printed } from "../../common/printing.js";
import { type Control, type Tick, startBudget } from "../../common/budget.js";
import { CotensorError, type Result, attempt } from "../../common/error.js";
import { checkInteger, checkLimit, withDefaults } from "../../common/limits.js";
import type { FunctionInput } from "../../formula/formula.js";
import type { GenericFunction } from "../../number/algebra.js";
import { fromDyadic } from "../../number/fraction/binary64.js";
import { type Constant, readExact } from "../../number/constant.js";
import type { Enclosing } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import type { Fraction } from "../../number/fraction.js";
import { needsPrecision, withRisingPrecision } from "../../number/precision.js";
import type { Rational } from "../../number/rational.js";
import { jetOf } from "../../series/jet.js";
import { DifferenceTable, PER_WORD, type TableLayout, layoutFor } from "./difference-table.js";
import { exponentOf } from "../dyadic.js";
import { type Grid, type LevelOne, expandOnGrid, levelOne } from "./level-one.js";
import { type LevelTwo, levelTwo, truncationError } from "./level-two.js";
import { readUnivariate } from "../univariate.js";

export interface TwoLevelOptions extends Control {
  /** The scheme gives g(m) = 2^scale·f(from + m·step) for 0 ≤ m < count. `from` and `step` are exact numbers. */
  readonly from: Constant;
  readonly step: Constant;
  readonly count: number;
  readonly scale?: number;
  /** The most that a value may differ from g(m), modulo 1. */
  readonly tolerance: Constant;
  /** The degree d on the whole grid. By default, the least that meets the tolerance. */
  readonly order?: number;
  /** The same as `order`. */
  readonly degree?: number;
  /** The degree δ of the pieces, 2 by default. */
  readonly pieceDegree?: number;
  /** By default, the largest power of two that meets the tolerance. */
  readonly pieceLength?: number;
}

/** Proved bounds on each source of error. Each is at most a quarter of the tolerance. */
export interface TwoLevelErrors {
  /** Between g and the polynomial. */
  readonly approximation: Rational;
  /** From cutting each piece to its degree. */
  readonly truncation: Rational;
  /** From the tables that advance the coefficients of the pieces. */
  readonly coefficients: Rational;
  /** From the additions within a piece. */
  readonly values: Rational;
  /** Their sum: the most that a value differs from g(m), modulo 1. */
  readonly total: Rational;
}

const MOST_DEGREE = 40;
/** The most points: a table reads up to `MOST_DEGREE` pieces ahead, and its indices must stay exact. */
const MOST_POINTS = 0x800000000000;

export class TwoLevel extends Printed {
  /** The aⱼ of the polynomial Σ aⱼ·C(m, j). */
  readonly polynomial: readonly Rational[];
  readonly count: number;
  readonly pieceLength: number;
  readonly errors: TwoLevelErrors;
  /** The 52-bit words of each entry: in the table of each coefficient, and in the table of a piece's values. */
  readonly words: { readonly coefficients: readonly (readonly number[])[]; readonly values: readonly number[] };
  private readonly second: LevelTwo;
  private readonly layout: TableLayout;

  /** @internal */
  constructor(P: LevelOne, degree: number, length: number, share: Fraction) {
    super();
    this.polynomial = P.a.map((a) => fromDyadic(a, -P.bits));
    this.count = P.count;
    this.pieceLength = length;
    this.second = levelTwo(P, degree, length, share);
    this.layout = layoutFor(degree, length, share);
    const parts = {
      approximation: upperBound(P.error),
      truncation: upperBound(truncationError(P, degree, length)),
      coefficients: upperBound(this.second.error),
      values: upperBound(this.layout.error),
    };
    this.errors = { ...parts, total: upperBound(Object.values(parts).reduce(Q.add)) };
    this.words = { coefficients: this.second.layouts.map(({ words }) => words), values: this.layout.words };
  }

  toString(): string {
    const error = printRounded(this.errors.total, 3, "up");
    return `A polynomial of degree ${this.polynomial.length - 1} for ${this.count} values, in pieces of ${this.pieceLength}. The error is proved to be at most ${error}, modulo 1.`;
  }

  /** The tables of the coefficients at each piece in turn, with the piece's first index and the one past its last. */
  private *walk(): Generator<[DifferenceTable[], number, number]> {
    const tables = this.second.tables();
    for (let m = 0; m < this.count; m += this.pieceLength) {
      yield [tables, m, Math.min(m + this.pieceLength, this.count)];
      for (const table of tables) table.advance();
    }
  }

  private tableOfValues(coefficients: readonly DifferenceTable[]): DifferenceTable {
    const bits = Math.max(...coefficients.map((table) => table.bits));
    const q = coefficients.map((table) => table.value() << BigInt(bits - table.bits));
    return new DifferenceTable(q, bits, this.layout);
  }

  /** The coefficients of each piece in the binomial basis, in [0, 1). Piece k starts at m = k·pieceLength. */
  *pieces(): Generator<Rational[]> {
    for (const [tables] of this.walk()) yield tables.map((table) => fromDyadic(table.value(), -table.bits));
  }

  /** The values for m = 0, 1, …, in [0, 1). */
  *values(): Generator<Rational> {
    for (const [tables, first, end] of this.walk())
      for (let m = first, q = this.tableOfValues(tables); m < end; m++, q.advance())
        yield fromDyadic(q.value(), -q.bits);
  }

  /** The same values, far faster: each is cut to 52 bits, which lowers it by less than 2⁻⁵². */
  scan(visit: (value: number, m: number) => void): void {
    for (const [tables, first, end] of this.walk())
      for (let m = first, q = this.tableOfValues(tables); m < end; m++, q.advance()) visit(q.cells[0] * PER_WORD, m);
  }
}

const approximate = (
  f: GenericFunction,
  grid: Grid,
  share: Fraction,
  options: TwoLevelOptions,
  tick: Tick,
): LevelOne => {
  const { scale = 0, degree, limits } = options;
  const accuracy = 2 - exponentOf(share);
  const start = 64 + Math.max(accuracy + scale, 0);
  checkLimit(withDefaults(limits), "precision", start, "the precision that this tolerance and scale need");
  return withRisingPrecision({ start, limits }, <A>(K: Enclosing<A>) => {
    tick();
    const tolerance = K.scale2(K.constant(share), -1 - scale);
    const expansion = expandOnGrid(K, jetOf(K, f), grid, tolerance, [degree ?? 0, degree ?? MOST_DEGREE]);
    if (expansion === undefined)
      throw new CotensorError(
        "uncertified",
        `degree ${degree ?? MOST_DEGREE} does not reach the tolerance on this grid. Shorten the grid, or raise the ${degree === undefined ? "tolerance" : "degree"}.`,
      );
    const P = levelOne(K, expansion, grid.count, scale, accuracy);
    return Q.compare(P.error, share) <= 0 ? P : needsPrecision("rounding in the coefficients exceeds the tolerance");
  });
};

const readPositive = (c: Constant, what: string, options: Control): Fraction => {
  const value = readExact(c, withDefaults(options.limits));
  if (Q.sign(value) <= 0) throw new CotensorError("usage", `${what} must be above 0, not ${String(c)}.`);
  return value;
};

/** A certified polynomial for f on a grid, cut into pieces of low degree whose values come from additions alone. */
export const twoLevel = (f: FunctionInput, given: TwoLevelOptions): Result<TwoLevel> =>
  attempt(() => {
    const options = { ...given, degree: optionOf(given, "order") };
    const { count, scale = 0, degree = 0, pieceDegree = 2, pieceLength } = options;
    checkInteger(count, "the count", 1, MOST_POINTS);
    checkInteger(scale, "the scale", -1_000_000, 1_000_000);
    checkInteger(degree, "the degree", 0, MOST_DEGREE);
    checkInteger(pieceDegree, "the degree of the pieces", 0, MOST_DEGREE);
    checkInteger(pieceLength ?? 1, "the length of the pieces", 1, MOST_POINTS);
    const start = readExact(options.from, withDefaults(options.limits));
    const grid = { start, step: readPositive(options.step, "the step", options), count };
    const share = Q.mul(readPositive(options.tolerance, "the tolerance", options), fromDyadic(1n, -2));
    const P = approximate(readUnivariate(f, options.limits).f, grid, share, options, startBudget(options, "twoLevel"));
    const fits = (length: number): boolean => Q.compare(truncationError(P, pieceDegree, length), share) <= 0;
    let longest = 1;
    while (longest < count && fits(2 * longest)) longest *= 2;
    if (pieceLength !== undefined && !fits(pieceLength))
      throw new CotensorError(
        "uncertified",
        `pieces of degree ${pieceDegree} and length ${pieceLength} miss the tolerance. Raise their degree, or take the length ${longest}.`,
      );
    return new TwoLevel(P, pieceDegree, pieceLength ?? longest, share);
  });
