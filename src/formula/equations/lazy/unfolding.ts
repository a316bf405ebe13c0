/**
 * A series as a formula in its integrals.
 *
 * Each integral w = ∫F becomes a leaf, with w = 0 at the centre and the derivative F, and each lazy value is replaced by
 * its body. That ends, as long as every cycle passes through an integral. Variables are absolute: the offset that a
 * centred series is written in becomes x − c.
 */
import { CotensorError } from "../../../common/error.js";
import { derivativeWith, folded, totalDerivative } from "../../../graph/derivative.js";
import {
  type Expression,
  type ExpressionOf,
  ONE,
  expression,
  isZero,
  number,
  variable,
  withOperands,
} from "../../../graph/expression.js";
import { Graph } from "../../../graph/graph.js";
import { apply, combined, minus, times } from "../../../graph/simplify.js";
import { unfolded } from "../../../graph/substitute.js";
import { fold, unknownsIn } from "../../../graph/walk.js";
import type { Complex } from "../../../number/complex/value.js";
import type { Domain } from "../../../number/domain.js";
import { isEnclosing } from "../../../number/enclosing.js";
import type { Space } from "../../../series/series.js";
import type { Variables } from "../../../series/variables.js";

/** A hierarchy of lazy values may have no end. */
const MOST_KNOTS = 20_000;

/** What a leaf stands for. A derivative in space is put off, so that its operand can still be given a name. */
export type Meaning =
  | { readonly kind: "integral"; readonly integrand: Expression }
  | { readonly kind: "derivative"; readonly operand: Expression; readonly variable: string };

const refusal = (why: string): CotensorError => new CotensorError("usage", why);

const withoutFormula = (origin: string): CotensorError =>
  refusal(`a series made ${origin} has no formula that a solver could read. Define it by a formula or by an integral.`);

const notFormula = (why: string): CotensorError =>
  refusal(`a series that was built from a formula is needed here, and this one ${why}. Use certify, flow or spectral.`);

/** A value of K as an exact constant. An enclosure is one uncertain number. */
const constantOf = <A>(K: Domain<A>, value: A): Expression => {
  if (isEnclosing(K)) {
    const [lo, hi] = K.bounds(value).map(number);
    return K.isKnownZero(K.radius(value)) ? lo : expression({ op: "uncertain", ends: [lo, hi] });
  }
  if (K.numbers !== "complex") throw refusal(`a solver cannot read a value of the domain ${K.name}.`);
  const { re, im } = value as Complex;
  return combined("add", number(re), times(number(im), apply("sqrt", number(-1))));
};

export class Unfolding<A> {
  readonly graph: Graph;
  readonly center: readonly Expression[];
  /** The one variable of all integrals so far. */
  time: string | undefined;
  /** The lazy values that were met, each after those in its body. */
  readonly knots: ExpressionOf<"knot">[] = [];
  readonly meanings = new Map<Expression, Meaning>();
  readonly #formulas = new Map<Expression, Expression>();
  readonly #open = new Set<Expression>();
  readonly #rates = new Map<Expression, Expression | undefined>();
  readonly #derivatives = new Map<string, Map<Expression, Expression>>();

  /**
   * With `isFormula` nothing may be recursive or an integral, and every part stays, since it may be undefined somewhere.
   * Otherwise numbers are folded and zero terms dropped as in a derivative, so that equal parts of both are one.
   */
  constructor(
    private readonly S: Space<A, Variables>,
    private readonly isFormula: boolean = false,
  ) {
    this.graph = new Graph(S.names, S.limits);
    this.center = S.center.map((c) => this.formulaOf(c));
  }

