/** An expression as a linear form in some of its unknowns. */
import { type Expression, ONE, type Unknown, ZERO, isZero } from "../../graph/expression.js";
import { combined, negated, times } from "../../graph/simplify.js";
import { fold } from "../../graph/walk.js";

/** rest + Σ coefficient·unknown, where neither the coefficients nor `rest` hold a chosen unknown. */
export interface LinearForm {
  readonly coefficients: ReadonlyMap<Unknown, Expression>;
  readonly rest: Expression;
}

/** Whether each form has one unknown, and no two the same. Such a system needs no matrix, however large it is. */
export const isDiagonal = (forms: readonly LinearForm[]): boolean =>
  forms.every(({ coefficients }) => coefficients.size === 1) &&
  new Set(forms.flatMap(({ coefficients }) => [...coefficients.keys()])).size === forms.length;

const NONE: LinearForm["coefficients"] = new Map();

/** The form, or undefined if the expression as written is not linear in the chosen unknowns. */
export const linearForm = (root: Expression, isChosen: (unknown: Unknown) => boolean): LinearForm | undefined =>
  fold<LinearForm | undefined>(root, new Map(), (e, parts) => {
    if (e.op === "unknown" && isChosen(e)) return { coefficients: new Map([[e, ONE]]), rest: ZERO };
    if (!parts.every((form) => form !== undefined)) return undefined;
    const [inA, inB] = parts.map(({ coefficients }) => coefficients.size > 0);
    if (!inA && !inB) return { coefficients: NONE, rest: e };

    const by = (rule: (a: Expression, b: Expression) => Expression, isFactor: boolean = false): LinearForm => {
      const [p, q = p] = parts;
      const unknowns = parts.flatMap(({ coefficients }) => [...coefficients.keys()]);
      const coefficients = unknowns.map(
        (u) => [u, rule(p.coefficients.get(u) ?? ZERO, q.coefficients.get(u) ?? ZERO)] as const,
      );
      // The coefficients keep a factor, so the rest need not.
      return {
        coefficients: new Map(coefficients),
        rest: isFactor && isZero((inA ? p : q).rest) ? ZERO : rule(p.rest, q.rest),
      };
    };
    const { op, operands } = e;
    if (op === "add" || op === "sub") return by((a, b) => combined(op, a, b));
    if (op === "neg") return by(negated);
    if (op === "mul" && !inA) return by((_, b) => times(operands[0], b), true);
    if (op === "mul" && !inB) return by((a) => times(a, operands[1]), true);
    return op === "div" && !inB ? by((a) => combined(op, a, operands[1]), true) : undefined;
  });
