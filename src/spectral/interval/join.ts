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
import { meet } from "../../model/arithmetic.js";
import { type Enclosing, log2Largest } from "../../number/enclosing.js";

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
    const sizes = rest.slice(0, rows.length - k).map((row) => K.log2Size(K.mignitude(row[k])));
    const [pivot] = rest.splice(sizes.indexOf(Math.max(...sizes)), 1);
    if (K.containsZero(pivot[k])) return undefined;
    pivots.push(pivot);
    rest = rest.map((row) => {
      const factor = K.div(row[k], pivot[k]);
      return row.map((x, j) => (j <= k ? K.zero : K.sub(x, K.mul(factor, pivot[j]))));
    });
  }
  return { pivots, rest: rest.map((row) => row.slice(count)) };
};

/** The unknowns that `pivots` eliminated, given the `known` ones that follow them in each row. */
const substitute = <A>(K: Enclosing<A>, pivots: readonly Row<A>[], known: State<A>): State<A> => {
  const values = [...known];
  const first = pivots.length + known.length;
  for (let k = pivots.length - 1; k >= 0; k--) {
    const row = pivots[k];
    const weights = row.slice(k + 1, first);
    const solved = row.slice(first).map((constant, c) => {
      const column = values.map((value) => value[c]);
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
  if (links.length === 1) return { ...links[0], inside: () => [] };
  const half = links.length >> 1;
  const [a, b] = [merge(K, links.slice(0, half)), merge(K, links.slice(half))];
  if (a === undefined || b === undefined) return undefined;
  const r = a.relations.length;
  const none = new Array<A>(r).fill(K.zero);
  // Both are rewritten in (shared state, left end, right end, constants).
  const ofLeft = (row: Row<A>): Row<A> => [...row.slice(r, 2 * r), ...row.slice(0, r), ...none, ...row.slice(2 * r)];
  const ofRight = (row: Row<A>): Row<A> => [...row.slice(0, r), ...none, ...row.slice(r)];
  const conditions = a.conditions.map((row, i) => {
    const other = ofRight(b.conditions[i]);
    return ofLeft(row).map((x, j) => K.add(x, other[j]));
  });
  const reduced = eliminate(K, r, [...a.relations.map(ofLeft), ...b.relations.map(ofRight)], conditions);
  return (
    reduced && {
      relations: reduced.rest.slice(0, r),
      conditions: reduced.rest.slice(r),
      inside: (left, right) => {
        const shared = substitute(K, reduced.pivots, [...left, ...right]);
        return [...a.inside(left, shared), shared, ...b.inside(shared, right)];
      },
    }
  );
};

/** The state at every break point, both ends included, or undefined if the system may be singular. */
const solve = <A>(K: Enclosing<A>, links: readonly Link<A>[]): State<A>[] | undefined => {
  const whole = merge(K, links);
  const r = links[0].relations.length;
  const reduced = whole && eliminate(K, 2 * r, [...whole.conditions, ...whole.relations], []);
  if (whole === undefined || reduced === undefined) return undefined;
  const ends = substitute(K, reduced.pivots, []);
  const [left, right] = [ends.slice(0, r), ends.slice(r)];
  const states = [left, ...whole.inside(left, right), right];
  return states.flat(2).every(K.isFinite) ? states : undefined;
};

/**
 * Tighter states, for wide data. For any guess s̃, a member system Ms + c = 0 has s = s̃ − M⁻¹(Ms̃ + c). Each equation gets
 * a constant of its own, so that `solve` encloses −M⁻¹. Wrapping then only touches that factor, and is of second order.
 */
const tighten = <A>(K: Enclosing<A>, links: readonly Link<A>[], states: State<A>[]): State<A>[] => {
  const r = links[0].relations.length;
  const withRows = (change: (row: Row<A>, equation: number, k: number) => Row<A>): Link<A>[] =>
    links.map(({ relations, conditions }, k) => ({
      relations: relations.map((row, i) => change(row, (k + 1) * r + i, k)),
      conditions: conditions.map((row, i) => change(row, i, k)),
    }));
  const zeros = new Array<A>((links.length + 1) * r).fill(K.zero);
  const guess = solve(
    K,
    withRows((row) => row.map(K.midpoint)),
  )?.map((s) => s.map((x) => x.map(K.midpoint)));
  const inverse = solve(
    K,
    withRows((row, e, k) => [...row.slice(0, 2 * r), ...(e < r && k > 0 ? zeros : zeros.with(e, K.one))]),
  );
  if (guess === undefined || inverse === undefined) return states;
  const residuals = states[0][0].map((_, c) => {
    const at = (row: Row<A>, k: number): A =>
      K.add(
        K.dot(
          row.slice(0, 2 * r),
          [...guess[k], ...guess[k + 1]].map((x) => x[c]),
        ),
        row[2 * r + c],
      );
    const ofConditions = links[0].conditions.map((_, i) =>
      links.map((link, k) => at(link.conditions[i], k)).reduce(K.add),
    );
    return [...ofConditions, ...links.flatMap(({ relations }, k) => relations.map((row) => at(row, k)))];
  });
  return states.map((state, k) =>
    state.map((row, j) => row.map((x, c) => meet(K, x, K.add(guess[k][j][c], K.dot(inverse[k][j], residuals[c]))))),
  );
};

/** `tighten` costs the square of the number of equations, so it stops here. */
const MOST_TIGHTENED = 256;

/** The state at every break point, or undefined if the system may be singular. */
export const join = <A>(K: Enclosing<A>, links: readonly Link<A>[]): State<A>[] | undefined => {
  const states = solve(K, links);
  const rows = links.flatMap(({ relations }) => relations);
  const isWide = (row: Row<A>): boolean => log2Largest(K, row.map(K.radius)) > log2Largest(K, row) - K.bits / 2;
  return states && rows.length <= MOST_TIGHTENED && rows.some(isWide) ? tighten(K, links, states) : states;
};
