/**
 * Taylor forms of high order, for boxes on which the enclosure of the second derivatives is far too wide: an expanded
 * polynomial of high degree, or a function whose terms cancel.
 */
import type { BoxFunction } from "../../box/function.js";
import { ifDefined } from "../../common/error.js";
import { once } from "../../common/once.js";
import { degreeOf } from "../../cotensor/monomial.js";
import type { Enclosing } from "../../number/enclosing.js";
import { space } from "../../series/space.js";
import { Curve } from "../forms/curve.js";
import { encloseOnce } from "../forms/form-tree.js";
import { formOf } from "../forms/forms.js";

/** Contains f on a box on which it is analytic, or is undefined. */
export type HighOrderForm<A> = (box: readonly A[]) => A | undefined;

/** About how many coefficients a form in several variables may have. */
const MOST_COEFFICIENTS = 250;

const inOneVariable = <A>(K: Enclosing<A>, given: BoxFunction): HighOrderForm<A> => {
  const curve = new Curve(given);
  const level = curve.degree < Infinity ? undefined : Math.min(Math.ceil(K.bits / 8), 60);
  const form = formOf(K, { form: "taylor4", level }, curve.degree, given.limits);
  const coefficients = curve.in(K).coefficients(K);
  return ([x]) => encloseOnce(K, form, coefficients, K.bounds(x))?.value;
};

/** Taylor's theorem: the terms below the order are taken at the centre, and those of the order anywhere in the box. */
const inSeveral = <A>(K: Enclosing<A>, { f, names, expression: { degree } }: BoxFunction): HighOrderForm<A> => {
  const n = names.length;
  let order = 3;
  for (let count = ((n + 1) * (n + 2) * (n + 3)) / 6; order <= degree && order < 4 + K.bits / 5; order++)
    if ((count *= (n + order + 1) / (order + 1)) > MOST_COEFFICIENTS) break;
  const S = space<A, string[]>(K, [...names]);
  return (box) => {
    const centre = box.map(K.midpoint);
    const offsets = box.map((x, i) => K.sub(x, centre[i]));
    const sum = (at: readonly A[], lowest: number, highest: number): A =>
      f(S.algebra, ...names.map((name, i) => S.variables[name].add(at[i])))
        .truncate(highest)
        .terms()
        .filter(({ index }) => degreeOf(index) >= lowest)
        .map(({ index, value }) => index.reduce((term, k, i) => K.mul(term, K.powInteger(offsets[i], k)), value))
        .reduce((total, term) => K.add(total, term), K.zero);
    return K.add(sum(centre, 0, order - 1), order > degree ? K.zero : sum(box, order, order));
  };
};

export const highOrderForm = <A>(K: Enclosing<A>, given: BoxFunction): HighOrderForm<A> => {
  const form = once(() => (given.names.length === 1 ? inOneVariable(K, given) : inSeveral(K, given)));
  return (box) => ifDefined(() => form()(box));
};
