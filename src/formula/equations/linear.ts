/** An expression as a linear form in some of its unknowns. */
import { type Expression, ONE, type Unknown, ZERO, isZero } from "../../graph/expression.js";
import { combined, negated } from "../../graph/simplify.js";
import { fold } from "../../graph/walk.js";

/** rest + Σ coefficient·unknown, where neither the coefficients nor `rest` hold a chosen unknown. */
export interface LinearForm {
  readonly coefficients: ReadonlyMap<Unknown, Expression>;
  readonly rest: Expression;
}

const NONE: LinearForm["coefficients"] = new Map();

/** The form, or undefined if the expression as written is not linear in the chosen unknowns. */
export const linearForm = (root: Expression, isChosen: (unknown: Unknown) => boolean): LinearForm | undefined =>
  fold<LinearForm | undefined>(root, new Map(), (e, parts) => {
    if (e.op === "unknown" && isChosen(e)) return { coefficients: new Map([[e, ONE]]), rest: ZERO };
    if (!parts.every((form) => form !== undefined)) return undefined;
    const [inA, inB] = parts.map(({ coefficients }) => coefficients.size > 0);
    if (!inA && !inB) return { coefficients: NONE, rest: e };

    /** Each component of the form comes from the same component of the operands' forms. */
    const by = (rule: (a: Expression, b: Expression) => Expression): LinearForm => {
      const component = (of: (form: LinearForm) => Expression): Expression =>
        rule(of(parts[0]), of(parts[1] ?? parts[0]));
      const unknowns = parts.flatMap(({ coefficients }) => [...coefficients.keys()]);
      return {
        coefficients: new Map(unknowns.map((u) => [u, component((form) => form.coefficients.get(u) ?? ZERO)])),
        rest: component(({ rest }) => rest),
      };
    };
    const { op, operands } = e;
    if (op === "add" || op === "sub") return by((a, b) => combined(op, a, b));
    if (op === "neg") return by(negated);
    if (op === "mul" && !inA) return by((_, b) => (isZero(b) ? ZERO : combined(op, operands[0], b)));
    if ((op === "mul" || op === "div") && !inB) return by((a) => (isZero(a) ? ZERO : combined(op, a, operands[1])));
    return undefined;
  });
