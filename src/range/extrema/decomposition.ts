/**
 * Finds that f = g(u) for one of its own subexpressions u, as with r²·exp(−r²). Such a function has its extrema along
 * whole surfaces, which no subdivision can follow, but g has one variable.
 */
import { perform } from "../../graph/evaluate.js";
import { Atoms, type Exact, neg, rationalOf, scale, single, sub, sum } from "../../graph/exact/atoms.js";
import type { Expression } from "../../graph/expression.js";
import type { Graph } from "../../graph/graph.js";
import { fold, nodesOf } from "../../graph/walk.js";
import { readExact } from "../../number/constant.js";
import * as Q from "../../number/fraction.js";

/** Longer functions are not examined, nor more choices of u. */
const [MOST_NODES, MOST_TRIES] = [1000, 16];

/** An expression as a rational number plus rational multiples of other expressions, each of which is an atom. */
const affineOf = (atoms: Atoms, e: Expression, [a, b]: readonly Exact[]): Exact => {
  const [p, q] = [a, b].map((form) => form && rationalOf(form));
  if (e.op === "number") return single(readExact(e.value));
  if (e.op === "add") return sum([a, b]);
  if (e.op === "sub") return sub(a, b);
  if (e.op === "neg") return neg(a);
  if (e.op === "mul" && (p || q)) return atoms.mul(a, b);
  return e.op === "div" && q && Q.sign(q) !== 0 ? atoms.div(a, b) : atoms.fresh();
};

/** A u that is no variable, and a g in variable 0 with f = g(u) wherever f is defined. */
export const decompositionOf = (
  graph: Graph,
  f: Expression,
): { readonly u: Expression; readonly g: Expression } | undefined => {
  const [n, nodes] = [graph.positionsIn(f).length, nodesOf([f])];
  if (n < 2 || nodes.length > MOST_NODES) return undefined;
  const [K, atoms, forms] = [graph.algebra, new Atoms(), new Map<Expression, Exact>()];
  const form = (root: Expression): Exact => fold(root, forms, (e, parts) => affineOf(atoms, e, parts));

  const through = (u: Expression): Expression | undefined => {
    const lead = [...form(u)].find(([, { powers }]) => powers.length > 0);
    if (lead === undefined) return undefined;
    return fold<Expression | undefined>(f, new Map(), (e, operands) => {
      if (e.degree === 0) return e;
      const ratio = Q.div(form(e).get(lead[0])?.coefficient ?? Q.ZERO, lead[1].coefficient);
      const rest = rationalOf(sub(form(e), scale(ratio, form(u))));
      if (rest !== undefined) return K.add(K.mul(K.constant(ratio), graph.variables[0]), K.constant(rest));
      const isKnown = e.op !== "variable" && operands.every((a) => a !== undefined);
      return isKnown ? perform(K, e, operands[0], operands[1]) : undefined;
    });
  };

  let tries = 0;
  for (const u of nodes.slice(0, -1)) {
    const g = graph.positionsIn(u).length === n && tries++ < MOST_TRIES ? through(u) : undefined;
    if (g !== undefined) return { u, g };
  }
  return undefined;
};