  /** The expression of a series in the variables and the leaves. */
  formulaOf(root: Expression): Expression {
    const rule = (e: Expression, parts: Expression[]): Expression => this.graph.share(this.#formula(e, parts));
    return fold(root, this.#formulas, rule, (e) => this.#partsOf(e));
  }

  /** The derivative of a formula by the time. */
  rateOf(formula: Expression): Expression {
    return derivativeWith(this.graph, formula, (leaf) => {
      const meaning = this.meanings.get(leaf);
      if (meaning === undefined) return leaf.op === "variable" && leaf.name === this.time ? ONE : undefined;
      if (!this.#rates.has(leaf)) {
        this.#rates.set(leaf, undefined);
        const rate =
          meaning.kind === "integral"
            ? this.formulaOf(meaning.integrand)
            : this.#derivative(this.rateOf(meaning.operand), meaning.variable);
        this.#rates.set(leaf, rate);
      }
      const rate = this.#rates.get(leaf);
      if (rate !== undefined) return rate;
      throw refusal(`a derivative by ${this.time} is defined in terms of itself. Solve the equation for it first.`);
    });
  }

  #partsOf(e: Expression): readonly Expression[] {
    if (e.op === "integrate" && this.isFormula) throw notFormula("has an integral in it");
    if (e.op === "integrate") return [];
    if (e.op !== "knot") return unfolded(e);
    const body = e.body();
    // A walk comes back to a knot once its body is done, and else only round a cycle.
    const isCycle = this.#open.has(e) && !this.#formulas.has(body);
    if (isCycle && this.isFormula) throw notFormula("is recursive");
    if (isCycle)
      throw refusal(
        `${e.name} refers to itself outside any integral, or to its own highest derivative, so it is no initial value problem. Write it as u = u₀ + ∫F dt.`,
      );
    if (this.#open.add(e).size > MOST_KNOTS)
      throw new CotensorError("limit", `the definition unfolds into over ${MOST_KNOTS} lazy values.`);
    return [body];
  }

  #formula(e: Expression, parts: Expression[]): Expression {
    const [a, b] = parts;
    switch (e.op) {
      case "knot":
        this.knots.push(e);
        return a;
      case "source":
      case "composition":
        if (a !== undefined) return a;
        throw withoutFormula(e.op === "source" ? e.origin : "by composition");
      case "hadamard":
        throw withoutFormula("by a Hadamard product");
      case "set":
      case "divide":
        throw withoutFormula(`by set("${e.variable}")`);
      case "value":
        return constantOf(this.S.domain, e.value as A);
      case "variable":
        return this.#offset(e.name);
      case "lift":
        return combined("mul", a, this.#offset(e.variable));
      case "integrate":
        if ((this.time ??= e.variable) !== e.variable)
          throw refusal(
            `this has integrals in ${this.time} and in ${e.variable}, but a solver advances in one variable.`,
          );
        return this.#leaf({ kind: "integral", integrand: e.operands[0] });
      case "diff":
        return this.#derivative(a, e.variable);
      default:
        // (x − c) + c is x.
        if (e.op === "add" && a.op === "sub" && a.operands[0].op === "variable" && a.operands[1] === b)
          return a.operands[0];
        return this.isFormula ? withOperands(e, parts) : folded(this.graph, e, parts);
    }
  }

  #offset(name: string): Expression {
    const c = this.center[this.S.names.indexOf(name)];
    return isZero(c) ? variable(name) : minus(variable(name), c);
  }

  #derivative(operand: Expression, name: string): Expression {
    if (unknownsIn([operand]).length === 0) return totalDerivative(this.graph, operand, name);
    if (name === this.time) return this.rateOf(operand);
    const known = this.#derivatives.get(name) ?? new Map<Expression, Expression>();
    const leaf = known.get(operand) ?? this.#leaf({ kind: "derivative", operand, variable: name });
    this.#derivatives.set(name, known.set(operand, leaf));
    return leaf;
  }

  /** Its name is one that no unknown is given. */
  #leaf(meaning: Meaning): Expression {
    const name = `∫ ${this.meanings.size}`;
    const leaf = this.graph.share(expression({ op: "unknown", name, orders: this.S.names.map(() => 0) }));
    this.meanings.set(leaf, meaning);
    return leaf;
  }
}

/** The formula of a series that has no integral and no recursion. */
export const formulaOfSeries = <A>(S: Space<A, Variables>, written: Expression): Expression =>
  new Unfolding(S, true).formulaOf(written);
