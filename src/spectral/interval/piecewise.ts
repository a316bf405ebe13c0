/**
 * The solution on every piece. Each piece has r solutions of the homogeneous equation and one of the full equation,
 * which start from unit and from zero states; the conditions say how much of each (§6.2 of Bréhard, Brisebarre and
 * Joldeș). A state holds derivatives in the variable of the whole domain, so the j-th is 2^(j·depth) times a piece's own.
 */
import { type Span, centerOf, radiusOf } from "../../box/span.js";
import type { Tick } from "../../common/budget.js";
import { evaluateConstant } from "../../graph/evaluate.js";
import { type Enclosing, log2Largest } from "../../number/enclosing.js";
import * as C from "../../polynomial/chebyshev.js";
import { valueAt } from "../../polynomial/chebyshev/values.js";
import { type Uniform, chopped, combination, rounded } from "../../polynomial/remainder.js";
import { largestValue } from "../largest-value.js";
import { ofPolynomial } from "../piece/coefficient.js";
import { solveLocal } from "../piece/local.js";
import type { Setting } from "../setting.js";
import { type State, join } from "./join.js";
import type { Piece } from "./pieces.js";

/** A function on one piece, in that piece's variable. */
export interface Part<A> {
  readonly ends: Span;
  readonly model: Uniform<A>;
}

/** For each of the r + 1 solutions on a piece, its r + 1 derivatives in the piece's variable. */
type Solutions<A> = readonly (readonly Uniform<A>[])[];

const basisOn = <A>(K: Enclosing<A>, { equation, rightSide, depth }: Piece<A>, r: number, tick: Tick): Solutions<A> =>
  Array.from({ length: r + 1 }, (_, k) => {
    const initial = Array.from({ length: r }, (_, j) => (j === k ? K.scale2(K.one, -j * depth) : K.zero));
    return solveLocal(K, equation, initial, k === r ? rightSide : ofPolynomial(K, [K.zero]), tick);
  });

/**
 * Each condition Σ weight·y⁽ʲ⁾(point) as a form in (state at a piece's left end, 1), for each piece. A point belongs to
 * the first piece that may hold it. If its enclosure reaches into later pieces, the value there is added as the sum of
 * the changes across them: with pₖ the point clamped to piece k, y(p) = y(p₀) + Σ_{k>0} (y(pₖ) − y(left end of k)).
 */
const sharesOf = <A>(
  K: Enclosing<A>,
  { problem }: Setting,
  pieces: readonly Piece<A>[],
  bases: Solutions<A>[],
): A[][][] => {
  const shares = bases.map((basis) => problem.conditions.map(() => basis.map(() => K.zero)));
  const [left, unit] = [K.neg(K.one), K.hull(K.neg(K.one), K.one)];
  problem.conditions.forEach(({ terms }, i) => {
    for (const { weight, order, point } of terms) {
      const [w, p] = [evaluateConstant(K, weight), evaluateConstant(K, point)];
      let isFirst = true;
      for (const [k, { ends }] of pieces.entries()) {
        const h = K.constant(radiusOf(ends));
        const tau = K.div(K.sub(p, K.constant(centerOf(ends))), h);
        const isPast = K.isKnownLess(K.one, tau);
        if (isPast && isFirst) continue;
        const inside = K.intersect(tau, unit) ?? (isPast ? K.one : left);
        const factor = K.div(w, K.powInteger(h, order));
        shares[k][i] = shares[k][i].map((sum, m) => {
          const f = bases[k][m][order];
          const value = isFirst ? valueAt(K, f, inside) : K.sub(valueAt(K, f, inside), valueAt(K, f, left));
          return K.add(sum, K.mul(factor, value));
        });
        isFirst = false;
        if (K.isKnownAtMost(tau, K.one)) break;
      }
    }
  });
  return shares;
};

/**
 * The parts of y⁽ʲ⁾ for each j up to r, or undefined if the conditions may not fix one solution.
 *
 * The solution is linear in the values of the conditions. So an uncertain value is carried as a constant of its own, and
 * is multiplied in last, which costs its true effect and no more.
 */
export const solvePieces = <A>(
  K: Enclosing<A>,
  setting: Setting,
  pieces: readonly Piece<A>[],
  tick: Tick,
): ((j: number) => Part<A>[]) | undefined => {
  const { order: r, conditions } = setting.problem;
  const bases = pieces.map((piece, k) => basisOn(K, piece, r, () => tick(k / pieces.length)));
  const shares = sharesOf(K, setting, pieces, bases);
  const values = conditions.map(({ value }) => evaluateConstant(K, value));
  const uncertain = values.flatMap((v, i) => (K.log2Size(K.radius(v)) > K.log2Size(v) - K.bits + 8 ? [i] : []));
  const constants = [K.one, ...uncertain.map((i) => values[i])];

  const links = pieces.map(({ depth }, k) => {
    const zeros = (n: number): A[] => new Array<A>(n).fill(K.zero);
    const relations = conditions.map((_, j) => {
      const ends = bases[k].map((f) => K.widen(C.atEnd(K, f[j].coefficients, 1), f[j].remainder));
      const right = zeros(r).with(j, K.neg(K.scale2(K.one, -j * depth)));
      return [...ends.slice(0, r), ...right, ends[r], ...zeros(uncertain.length)];
    });
    // The first piece also carries the values of the conditions.
    const forms = shares[k].map((share, i) => [
      ...share.slice(0, r),
      ...zeros(r),
      k === 0 && !uncertain.includes(i) ? K.sub(share[r], values[i]) : share[r],
      ...uncertain.map((u) => (k === 0 && u === i ? K.neg(K.one) : K.zero)),
    ]);
    return { relations, conditions: forms };
  });
  const states = join(K, links);
  if (states === undefined) return undefined;

  const combine = (weights: readonly A[], fs: readonly Uniform<A>[]): Uniform<A> =>
    rounded(K, combination(K, weights, fs));
  const partOf = ({ ends }: Piece<A>, basis: Solutions<A>, state: State<A>, j: number): Part<A> => {
    const fs = basis.map((f) => f[j]);
    const responses = constants.map((_, c) => combine([...state.map((row) => row[c]), c === 0 ? K.one : K.zero], fs));
    const spread = responses.slice(1).map((f) => largestValue(K, f));
    const central = combine(constants.map(K.midpoint), responses);
    const remainder = K.add(central.remainder, K.dot(constants.slice(1).map(K.radius), spread));
    const model = combine([K.powInteger(K.constant(radiusOf(ends)), -j)], [{ ...central, remainder }]);
    return { ends, model: chopped(K, model, log2Largest(K, model.coefficients) - K.bits - 2) };
  };
  return (j) => pieces.map((piece, k) => partOf(piece, bases[k], states[k], j));
};
