/**
 * Data that are exponentials of polynomials, however they are written: 1/(2·exp x), exp(x)⁻², √(exp x) or exp(x)^0.3.
 *
 * Call a series exponential of degree d if it is c·exp(h) for a polynomial h of degree at most d with h(0) = 0. Products,
 * negatives, reciprocals and real roots of such series are such series, with h replaced by a sum or a multiple. The logarithm
 * of one is a polynomial of degree d. A replay has checked that each of these exists at the centre. As exp(h) is positive
 * at every real point, the formula then has a value on the whole box, and it is the sum of the series.
 */
import { recordOf } from "../../number/functions/index.js";
import type { Replayed } from "../replay/node.js";

/** Bounds on the degree of a node as a polynomial and as an exponential. Each is infinite if it is not known to be one. */
export interface Degrees {
  readonly polynomial: number;
  readonly exponential: number;
}

const NEITHER: Degrees = { polynomial: Infinity, exponential: Infinity };

const byOperation = <A>(node: Replayed<A>, [a, b]: readonly Degrees[]): Degrees => {
  switch (node.op) {
    case "value":
      return { polynomial: 0, exponential: 0 };
    case "neg":
      return a;
    case "add":
    case "sub":
      return { ...NEITHER, polynomial: Math.max(a.polynomial, b.polynomial) };
    case "mul":
      return { polynomial: a.polynomial + b.polynomial, exponential: Math.max(a.exponential, b.exponential) };
    case "reciprocal":
      return { ...NEITHER, exponential: a.exponential };
    case "apply": {
      const kind = recordOf(node.name).form?.kind;
      if (kind === "logarithm") return { ...NEITHER, polynomial: a.exponential };
      return {
        ...NEITHER,
        exponential: kind === "exponential" ? a.polynomial : kind === "root" ? a.exponential : Infinity,
      };
    }
    default:
      return NEITHER;
  }
};

/** The degrees of a node that is not recursive, from those of its operands. */
export const degreesOf = <A>(node: Replayed<A>, operands: readonly Degrees[]): Degrees => {
  const { polynomial, exponential } = byOperation(node, operands);
  return { polynomial: Math.min(polynomial, Math.max(node.series.term.support.degree, 0)), exponential };
};
