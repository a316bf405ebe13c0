/**
 * Expressions as proofs read them: in few operations, each with its series in a domain of enclosures. Quotients and powers
 * are products of a reciprocal, an operation on constants is a value, and the slope of a function is again such a node.
 */
import type { Tick } from "../../common/budget.js";
import { memoized } from "../../common/once.js";
import { type Expression, type Operation, expression } from "../../graph/expression.js";
import { type Algebra, powerBySquaring } from "../../number/algebra.js";
import type { Enclosing } from "../../number/enclosing.js";
import { slopeAt } from "../../number/functions/facts.js";
import { type FunctionName, functionsFrom, recordOf } from "../../number/functions/index.js";
import type { Polynomial } from "../../series/polynomial.js";
import { performIn } from "../../series/replay.js";
import type { Series, Space } from "../../series/series.js";
import type { Variables } from "../../series/variables.js";
import type { Assumed } from "./assumption.js";

type FunctionOp = "apply" | "reciprocal" | "atan2";
type RingOp = "value" | "variable" | "add" | "sub" | "neg" | "mul";
type ShiftOp = "diff" | "integrate" | "set" | "divide";
type ProofOperation<A> =
  | (Operation & { readonly op: FunctionOp | RingOp | ShiftOp })
  | (Operation & { readonly op: "source"; readonly assumed: Assumed<A> })
  | { readonly op: "knot"; readonly name: string; readonly body: () => Replayed<A> };

/** An expression, with what a proof has attached to it. A source has assumed bounds. */
export type Replayed<A> = ProofOperation<A> &
  Pick<Expression, "degree" | "isUncertain"> & {
    readonly operands: readonly Replayed<A>[];
    readonly series: Series<A, Variables>;
    /** The position of the variable that it is or acts on, and otherwise −1. */
    readonly axis: number;
    /** Whether there is a knot at or below it. */
    readonly isRecursive: boolean;
  };

export type Application<A> = Replayed<A> & { readonly op: FunctionOp };

export const isApplication = <A>(node: Replayed<A>): node is Application<A> =>
  node.op === "apply" || node.op === "reciprocal" || node.op === "atan2";

const isExponential = <A>(
  node: Replayed<A>,
): node is Replayed<A> & { readonly op: "apply"; readonly name: "exp" | "exp2" } =>
  node.op === "apply" && recordOf(node.name).form?.kind === "exponential";

/** The operands, or the body of a knot. */
export const inputsOf = <A>(node: Replayed<A>): readonly Replayed<A>[] =>
  node.op === "knot" ? [node.body()] : node.operands;

/** The terms up to a degree. A long forcing calls `tick` between degrees. */
export const headOf = <A>({ series }: Replayed<A>, degree: number, tick: Tick): Polynomial<A, Variables> =>
  series.truncate(degree, { onProgress: () => tick() });

