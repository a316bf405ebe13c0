/** A box as the proofs see it, from the centre, and what each of them proves on it. */
import { CotensorError, hasCode } from "../common/error.js";
import type { MultiIndex } from "../cotensor/monomial.js";
import { type Enclosing, larger } from "../number/enclosing.js";

export interface Region<A> {
  /** Each encloses x − centre for every x of its side. */
  readonly offsets: readonly A[];
  /** Positive points at or above the sizes of the offsets. */
  readonly radii: readonly A[];
}

/** What separates a function from its exact Taylor polynomial of some order. */
export interface Remainder<A> {
  /** Its upper end bounds the size of the remainder in the whole region. */
  readonly bound: A;
  /** Whether no term past the order was seen to differ from 0, so that precision has nothing to aim at. */
  readonly isNegligible?: boolean;
  /** Roughly log₂ of the part of the bound that is the width of coefficients, which precision would remove. */
  readonly width?: number;
  /** Encloses the remainder at offsets in the region. */
  readonly at: (offsets: readonly A[]) => A;
}

export const boundOf = <A>({ bound }: Remainder<A>): A => bound;

/**
 * A way to prove the remainder of each function at an order. It throws `uncertified` if it cannot. With a `goal`, it
 * works only until it knows whether the bounds are within that.
 */
export type Method<A> = (order: number, goal?: A) => Remainder<A>[];

/** A proof that failed on this box and may succeed on a smaller one. Its message is a clause, which `certify` completes. */
export class UnprovedOnBox extends CotensorError {}

export const uncertified = (clause: string): CotensorError => new UnprovedOnBox("uncertified", clause);

/** No smaller box would help, so the message is whole and says what to do. */
export const unprovable = (message: string): CotensorError => new CotensorError("uncertified", message);

/** The result, or the reason why there is no proof. */
export const tryProof = <T>(proof: () => T): T | CotensorError => {
  try {
    return proof();
  } catch (error) {
    if (hasCode(error, "uncertified")) return error;
    throw error;
  }
};

export const regionOf = <A>(K: Enclosing<A>, offsets: readonly A[]): Region<A> => ({
  offsets,
  radii: offsets.map((x) => (K.isKnownZero(x) ? K.scale2(K.one, -20) : K.magnitude(x))),
});

/** x^α */
export const powerProduct = <A>(K: Enclosing<A>, x: readonly A[], alpha: MultiIndex): A =>
  alpha.reduce((product, n, k) => (n === 0 ? product : K.mul(product, K.powInteger(x[k], n))), K.one);

export const total = <A>(K: Enclosing<A>, values: readonly A[]): A => values.reduce((a, b) => K.add(a, b), K.zero);

/** A point at or above the size of every value. */
export const largest = <A>(K: Enclosing<A>, values: readonly A[]): A =>
  values.reduce((a, b) => larger(K, a, b), K.zero);

/** Each xₖ/rₖ. */
export const ratios = <A>(K: Enclosing<A>, x: readonly A[], r: readonly A[]): A[] => x.map((a, k) => K.div(a, r[k]));

/** α ↦ Π f(k, αₖ), where f(k, n) = f(k, n − 1)·step(k, n) is tabulated as it is needed. */
export const tabulatedProduct = <A>(K: Enclosing<A>, step: (k: number, n: number) => A): ((alpha: MultiIndex) => A) => {
  const tables: A[][] = [];
  return (alpha) =>
    alpha.reduce((product, n, k) => {
      const table = (tables[k] ??= [K.one]);
      while (table.length <= n) table.push(K.mul(table[table.length - 1], step(k, table.length)));
      return k === 0 ? table[n] : K.mul(product, table[n]);
    }, K.one);
};
