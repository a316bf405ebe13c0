/**
 * The choice of unknowns: from the first-order system of the integrals to equations in the user's own series.
 *
 * Let a series be y = E(t, w) in the integrals w. Then y⁽ⁿ⁾ = DⁿE, where D takes each integral to its integrand, and at
 * the centre that is DⁿE with w = 0. So these equations and conditions are true of the series for any n. Only a smooth
 * DⁿE is differentiated, so they stay true of the formulas past the radius of convergence. What is left to choose is how
 * their right sides are written, and each rewriting replaces a part by an equal one:
 *
 * - DᵏE, for k below the order of y, by y⁽ᵏ⁾.
 * - An integral w with DᵏE = r + c·w, for a number c ≠ 0, by (y⁽ᵏ⁾ − r)/c.
 * - Any other integral by an unknown of its own.
 *
 * Every highest derivative is then given in lower ones, and so the series are the one formal solution.
 */
import { ifSucceeds } from "../../../common/error.js";
import { evaluateConstant } from "../../../graph/evaluate.js";
import { recordOf } from "../../../number/functions/index.js";
import { Interval } from "../../../number/interval.js";
import { folded, totalDerivative } from "../../../graph/derivative.js";
import {
  type Expression,
  type Unknown,
  ZERO,
  exactValue,
  expression,
  withOperands,
} from "../../../graph/expression.js";
import { minus, quotient, times } from "../../../graph/simplify.js";
import { fold, nodesOf, unknownsIn } from "../../../graph/walk.js";
import { linearForm } from "../linear.js";
import type { Unfolding } from "./unfolding.js";

/** An unknown, with the formulas of its derivatives by the time. The last is the right side of its equation. */
export interface Chosen {
  readonly name: string;
  readonly derivatives: Expression[];
}

/** How a formula depends on the integrals that no unknown stands for yet. A rough one is never differentiated. */
export type Dependence = "none" | "one" | "affine" | "other" | "rough";

export class Unknowns<A> {
  readonly chosen: Chosen[] = [];
  readonly #axis: number;
  readonly #replacements = new Map<Expression, Expression>();
  /** The integrals that were solved for, by name. A solution may hold integrals that were solved for later. */
  readonly #solved = new Map<string, Expression>();
  readonly #integrals = new Map<string, Expression>();

  constructor(
    private readonly unfolding: Unfolding<A>,
    private readonly time: string,
  ) {
    this.#axis = unfolding.graph.names.indexOf(time);
  }

