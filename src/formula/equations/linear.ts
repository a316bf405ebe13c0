/** An expression as a linear form in some of its unknowns. */
import { type Expression, ONE, type Unknown, ZERO, chain, isZero } from "../../graph/expression.js";

/** rest + Σ coefficient·unknown, where neither the coefficients nor `rest` hold a chosen unknown. */
export interface LinearForm {
  readonly coefficients: ReadonlyMap<Unknown, Expression>;
  readonly rest: Expression;
}

const NONE: LinearForm["coefficients"] = new Map();

/** The form, or undefined if the expression as written is not linear in the chosen unknowns. */
export const linearForm = (expression: Expression, isChosen: (unknown: Unknown) => boolean): LinearForm | undefined => {
  const forms = new Map<Expression, LinearForm | undefined>();
  const formOf = (e: Expression): LinearForm | undefined => {
    if (!forms.has(e)) forms.set(e, split(e));
    return forms.get(e);
  };
  const split = (e: Expression): LinearForm | undefined => {
    if (e.kind === "unknown" && isChosen(e)) return { coefficients: new Map([[e, ONE]]), rest: ZERO };
    const parts = e.parts.map(formOf);
    if (!parts.every((form) => form !== undefined)) return undefined;
    const active = parts.flatMap(({ coefficients }, k): number[] => (coefficients.size > 0 ? [k] : []));
    if (active.length === 0) return { coefficients: NONE, rest: e };
    if (e.kind !== "sum" && (e.kind !== "product" || active.length > 1 || e.inverted[active[0]])) return undefined;
    // One component of the form: a sum adds those of its parts, and a product scales that of its one active factor.
    const component = (of: (form: LinearForm) => Expression): Expression => {
      if (e.kind === "sum") return chain("sum", parts.map(of), e.inverted);
      const factor = of(parts[active[0]]);
      return isZero(factor) ? ZERO : chain("product", e.parts.with(active[0], factor), e.inverted);
    };
    const unknowns = new Set(active.flatMap((k): Unknown[] => [...parts[k].coefficients.keys()]));
    const entries = [...unknowns].map((u): [Unknown, Expression] => [
      u,
      component((form): Expression => form.coefficients.get(u) ?? ZERO),
    ]);
    return { coefficients: new Map(entries), rest: component(({ rest }): Expression => rest) };
  };
  return formOf(expression);
};
