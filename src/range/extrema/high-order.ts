/**
 * Taylor forms of high order, for boxes on which the enclosure of the second derivatives is far too wide: an expanded
 * polynomial of high degree, or a function whose terms cancel.
 */
import { ifDefined } from "../../common/error.js";
import type { Limits } from "../../common/limits.js";
import { once } from "../../common/once.js";
import type { Expression } from "../../graph/expression.js";
import type { Graph } from "../../graph/graph.js";
import type { Enclosing } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import { space } from "../../series/space.js";
import { Curve } from "../forms/curve.js";
import { FormTree, cellOf } from "../forms/form-tree.js";
import { formOf } from "../forms/forms.js";
import { unscaled } from "../forms/scaled.js";

/** Contains f on a box on which it is analytic, or is undefined. */
export type HighOrderForm<A> = (box: readonly A[]) => A | undefined;

/** About how many coefficients a form in several variables may have. */
const MOST_COEFFICIENTS = 250;

const inOneVariable = <A>(K: Enclosing<A>, curve: Curve, limits: Limits): HighOrderForm<A> => {
  const level = curve.degree < Infinity ? undefined : Math.min(Math.ceil(K.bits / 8), 60);
  const form = formOf(K, { form: "taylor4", level }, curve.degree, limits);
  const coefficients = curve.in(K).coefficients(K);
  return ([x]) => {
    const [lo, hi] = K.bounds(x);
    const bounds = new FormTree(K, form, coefficients, Q.sub(hi, lo)).enclose(cellOf({ x: lo }, { x: hi }, 0));
    return bounds && unscaled(K, bounds.value);
  };
};

/** Taylor's theorem: the terms below the order are taken at the centre, and those of the order anywhere in the box. */
const inSeveral = <A>(K: Enclosing<A>, graph: Graph, f: Expression, n: number): HighOrderForm<A> => {
  let order = 3;
  for (let count = ((n + 1) * (n + 2) * (n + 3)) / 6; order <= f.degree && order < 4 + K.bits / 5; order++)
    if ((count *= (n + order + 1) / (order + 1)) > MOST_COEFFICIENTS) break;
  const names = Array.from({ length: n }, (_, i) => `x${i}`);
  const S = space(K, names);
  return (box) => {
    const centre = box.map(K.midpoint);
    const offsets = box.map((x, i) => K.sub(x, centre[i]));
    const sum = (at: readonly A[], lowest: number, highest: number): A =>
      graph
        .functionOf(f)(S.algebra, ...names.map((name, i) => S.variables[name].add(at[i])))
        .truncate(highest)
        .terms()
        .filter(({ index }) => index.reduce((degree, k) => degree + k) >= lowest)
        .map(({ index, value }) => index.reduce((term, k, i) => K.mul(term, K.powInteger(offsets[i], k)), value))
        .reduce((total, term) => K.add(total, term), K.zero);
    return K.add(sum(centre, 0, order - 1), order > f.degree ? K.zero : sum(box, order, order));
  };
};

export const highOrderForm = <A>(
  K: Enclosing<A>,
  { graph, limits }: { readonly graph: Graph; readonly limits: Limits },
  f: Expression,
  n: number,
): HighOrderForm<A> => {
  const form = once(() => (n === 1 ? inOneVariable(K, new Curve(graph, f), limits) : inSeveral(K, graph, f, n)));
  return (box) => ifDefined(() => form()(box));
};