export class Builder<A> {
  /** Every node made, operands first. */
  readonly made: Replayed<A>[] = [];
  readonly algebra: Algebra<Replayed<A>>;
  /** One node for each function of each node, so that slopes of slopes come to an end. */
  readonly #applied = memoized((a: Replayed<A>) => {
    const made = new Map<string, Replayed<A>>();
    return (name: FunctionName): Replayed<A> => {
      const node = made.get(String(name)) ?? this.#ofExponential(name, a) ?? this.operate({ op: "apply", name }, a);
      made.set(String(name), node);
      return node;
    };
  });
  readonly #reciprocal = memoized((a: Replayed<A>): Replayed<A> => {
    // Dividing by exp g, or by a multiple of it, would widen the coefficients.
    if (isExponential(a)) return this.#applied(this.algebra.neg(a.operands[0]))(a.name);
    const isProduct = a.op === "mul" && a.operands.every((b) => b.op === "value" || isExponential(b));
    return isProduct
      ? this.algebra.mul(this.#reciprocal(a.operands[0]), this.#reciprocal(a.operands[1]))
      : this.operate({ op: "reciprocal" }, a);
  });

  constructor(
    readonly K: Enclosing<A>,
    readonly space: Space<A, Variables>,
  ) {
    type N = Replayed<A>;
    const binary = (op: "add" | "sub" | "mul" | "atan2") => (a: N, b: N) => this.operate({ op }, a, b);
    const C: Algebra<N> = {
      ...functionsFrom<N>((name, a) => this.#applied(a)(name)),
      constant: (c) => this.constant(space.constant(c)),
      pi: () => this.constant(space.algebra.pi()),
      add: binary("add"),
      sub: binary("sub"),
      mul: binary("mul"),
      neg: (a) => this.operate({ op: "neg" }, a),
      div: (a, b) =>
        b.op === "value"
          ? this.make({ op: "mul" }, [a, this.#reciprocal(b)], a.series.div(b.series))
          : C.mul(a, this.#reciprocal(b)),
      powInteger: (a, n) => {
        if (a.op === "value") return this.constant(a.series.pow(n));
        // a⁰ exists only where a does, so a stays an operand.
        return n === 0 ? C.add(C.constant(1), C.mul(C.constant(0), a)) : powerBySquaring(C, a, n);
      },
      pow: (a, b) =>
        a.op === "value" && b.op === "value" ? this.constant(a.series.pow(b.series)) : C.exp(C.mul(b, C.log(a))),
      atan2: binary("atan2"),
    };
    this.algebra = C;
  }

  /**
   * A root or a logarithm of c·bᵍ, as ⁿ√c·b^(g/n) or log c + g·log b. As bᵍ is positive, each exists just where the function
   * has a value at c. The chain rule would divide by bᵍ, and widen the coefficients.
   */
  #ofExponential(name: FunctionName, a: Replayed<A>): Replayed<A> | undefined {
    const [C, { form }] = [this.algebra, recordOf(name)];
    const factors = a.op === "mul" ? a.operands : [a];
    const [power, c] = [factors.find(isExponential), factors.find(({ op }) => op === "value")];
    if (!form || form.kind === "exponential" || !power || (a.op === "mul" && !c)) return undefined;
    const [outer, [g]] = [this.#applied(c ?? C.constant(1))(name), power.operands];
    return form.kind === "root"
      ? C.mul(outer, this.#applied(C.div(g, C.constant(form.degree)))(power.name))
      : C.add(outer, C.mul(g, this.#applied(this.#applied(C.constant(1))(power.name))(name)));
  }

  make(operation: ProofOperation<A>, operands: Replayed<A>[], series: Series<A, Variables>): Replayed<A> {
    const name =
      operation.op === "variable" ? operation.name : "variable" in operation ? operation.variable : undefined;
    const node = Object.assign(expression(operation, operands), {
      operands,
      series,
      axis: name === undefined ? -1 : this.space.names.indexOf(name),
      isRecursive: operation.op === "knot" || operands.some((a) => a.isRecursive),
    });
    if (node.degree === 0 && operands.length > 0) return this.constant(series);
    this.made.push(node);
    return node;
  }

  operate(operation: ProofOperation<A>, ...operands: Replayed<A>[]): Replayed<A> {
    const [a, b] = operands.map(({ series }) => series);
    return this.make(operation, operands, performIn(this.space, expression(operation, operands), a, b));
  }

  constant(series: Series<A, Variables>): Replayed<A> {
    return this.make({ op: "value", value: series.value() }, [], series);
  }

  /**
   * For a function that is a mean over u from 0 to 1, as sinc g is of cos(ug): its integrand for every such u. A convex
   * bound that holds of that holds of the function.
   */
  readonly integrandOf = memoized((y: Application<A>): Replayed<A> | undefined => {
    const [C, derivative] = [this.algebra, y.op === "apply" ? recordOf(y.name).derivative : undefined];
    return derivative?.kind === "taylor" ? derivative.integrand?.(C, C.constant("[0, 1]"), y.operands[0]) : undefined;
  });

  /** The derivative by each operand, for a function without an integrand. */
  readonly slopesOf = memoized((y: Application<A>): readonly Replayed<A>[] => {
    const [C, [a, b]] = [this.algebra, y.operands];
    if (y.op === "reciprocal") return [C.neg(C.mul(y, y))];
    if (y.op === "apply") {
      const { derivative, domain } = recordOf(y.name);
      if (derivative.kind === "taylor") return [derivative.slope(C, a, y)];
      // The slope 0 holds only while an analytic function that vanishes at the nearest jumps has a reciprocal.
      if (domain.singular?.kind === "jumps") {
        const past = C.sub(a, this.constant(a.series.apply("floor")));
        return [C.div(C.constant(0), domain.singular.at === "zero" ? a : C.mul(past, C.sub(C.constant(1), past)))];
      }
      // A function with a kink is linear on each side of it.
      return [derivative.kind === "slope" ? slopeAt(C, y.name, derivative, a) : C.div(y, a)];
    }
    const inverse = this.#reciprocal(C.add(C.mul(a, a), C.mul(b, b)));
    return [C.mul(b, inverse), C.neg(C.mul(a, inverse))];
  });
}

/** The expressions of some series in one domain of enclosures. */
export interface Replay<A> {
  readonly K: Enclosing<A>;
  readonly dimension: number;
  readonly builder: Builder<A>;
  /** The nodes of the definitions, without slopes. Operands come first, except the bodies of knots. */
  readonly nodes: readonly Replayed<A>[];
  readonly roots: readonly Replayed<A>[];

  /** Whether a constant is so wide that more precision would not help. */
  readonly isUncertain: boolean;
}
