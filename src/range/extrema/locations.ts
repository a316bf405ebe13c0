/** A few boxes that cover many. */
import { exactValue } from "../../graph/expression.js";
import type { Enclosing } from "../../number/enclosing.js";
import { Enclosure } from "../../number/enclosure.js";
import * as Q from "../../number/fraction.js";
import { Fraction } from "../../number/fraction.js";
import { type End, hullOf } from "../box-values.js";
import type { Box } from "./pieces.js";
import type { Axis } from "../problem.js";

/** A box: the range of each variable. */
export type Region = Readonly<Record<string, Enclosure>>;

/** More separate boxes than this are given as their hull. */
export const MOST_REGIONS = 64;

/** Boxes that touch are replaced by their hull. */
export const regionsOf = <A>(K: Enclosing<A>, axes: readonly Axis[], boxes: readonly Box<A>[]): Region[] => {
  const meet = (a: Box<A>, b: Box<A>): boolean =>
    a.every((span, i) => K.intersect(hullOf(K, span), hullOf(K, b[i])) !== undefined);
  // Two ends whose order this precision cannot tell are replaced by their hull.
  const outer = (a: End<A>, b: End<A>, isLower: boolean): End<A> => {
    if (a === b || K.isKnownAtMost(a.value, b.value)) return isLower ? a : b;
    return K.isKnownAtMost(b.value, a.value) ? (isLower ? b : a) : { value: K.hull(a.value, b.value) };
  };
  const join = (a: Box<A>, b: Box<A>): Box<A> =>
    a.map(({ lo, hi }, i) => ({ lo: outer(lo, b[i].lo, true), hi: outer(hi, b[i].hi, false) }));
  let groups: Box<A>[] = [];
  for (const box of boxes) {
    let grown = box;
    for (let k; (k = groups.findIndex((group) => meet(group, grown))) >= 0;)
      grown = join(grown, groups.splice(k, 1)[0]);
    groups.push(grown);
    if (groups.length > 16 * MOST_REGIONS) groups = [groups.reduce(join)];
  }
  if (groups.length > MOST_REGIONS) groups = [groups.reduce(join)];
  const ends = ({ value, exact }: End<A>): readonly Fraction[] => {
    const known = exact instanceof Fraction ? exact : exact && exactValue(exact);
    return known ? [known, known] : K.bounds(value);
  };
  const sides = groups.map((group) => group.map(({ lo, hi }) => new Enclosure(ends(lo)[0], ends(hi)[1])));
  sides.sort((a, b) => a.reduce((order, { lo }, i) => order || Q.compare(lo, b[i].lo), 0));
  return sides.map((group) => Object.fromEntries(group.map((side, i) => [axes[i].name, side])));
};
