/**
 * The second level. Piece k of P, of length T, is P(kT + m) = Σ aᵢ(k)·C(m, i), and Qₖ keeps the terms up to degree δ.
 * aᵢ(k) = ΔⁱP(kT) is a polynomial of degree d − i in k, so a difference table advances it from piece to piece.
 */
import { abs } from "../../number/fraction/bigint.js";
import { fromDyadic } from "../../number/fraction/binary64.js";
import * as Q from "../../number/fraction.js";
import { Fraction } from "../../number/fraction.js";
import { binomial, differences, valueAt } from "./binomial-basis.js";
import { DifferenceTable, type TableLayout, layoutFor } from "./difference-table.js";
import type { LevelOne } from "./level-one.js";

/** A bound on |ΔⁱP(n)|·2^bits for 0 ≤ n ≤ last, from ΔⁱP(n) = Σ_{j≥i} aⱼ·C(n, j − i). */
export const differenceBound = ({ a }: LevelOne, i: number, last: number): bigint => valueAt(a.slice(i).map(abs), last);

/** A bound on |P(kT + m) − Qₖ(m)| = |Σ_{i>δ} aᵢ(k)·C(m, i)| over every piece and every m < T. */
export const truncationError = (P: LevelOne, degree: number, length: number): Fraction => {
  const last = (Math.ceil(P.count / length) - 1) * length;
  let sum = 0n;
  for (let i = degree + 1; i < P.a.length; i++) sum += differenceBound(P, i, last) * binomial(length - 1, i);
  return fromDyadic(sum, -P.bits);
};

export interface LevelTwo {
  /** The number of pieces. The last may be cut short. */
  readonly pieces: number;
  readonly layouts: readonly TableLayout[];
  /** A bound, modulo 1, on how far the errors of the tables move any Qₖ(m). */
  readonly error: Fraction;
  /** Fresh tables of a₀(k), …, a_δ(k), at k = 0. */
  readonly tables: () => DifferenceTable[];
}

/**
 * An error Eᵢ in aᵢ(k) moves Qₖ(m) by at most Eᵢ·C(T − 1, i), and each i gets an equal share of `budget`. Since
 * C(m, i) is whole, it is enough to know aᵢ(k) modulo 1. The first entries bᵢⱼ = Δʲaᵢ(0) are exact until the table
 * truncates them.
 */
export const levelTwo = (P: LevelOne, degree: number, length: number, budget: Fraction): LevelTwo => {
  const pieces = Math.ceil(P.count / length);
  const entries: bigint[][] = [];
  const layouts: TableLayout[] = [];
  let error = Q.ZERO;
  for (let i = 0; i <= degree; i++) {
    const delta = i < P.a.length ? P.a.slice(i) : [0n];
    const weight = binomial(length - 1, i);
    const share = Q.div(budget, Fraction.of(BigInt(degree + 1) * (weight || 1n)));
    entries.push(differences(delta.map((_, k) => valueAt(delta, k * length))));
    layouts.push(layoutFor(delta.length - 1, pieces, share));
    error = Q.add(error, Q.mul(layouts[i].error, Fraction.of(weight)));
  }
  const tables = (): DifferenceTable[] => entries.map((b, i) => new DifferenceTable(b, P.bits, layouts[i]));
  return { pieces, layouts, error, tables };
};
