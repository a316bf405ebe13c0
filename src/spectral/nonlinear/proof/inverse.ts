/**
 * A bound on the inverse of the linearised problem L: on each cell ℓ·e′ = Ae + σ; between cells e jumps by given
 * amounts; and Σⱼ Bⱼ·e(pⱼ) has given values. By `cell.ts`, e = Φs + w on each cell, so the states s solve a linear
 * system, and each w enters its right side as an enclosure. If elimination on enclosures succeeds, L is invertible and
 * the states are enclosed.
 */
import { type Matrix, applied, identity, timesTransposed, transposed } from "../../../linear/matrix.js";
import { add } from "../../../linear/vector.js";
import { Interval as I, type Interval } from "../../../number/interval.js";
import * as C from "../../../polynomial/chebyshev.js";
import { valueAt } from "../../../polynomial/chebyshev/values.js";
import { type Link, type Supports, joinPlainly, negatedInverse, withConstants } from "../../interval/join.js";
import type { LinearCell } from "./cell.js";

/** The term Bⱼ·e(pⱼ) of the conditions. */
export interface PointTerm {
  readonly cell: number;
  readonly tau: Interval;
  readonly B: Matrix<Interval>;
}

/** Bounds on the sizes of the data of L. */
export interface LinearData {
  /** σ on each cell. */
  readonly cells: Matrix<Interval>;
  /** The jump after each cell. It is 0 where there is none. */
  readonly jumps?: readonly (readonly Interval[] | undefined)[];
  readonly conditions: readonly Interval[];
}

/** At least |eᵢ| on each cell, or undefined if L may be singular. */
export type InverseBound = (forcing: LinearData) => Matrix<Interval> | undefined;

/** The inverse of the system is enclosed once if that takes at most this many operations. */
const MOST_INVERTED = { quick: 2e6, thorough: 3e7 };

/**
 * From bounds on the right sides of the equations to bounds on the states. The explicit inverse is sharp. Without it, the
 * bounds pass through the elimination, which takes linear time and overestimates them by a power of the number of cells.
 */
const statesBound = (
  links: readonly Link<Interval>[],
  isThorough: boolean,
): ((sides: readonly Interval[]) => Matrix<Interval> | undefined) => {
  const supports = links[0].conditions.map((_, c): Supports[number] => {
    const hasShare = ({ conditions }: Link<Interval>): boolean => !conditions[c].every(I.isKnownZero);
    return [Math.max(0, links.findIndex(hasShare)), Math.max(0, links.findLastIndex(hasShare))];
  });
  if (links.length ** 2 * supports.length ** 3 > MOST_INVERTED[isThorough ? "thorough" : "quick"])
    return (sides) =>
      joinPlainly(
        I,
        withConstants(I, links, supports, (e) => [I.widen(I.zero, sides[e])]),
        supports,
      )?.map((state) => state.map(([s]) => I.magnitude(s)));
  const sizes = negatedInverse(I, links, supports)?.map((state) => state.map((row) => row.map(I.magnitude)));
  return (sides) => sizes?.map((state) => applied(I, state, sides));
};

/**
 * Pivots are chosen by size, so each relation is multiplied by a power of 2 that suits its state. The sizes that the
 * states take under a few powers of |Φ| are in about the right proportion. Any choice is sound.
 */
const unitsOf = ({ size }: LinearCell): number[] => {
  let grown = size.map(() => I.one);
  for (let k = 0; k < 3; k++) grown = applied(I, size, grown);
  return grown.map((x) => -Math.round(Math.max(-200, Math.min(200, Math.log2(x.hi / grown[0].hi) || 0))));
};

export const inverseBound = (
  cells: readonly LinearCell[],
  terms: readonly PointTerm[],
  isThorough: boolean,
): InverseBound => {
  const d = cells[0].flow.length;
  const [unit, zeros] = [identity(I, d), new Array<Interval>(d).fill(I.zero)];
  /** A form in the state at a cell's anchor and in that at its other end, in the order of `join`. */
  const inOrder = (
    { anchor }: LinearCell,
    ofAnchor: readonly Interval[],
    ofOther: readonly Interval[] = zeros,
  ): Interval[] => (anchor === 0 ? [...ofAnchor, ...ofOther] : [...ofOther, ...ofAnchor]);
  // A singular state at an anchor is not used, so one more condition sets it to 0.
  const unused = cells.flatMap(({ singular }, k) => singular.map((state) => ({ k, state })));
  const forms = cells.map((cell, k): Link<Interval> => {
    const across = cell.flow.map((row) =>
      row.map((f) => I.widen(C.atEnd(I, f.coefficients, cell.anchor === 0 ? 1 : -1), f.remainder)),
    );
    const shares = terms
      .filter((term) => term.cell === k)
      .map(({ tau, B }) =>
        timesTransposed(I, B, transposed(cell.flow.map((row) => row.map((f) => valueAt(I, f, tau))))),
      );
    const given = terms[0].B.map((_, c) => shares.reduce((sum, share) => add(I, sum, share[c]), zeros));
    return {
      relations: across.map((row, i) => inOrder(cell, row, unit[i].map(I.neg))),
      conditions: [...given, ...unused.map((u) => (u.k === k ? unit[u.state] : zeros))].map((row) =>
        inOrder(cell, row),
      ),
    };
  });
  const units = cells.map(unitsOf);
  const balanced = forms.map((link, k) => ({
    ...link,
    relations: link.relations.map((row, i) => row.map((x) => I.scale2(x, units[k][i]))),
  }));
  const statesFor = statesBound(balanced, isThorough);
  const sizes = terms.map(({ B }) => B.map((row) => row.map(I.magnitude)));

  return ({ cells: sigma, jumps, conditions }) => {
    const w = cells.map(({ gain }, k) => applied(I, gain, sigma[k]));
    const values = terms.reduce(
      (sum, { cell }, j) => add(I, sum, applied(I, sizes[j], w[cell])),
      add(I, zeros, conditions),
    );
    const sides = [
      ...values,
      ...w.flatMap((row, k) => add(I, row, jumps?.[k] ?? []).map((x, i) => I.scale2(x, units[k][i]))),
    ];
    const states = sides.every(I.isFinite) ? statesFor(sides) : undefined;
    const radii = states && cells.map(({ size, anchor }, k) => add(I, applied(I, size, states[k + anchor]), w[k]));
    return radii?.every((row) => row.every(I.isFinite)) ? radii.map((row) => row.map(I.upper)) : undefined;
  };
};
