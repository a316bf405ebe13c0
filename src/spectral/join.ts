/**
 * Joining the pieces: the linear system for the state s = (y, y′, …, y⁽ʳ⁻¹⁾) at every break point.
 *
 * Each piece relates the states at its two ends by r equations. Two neighbours merge into one link by eliminating the
 * state that they share, with pivoting, and so on up a balanced tree. Marching from one end would instead lose as many
 * digits as the fastest solution gains, and would wrap enclosures once for each piece rather than once for each level.
 *
 * All of it is Gaussian elimination on enclosures. If no pivot contains 0, every member system is nonsingular, so the
 * problem has exactly one solution, and its states lie in the result.
 */
import type { Enclosing } from "../number/enclosing.js";

/** A linear form in (state at the left end, state at the right end, constants). The first constant is 1. */
export type Row<A> = readonly A[];

/** r rows of the state's components, each a linear form in the constants. */
export type State<A> = readonly Row<A>[];

export interface Link<A> {
  /** r forms that vanish exactly when the two states belong to one solution. */
  readonly relations: readonly Row<A>[];
  /** This link's share of each condition. Summed over all the pieces, each vanishes. */
  readonly conditions: readonly Row<A>[];
}

/**
 * Clears the first `count` columns, with pivots taken from `rows`. Returns the pivot rows, and the other rows and the
 * `passengers` without those columns; or undefined if every candidate for some pivot may be zero.
 */
const eliminate = <A>(
  K: Enclosing<A>,
  count: number,
  rows: readonly Row<A>[],
  passengers: readonly Row<A>[],
): { pivots: Row<A>[]; rest: Row<A>[] } | undefined => {
  const pivots: Row<A>[] = [];
  let rest = [...rows, ...passengers];
  for (let k = 0; k < count; k++) {
    const sizes = rest.slice(0, rows.length - k).map((row): number => K.log2Size(K.mignitude(row[k])));
    const [pivot] = rest.splice(sizes.indexOf(Math.max(...sizes)), 1);
    if (K.containsZero(pivot[k])) return undefined;
    pivots.push(pivot);
    rest = rest.map((row): Row<A> => {
      const factor = K.div(row[k], pivot[k]);
      return row.map((x, j): A => (j <= k ? K.zero : K.sub(x, K.mul(factor, pivot[j]))));
    });
  }
  return { pivots, rest: rest.map((row): Row<A> => row.slice(count)) };
};

/** The unknowns that `pivots` eliminated, given the `known` ones that follow them in each row. */
const substitute = <A>(K: Enclosing<A>, pivots: readonly Row<A>[], known: State<A>): State<A> => {
  const values = [...known];
  const first = pivots.length + known.length;
  for (let k = pivots.length - 1; k >= 0; k--) {
    const row = pivots[k];
    const weights = row.slice(k + 1, first);
    const solved = row.slice(first).map((constant, c): A => {
      const column = values.map((value): A => value[c]);
      return K.neg(K.div(K.add(constant, K.dot(weights, column)), row[k]));
    });
    values.unshift(solved);
  }
  return values.slice(0, pivots.length);
};

interface Merged<A> extends Link<A> {
  /** The states strictly between the ends, from those at the ends. */
  readonly inside: (left: State<A>, right: State<A>) => State<A>[];
}

const merge = <A>(K: Enclosing<A>, links: readonly Link<A>[]): Merged<A> | undefined => {
  if (links.length === 1) return { ...links[0], inside: (): State<A>[] => [] };
  const half = links.length >> 1;
  const [a, b] = [merge(K, links.slice(0, half)), merge(K, links.slice(half))];
  if (a === undefined || b === undefined) return undefined;
  const r = a.relations.length;
  const none = new Array<A>(r).fill(K.zero);
  // Both are rewritten in (shared state, left end, right end, constants).
  const ofLeft = (row: Row<A>): Row<A> => [...row.slice(r, 2 * r), ...row.slice(0, r), ...none, ...row.slice(2 * r)];
  const ofRight = (row: Row<A>): Row<A> => [...row.slice(0, r), ...none, ...row.slice(r)];
  const conditions = a.conditions.map((row, i): Row<A> => {
    const other = ofRight(b.conditions[i]);
    return ofLeft(row).map((x, j): A => K.add(x, other[j]));
  });
  const reduced = eliminate(K, r, [...a.relations.map(ofLeft), ...b.relations.map(ofRight)], conditions);
  return (
    reduced && {
      relations: reduced.rest.slice(0, r),
      conditions: reduced.rest.slice(r),
      inside: (left, right): State<A>[] => {
        const shared = substitute(K, reduced.pivots, [...left, ...right]);
        return [...a.inside(left, shared), shared, ...b.inside(shared, right)];
      },
    }
  );
};

/** The state at the left end of each piece, or undefined if the system may be singular. */
export const join = <A>(K: Enclosing<A>, pieces: readonly Link<A>[]): State<A>[] | undefined => {
  const whole = merge(K, pieces);
  const r = pieces[0].relations.length;
  const reduced = whole && eliminate(K, 2 * r, [...whole.conditions, ...whole.relations], []);
  if (whole === undefined || reduced === undefined) return undefined;
  const ends = substitute(K, reduced.pivots, []);
  const [left, right] = [ends.slice(0, r), ends.slice(r)];
  return [left, ...whole.inside(left, right)];
};
