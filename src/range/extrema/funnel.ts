/**
 * Finds that f = g(u) for one of its own subexpressions u, as with r²·exp(−r²). Such a function has its extrema along
 * whole surfaces, which no subdivision can follow, but g has one variable.
 */
import * as Q from "../../number/fraction.js";
import { Fraction } from "../../number/fraction.js";
import { addMultiple } from "../exact.js";
import { type Program, type Step, perform } from "../program.js";

/** A step is exactly `constant` + Σ coefficient·term, with no zero coefficient. */
interface Affine {
  readonly constant: Fraction;
  readonly terms: ReadonlyMap<Step, Fraction>;
}

const NOTHING: Affine = { constant: Q.ZERO, terms: new Map() };
const MINUS_ONE = Q.neg(Q.ONE);
/** Longer functions are not examined, nor more choices of u. */
const [MOST_STEPS, MOST_TRIES] = [1000, 16];

/** a + q·b. */
const combine = (a: Affine, q: Fraction, b: Affine): Affine => ({
  constant: Q.add(a.constant, Q.mul(q, b.constant)),
  terms: addMultiple(a.terms, q, b.terms),
});

const affineOf = (step: Step, a: Affine, b: Affine): Affine => {
  const { op, constant } = step;
  if (op === "constant" && constant instanceof Fraction) return { ...NOTHING, constant };
  if (op === "add" || op === "sub") return combine(a, op === "add" ? Q.ONE : MINUS_ONE, b);
  if (op === "neg") return combine(NOTHING, MINUS_ONE, a);
  if (op === "mul" && a.terms.size === 0) return combine(NOTHING, a.constant, b);
  if (op === "mul" && b.terms.size === 0) return combine(NOTHING, b.constant, a);
  if (op === "div" && b.terms.size === 0 && Q.sign(b.constant) !== 0) return combine(NOTHING, Q.inverse(b.constant), a);
  return { constant: Q.ZERO, terms: new Map([[step, Q.ONE]]) };
};

/** A u that is no variable, and a g in variable 0 with f = g(u) wherever f is defined. */
export const funnelOf = (program: Program, f: Step): { readonly u: Step; readonly g: Step } | undefined => {
  const n = f.variables.length;
  if (n < 2 || f.plan.length > MOST_STEPS) return undefined;
  const K = program.algebra;
  const forms = new Map<Step, Affine>();
  const form = (step?: Step): Affine => (step && forms.get(step)) ?? NOTHING;
  for (const step of f.plan) forms.set(step, affineOf(step, form(step.operands[0]), form(step.operands[1])));

  const through = (u: Step): Step | undefined => {
    const [lead] = form(u).terms;
    if (lead === undefined) return undefined;
    const rewritten = new Map<Step, Step>();
    for (const step of f.plan) {
      const ratio = Q.div(form(step).terms.get(lead[0]) ?? Q.ZERO, lead[1]);
      const rest = combine(form(step), Q.neg(ratio), form(u));
      const operands = step.operands.map((operand) => rewritten.get(operand));
      if (step.degree === 0) rewritten.set(step, step);
      else if (rest.terms.size === 0)
        rewritten.set(step, K.add(K.mul(K.constant(ratio), program.variable(0)), K.constant(rest.constant)));
      else if (step.op !== "variable" && !operands.includes(undefined))
        rewritten.set(step, perform(K, step, operands[0] as Step, operands[1] as Step));
    }
    return rewritten.get(f);
  };

  let tries = 0;
  for (const u of f.plan.slice(0, -1)) {
    const g = u.variables.length === n && tries++ < MOST_TRIES ? through(u) : undefined;
    if (g !== undefined) return { u, g };
  }
  return undefined;
};
