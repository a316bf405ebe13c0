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
import { backSubstitute, eliminate, onEnclosures } from "../../linear/elimination.js";
import type { Matrix } from "../../linear/matrix.js";
import { add } from "../../linear/vector.js";
import { type Enclosing, log2Largest, meet } from "../../number/enclosing.js";

/** A linear form in (state at the left end, state at the right end, constants). The first constant is 1. */
export type Row<A> = readonly A[];

/** r rows of the state's components, each a linear form in the constants. */
export type State<A> = Matrix<A>;

export interface Link<A> {
  /** r forms that vanish exactly when the two states belong to one solution. */
  readonly relations: Matrix<A>;
  /** This link's share of each condition. Summed over all the pieces, each vanishes. */
  readonly conditions: Matrix<A>;
}

/**
 * For each condition, the first and the last link whose share of it may not be 0. Within merged links that hold both, the
 * condition is a whole equation and may be a pivot. An eigenfunction that decays toward both ends needs that, since
 * the states at the ends say next to nothing about it.
 */
export type Supports = readonly (readonly [first: number, last: number])[];

interface Merged<A> extends Link<A> {
  /** The states strictly between the ends, from those at the ends. */
  readonly inside: (left: State<A>, right: State<A>) => State<A>[];
}

const merge = <A>(
  K: Enclosing<A>,
  links: readonly Link<A>[],
  supports: Supports,
  start: number = 0,
): Merged<A> | undefined => {
  if (links.length === 1) return { ...links[0], inside: () => [] };
  const half = links.length >> 1;
  const [a, b] = [merge(K, links.slice(0, half), supports, start), merge(K, links.slice(half), supports, start + half)];
  if (a === undefined || b === undefined) return undefined;
  const r = a.relations.length;
  const none = new Array<A>(r).fill(K.zero);
  // Both are rewritten in (shared state, left end, right end, constants).
  const ofLeft = (row: Row<A>): A[] => [...row.slice(r, 2 * r), ...row.slice(0, r), ...none, ...row.slice(2 * r)];
  const ofRight = (row: Row<A>): A[] => [...row.slice(0, r), ...none, ...row.slice(r)];
  const conditions = a.conditions.map((row, i) => add(K, ofLeft(row), ofRight(b.conditions[i])));
  const whole = supports.flatMap(([first, last], i) => (first >= start && last < start + links.length ? [i] : []));
  const order = [...whole, ...[...conditions.keys()].filter((i) => !whole.includes(i))];
  const rows = [...a.relations.map(ofLeft), ...b.relations.map(ofRight), ...order.map((i) => conditions[i])];
  if (eliminate(onEnclosures(K), "echelon", rows, r, 2 * r + whole.length) < r) return undefined;
  // The whole equations that are left serve as the relations and as the whole conditions, in any order.
  const rest = rows.slice(r).map((row) => row.slice(r));
  return {
    relations: rest.slice(0, r),
    conditions: conditions.map((_, i) => rest[r + order.indexOf(i)]),
    inside: (left, right) => {
      const shared = backSubstitute(K, rows.slice(0, r), [...left, ...right]);
      return [...a.inside(left, shared), shared, ...b.inside(shared, right)];
    },
  };
};

/** The state at every break point, both ends included, or undefined if the system may be singular. */
export const joinPlainly = <A>(
  K: Enclosing<A>,
  links: readonly Link<A>[],
  supports: Supports,
): State<A>[] | undefined => {
  const whole = merge(K, links, supports);
  const r = links[0].relations.length;
  if (whole === undefined) return undefined;
  const rows = [...whole.conditions, ...whole.relations].map((row) => [...row]);
  if (eliminate(onEnclosures(K), "echelon", rows, 2 * r) < 2 * r) return undefined;
  const ends = backSubstitute(K, rows, []);
  const [left, right] = [ends.slice(0, r), ends.slice(r)];
  const states = [left, ...whole.inside(left, right), right];
  return states.flat(2).every(K.isFinite) ? states : undefined;
};

/**
 * The links with other rows. The equations are numbered: first the conditions, then the relations of each link in turn.
 */
const withRows = <A>(
  links: readonly Link<A>[],
  change: (row: Row<A>, equation: number, link: number) => Row<A>,
): Link<A>[] =>
  links.map(({ relations, conditions }, k) => ({
    relations: relations.map((row, i) => change(row, (k + 1) * relations.length + i, k)),
    conditions: conditions.map((row, i) => change(row, i, k)),
  }));

/** The links with these constants for each equation. Those of a condition go to the first link of its support. */
export const withConstants = <A>(
  K: Enclosing<A>,
  links: readonly Link<A>[],
  supports: Supports,
  constantsOf: (equation: number) => readonly A[],
): Link<A>[] => {
  const r = links[0].relations.length;
  const zeros = constantsOf(0).map(() => K.zero);
  return withRows(links, (row, e, k) => [
    ...row.slice(0, 2 * r),
    ...(e < r && k !== (supports[e]?.[0] ?? 0) ? zeros : constantsOf(e)),
  ]);
};

/**
 * Encloses −M⁻¹ for the system Ms + c = 0, by giving each equation a constant of its own. It costs the square of their
 * number. Its product with a wide c is wrapped only to the second order.
 */
export const negatedInverse = <A>(
  K: Enclosing<A>,
  links: readonly Link<A>[],
  supports: Supports,
): State<A>[] | undefined => {
  const zeros = new Array<A>((links.length + 1) * links[0].relations.length).fill(K.zero);
  return joinPlainly(
    K,
    withConstants(K, links, supports, (e) => zeros.with(e, K.one)),
    supports,
  );
};

/** Tighter states, for wide data. For any guess s̃, a member system has s = s̃ − M⁻¹(Ms̃ + c). */
const tighten = <A>(K: Enclosing<A>, links: readonly Link<A>[], states: State<A>[]): State<A>[] => {
  const r = links[0].relations.length;
  const central = withRows(links, (row) => row.map(K.midpoint));
  const guess = joinPlainly(K, central, [])?.map((s) => s.map((x) => x.map(K.midpoint)));
  const inverse = negatedInverse(K, links, []);
  if (guess === undefined || inverse === undefined) return states;
  const residuals = states[0][0].map((_, c) => {
    const ends = links.map((_, k) => [...guess[k], ...guess[k + 1]].map((x) => x[c]));
    const at = (rows: Matrix<A>, k: number): A[] =>
      rows.map((row) => K.add(K.dot(row.slice(0, 2 * r), ends[k]), row[2 * r + c]));
    const ofConditions = links.map(({ conditions }, k) => at(conditions, k)).reduce((p, q) => add(K, p, q));
    return [...ofConditions, ...links.flatMap(({ relations }, k) => at(relations, k))];
  });
  return states.map((state, k) =>
    state.map((row, j) => row.map((x, c) => meet(K, x, K.add(guess[k][j][c], K.dot(inverse[k][j], residuals[c]))))),
  );
};

/** `tighten` costs the square of the number of equations, so it stops here. */
const MOST_TIGHTENED = 256;

/** The state at every break point, or undefined if the system may be singular. */
export const join = <A>(K: Enclosing<A>, links: readonly Link<A>[]): State<A>[] | undefined => {
  const states = joinPlainly(K, links, []);
  const rows = links.flatMap(({ relations }) => relations);
  const isWide = (row: Row<A>): boolean => log2Largest(K, row.map(K.radius)) > log2Largest(K, row) - K.bits / 2;
  return states && rows.length <= MOST_TIGHTENED && rows.some(isWide) ? tighten(K, links, states) : states;
};