  /** A formula in the unknowns, and in the integrals that none stands for. */
  rewritten(formula: Expression): Expression {
    const { graph, meanings } = this.unfolding;
    const partsOf = (e: Expression): readonly Expression[] => (this.#replacements.has(e) ? [] : this.#partsOf(e));
    const rule = (e: Expression, parts: Expression[]): Expression => {
      const [replacement, meaning] = [this.#replacements.get(e), meanings.get(e)];
      if (replacement !== undefined) return replacement;
      if (meaning?.kind === "derivative") return totalDerivative(graph, parts[0], meaning.variable);
      if (meaning !== undefined) this.#integrals.set((e as Unknown).name, e);
      return graph.share(withOperands(e, parts));
    };
    return this.#withSolved(fold(formula, new Map(), rule, partsOf));
  }

  /** The leaves of the integrals that a rewritten formula still has. */
  integralsIn(rewritten: Expression): Expression[] {
    return [...new Set(unknownsIn([rewritten]).flatMap(({ name }) => this.#integrals.get(name) ?? []))];
  }

  dependenceOf(formula: Expression): Dependence {
    const e = this.rewritten(formula);
    const count = this.integralsIn(e).length;
    if (count === 0) return "none";
    if (this.#isRough(formula)) return "rough";
    const factors = linearForm(e, ({ name }) => this.#integrals.has(name))?.coefficients.values();
    const varies = (a: Expression): boolean => a.op === "unknown" || (a.op === "variable" && a.name === this.time);
    return factors === undefined || nodesOf([...factors]).some(varies) ? "other" : count === 1 ? "one" : "affine";
  }

  /** Makes a formula an unknown of the first order. */
  choose(name: string, formula: Expression): void {
    const unknown = { name, derivatives: [formula] };
    this.chosen.push(unknown);
    this.#differentiate(unknown);
  }

  /** Raises the order of an unknown for as long as that does away with an integral. */
  raise(unknown: Chosen): void {
    const { derivatives } = unknown;
    for (;;) {
      const rate = derivatives[derivatives.length - 1];
      const dependence = this.dependenceOf(rate);
      if ((dependence !== "one" && dependence !== "affine") || !this.#solvableIn(this.rewritten(rate))) return;
      this.#differentiate(unknown);
    }
  }

  /** The derivative of an unknown by the time, there or at the centre. */
  leaf(name: string, order: number, isAtCenter: boolean = false): Expression {
    const { graph, center } = this.unfolding;
    const orders = graph.names.map((_, k) => (k === this.#axis ? order : 0));
    const point = isAtCenter ? center.map((c, k) => (k === this.#axis ? c : undefined)) : undefined;
    return graph.share(expression({ op: "unknown", name, orders, point }));
  }

  /** The value of a formula where the time is at the centre, and so every integral is 0. */
  atCenter(formula: Expression): Expression {
    const { graph, meanings, center } = this.unfolding;
    const rule = (e: Expression, parts: Expression[]): Expression => {
      const [meaning, [a, b]] = [meanings.get(e), parts];
      if (meaning !== undefined)
        return meaning.kind === "integral" ? ZERO : totalDerivative(graph, a, meaning.variable);
      if (e.op === "variable" && e.name === this.time) return center[this.#axis];
      // A zero must hide no pole, so these two are not folded.
      if (e.op === "mul") return times(a, b);
      return e.op === "div" && !exactValue(b) ? withOperands(e, parts) : folded(graph, e, parts);
    };
    return fold(
      formula,
      new Map(),
      (e, parts: Expression[]) => graph.share(rule(e, parts)),
      (e) => this.#partsOf(e),
    );
  }

  /** Whether a formula may jump or have a kink as time goes on. An equation for its derivative would miss the jump. */
  #isRough(formula: Expression): boolean {
    const { meanings } = this.unfolding;
    let isRough = false;
    const varies = (e: Expression, parts: boolean[]): boolean => {
      const kind = e.op === "apply" ? recordOf(e.name).derivative.kind : undefined;
      isRough ||= parts.includes(true) && (e.op === "atan2" || kind === "kink" || kind === "step");
      return parts.includes(true) || meanings.has(e) || (e.op === "variable" && e.name === this.time);
    };
    fold(formula, new Map(), varies, (e) => this.#partsOf(e));
    return isRough;
  }

  /** The operands, also of a derivative that was put off. */
  #partsOf(e: Expression): readonly Expression[] {
    const meaning = this.unfolding.meanings.get(e);
    return meaning?.kind === "derivative" ? [meaning.operand] : e.operands;
  }

  /** Lets the unknown stand for its last derivative too, and finds the next. */
  #differentiate({ name, derivatives }: Chosen): void {
    const formula = derivatives[derivatives.length - 1];
    const [leaf, e] = [this.leaf(name, derivatives.length - 1), this.rewritten(formula)];
    const w = this.#solvableIn(e);
    if (w !== undefined) this.#solved.set(w.name, this.unfolding.graph.share(quotient(minus(leaf, w.rest), w.factor)));
    this.#replacements.set(formula, leaf);
    derivatives.push(this.unfolding.rateOf(formula));
  }

  /** An integral w with e = rest + factor·w, where the factor is a constant that is known not to be 0. */
  #solvableIn(e: Expression): { name: string; factor: Expression; rest: Expression } | undefined {
    for (const w of this.integralsIn(e) as Unknown[]) {
      const form = linearForm(e, ({ name }) => name === w.name);
      const factor = form?.coefficients.size === 1 ? form.coefficients.get(w) : undefined;
      if (form && factor && isNonZeroConstant(factor)) return { name: w.name, factor, rest: form.rest };
    }
    return undefined;
  }

  #withSolved(root: Expression): Expression {
    const { graph } = this.unfolding;
    const solutionOf = (e: Expression): Expression | undefined =>
      e.op === "unknown" ? this.#solved.get(e.name) : undefined;
    const rule = (e: Expression, parts: Expression[]): Expression =>
      e.op === "unknown" && parts.length > 0
        ? graph.names
            .flatMap((x, k) => Array<string>(e.orders[k]).fill(x))
            .reduce((f, x) => totalDerivative(graph, f, x), parts[0])
        : graph.share(withOperands(e, parts));
    return fold(root, new Map(), rule, (e) => [solutionOf(e) ?? e.operands].flat());
  }
}

/** An uncertain constant is left out, since a division by it would widen every enclosure. */
const isNonZeroConstant = (c: Expression): boolean => {
  if (c.degree > 0 || c.isUncertain) return false;
  const value = ifSucceeds(() => evaluateConstant(Interval, c));
  if (value !== undefined) return !Interval.containsZero(value);
  // The imaginary unit has no enclosure, but a product is 0 only where a factor is, and a root only where its argument is.
  const isMultiplicative =
    c.op === "mul" || c.op === "div" || c.op === "neg" || (c.op === "apply" && c.name === "sqrt");
  return isMultiplicative && c.operands.every(isNonZeroConstant);
};
