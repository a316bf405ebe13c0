/**
 * A definition as proofs read it: a graph of few operations, each node with its series in a domain of enclosures.
 * Quotients and powers are products of an inverse, and a function knows its slope, which is again a node.
 */
import type { Tick } from "../../common/budget.js";
import { type Algebra, powerBySquaring } from "../../number/algebra.js";
import type { Constant } from "../../number/constant.js";
import { slopeAt } from "../../number/functions/facts.js";
import type { Enclosing } from "../../number/enclosing.js";
import { FUNCTIONS, type FunctionName, functionsFrom } from "../../number/functions/index.js";
import type { Polynomial } from "../../series/polynomial.js";
import type { Series } from "../../series/series.js";
import type { Space } from "../../series/space.js";
import type { Variables } from "../../series/variables.js";
import type { Assumed } from "./assumption.js";

export type Applied = FunctionName | "inverse" | "atan2";

export type Operation<A> =
  /** `source` is the number as it was written, or the operation on constants that gives it. */
  | { readonly op: "constant"; readonly source?: Constant | Node<A> }
  /** A knot is a lazy value. Its one operand is its body, and only it may come before an operand. */
  | { readonly op: "add" | "sub" | "neg" | "mul" | "knot" }
  /** `divide` is `set` of a series that is known to be a multiple of the variable. */
  | { readonly op: "variable" | "diff" | "integrate" | "set" | "divide"; readonly variable: number }
  | { readonly op: "apply"; readonly name: Applied }
  | { readonly op: "assumed"; readonly assumed: Assumed<A> };

export type Node<A> = Operation<A> & {
  readonly args: Node<A>[];
  readonly series: Series<A, Variables>;
  /** Whether there is a knot at or below it. */
  readonly isRecursive: boolean;
};

/** The terms up to a degree. A long forcing calls `tick` between degrees. */
export const headOf = <A>({ series }: Node<A>, degree: number, tick: Tick): Polynomial<A, Variables> =>
  series.truncate(degree, { onProgress: () => tick() });

/** The series of an operation that has operands and is no knot, from theirs, in any domain. */
export const seriesOf = <A, B>(
  operation: Operation<A>,
  [a, b]: readonly Series<B, Variables>[],
): Series<B, Variables> => {
  if ("variable" in operation)
    return a[operation.op === "diff" || operation.op === "integrate" ? operation.op : "set"](
      a.space.names[operation.variable],
    );
  if (operation.op !== "apply") return operation.op === "neg" ? a.neg() : a[operation.op as "add" | "sub" | "mul"](b);
  const { name } = operation;
  return name === "inverse" ? a.space.constant(1).div(a) : name === "atan2" ? a.combine("atan2", b) : a.apply(name);
};

export class Nodes<A> {
  /** Every node made, operands first. */
  readonly made: Node<A>[] = [];
  readonly algebra: Algebra<Node<A>>;
  private readonly applications = new Map<Node<A>, Map<Applied, Node<A>>>();
  private readonly slopes = new Map<Node<A>, readonly Node<A>[]>();

  constructor(
    readonly K: Enclosing<A>,
    readonly space: Space<A, Variables>,
  ) {
    type N = Node<A>;
    const binary =
      (op: "add" | "sub" | "mul") =>
      (a: N, b: N): N =>
        this.operate({ op }, a, b);
    const C: Algebra<N> = {
      ...functionsFrom<N>((name, a) => this.apply(name, a)),
      constant: (c) => this.constant(space.constant(c), c),
      pi: () => this.constant(space.algebra.pi()),
      add: binary("add"),
      sub: binary("sub"),
      mul: binary("mul"),
      neg: (a) => this.operate({ op: "neg" }, a),
      div: (a, b) =>
        b.op === "constant"
          ? this.make({ op: "mul" }, [a, this.apply("inverse", b)], a.series.div(b.series))
          : C.mul(a, this.apply("inverse", b)),
      powInteger: (a, n) => {
        if (a.op === "constant") return this.constant(a.series.pow(n));
        // a⁰ exists only where a does, so a stays an operand.
        return n === 0 ? C.add(C.constant(1), C.mul(C.constant(0), a)) : powerBySquaring(C, a, n);
      },
      pow: (a, b) =>
        a.op === "constant" && b.op === "constant" ? this.constant(a.series.pow(b.series)) : C.exp(C.mul(b, C.log(a))),
      atan2: (y, x) => this.operate({ op: "apply", name: "atan2" }, y, x),
    };
    this.algebra = C;
  }

  /** An operation on constants, other than an integral, is a constant. */
  make(operation: Operation<A>, args: Node<A>[], series: Series<A, Variables>): Node<A> {
    const isRecursive = operation.op === "knot" || args.some((a) => a.isRecursive);
    const node = { ...operation, args, series, isRecursive };
    if (args.length > 0 && operation.op !== "integrate" && args.every(({ op }) => op === "constant"))
      return this.constant(series, node);
    this.made.push(node);
    return node;
  }

  operate(operation: Operation<A>, ...args: Node<A>[]): Node<A> {
    const operands = args.map(({ series }) => series);
    return this.make(operation, args, seriesOf(operation, operands));
  }

  constant(series: Series<A, Variables>, source?: Constant | Node<A>): Node<A> {
    return this.make({ op: "constant", source }, [], series);
  }

  variable(variable: number): Node<A> {
    return this.make({ op: "variable", variable }, [], this.space.variables[this.space.names[variable]]);
  }

  /** One node for each function of each node, so that slopes of slopes come to an end. */
  apply(name: Exclude<Applied, "atan2">, a: Node<A>): Node<A> {
    const known = this.applications.get(a) ?? new Map<Applied, Node<A>>();
    // Dividing by exp g would widen the coefficients, and hide that the result is entire.
    const isOverExp = name === "inverse" && a.op === "apply" && a.name === "exp";
    const node =
      known.get(name) ??
      (isOverExp ? this.apply("exp", this.algebra.neg(a.args[0])) : this.operate({ op: "apply", name }, a));
    this.applications.set(a, known.set(name, node));
    return node;
  }

  /** The derivative of a function other than sinc by each of its operands. */
  slopesOf(y: Node<A> & { readonly name: Applied }): readonly Node<A>[] {
    return this.remembered(y, (C, a, b) => {
      if (y.name === "inverse") return [C.neg(C.mul(y, y))];
      if (y.name !== "atan2") {
        const { derivative } = FUNCTIONS[y.name];
        return [derivative.kind === "slope" ? slopeAt(C, y.name, derivative, a) : C.div(this.apply(y.name, a), a)];
      }
      const inverse = this.apply("inverse", C.add(C.mul(a, a), C.mul(b, b)));
      return [C.mul(b, inverse), C.neg(C.mul(a, inverse))];
    });
  }

  /** sinc g = ∫₀¹ cos(ug) du. So a convex bound that holds of cos(ug) for every u from 0 to 1 holds of sinc g. */
  integrandOf(sinc: Node<A>): Node<A> {
    return this.remembered(sinc, (C, g) => [C.cos(C.mul(C.constant("[0, 1]"), g))])[0];
  }

  private remembered(y: Node<A>, make: (C: Algebra<Node<A>>, ...args: Node<A>[]) => Node<A>[]): readonly Node<A>[] {
    const nodes = this.slopes.get(y) ?? make(this.algebra, ...y.args);
    this.slopes.set(y, nodes);
    return nodes;
  }
}
