/**
 * A definition as proofs read it: a graph of few operations, each node with its series in a domain of enclosures.
 * Quotients and powers are products of an inverse, and a function knows its slope, which is again a node.
 */
import { type Algebra, type FunctionName, functionsFrom, powerBySquaring } from "../number/algebra.js";
import { derivative } from "../number/elementary.js";
import type { Enclosing } from "../number/enclosing.js";
import type { Series } from "../series/series.js";
import type { Space } from "../series/space.js";
import type { Variables } from "../series/variables.js";
import type { Assumed } from "./assumption.js";

export type Applied = FunctionName | "inverse" | "atan2";

export type Operation<A> =
  /** A knot is a lazy value. Its one operand is its body, and only it may come before an operand. */
  | { readonly op: "constant" | "add" | "sub" | "neg" | "mul" | "knot" }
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

/** The series of a function of series. */
export const applied = <A>(name: Applied, [a, b]: readonly Series<A, Variables>[]): Series<A, Variables> =>
  name === "inverse" ? a.space.constant(1).div(a) : name === "atan2" ? a.combine("atan2", b) : a.apply(name);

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
        this.make({ op }, [a, b], a.series[op](b.series));
    const C: Algebra<N> = {
      ...functionsFrom<N>((name, a): N => this.apply(name, a)),
      constant: (c): N => this.constant(space.constant(c)),
      pi: (): N => this.constant(space.algebra.pi()),
      add: binary("add"),
      sub: binary("sub"),
      mul: binary("mul"),
      neg: (a): N => this.make({ op: "neg" }, [a], a.series.neg()),
      div: (a, b): N =>
        b.op === "constant"
          ? this.make({ op: "mul" }, [a, this.apply("inverse", b)], a.series.div(b.series))
          : C.mul(a, this.apply("inverse", b)),
      powInteger: (a, n): N => (a.op === "constant" ? this.constant(a.series.pow(n)) : powerBySquaring(C, a, n)),
      pow: (a, b): N =>
        a.op === "constant" && b.op === "constant" ? this.constant(a.series.pow(b.series)) : C.exp(C.mul(b, C.log(a))),
      atan2: (y, x): N => this.make({ op: "apply", name: "atan2" }, [y, x], applied("atan2", [y.series, x.series])),
    };
    this.algebra = C;
  }

  /** An operation on constants, other than an integral, is a constant. */
  make(operation: Operation<A>, args: Node<A>[], series: Series<A, Variables>): Node<A> {
    if (args.length > 0 && operation.op !== "integrate" && args.every(({ op }): boolean => op === "constant"))
      return this.constant(series);
    const isRecursive = operation.op === "knot" || args.some((a): boolean => a.isRecursive);
    this.made.push({ ...operation, args, series, isRecursive });
    return this.made[this.made.length - 1];
  }

  constant(series: Series<A, Variables>): Node<A> {
    return this.make({ op: "constant" }, [], series);
  }

  variable(variable: number): Node<A> {
    return this.make({ op: "variable", variable }, [], this.space.variables[this.space.names[variable]]);
  }

  shift(op: "diff" | "integrate" | "set" | "divide", a: Node<A>, variable: number): Node<A> {
    return this.make({ op, variable }, [a], a.series[op === "divide" ? "set" : op](this.space.names[variable]));
  }

  /** One node for each function of each node, so that slopes of slopes come to an end. */
  apply(name: Exclude<Applied, "atan2">, a: Node<A>): Node<A> {
    const known = this.applications.get(a) ?? new Map<Applied, Node<A>>();
    const node = known.get(name) ?? this.make({ op: "apply", name }, [a], applied(name, [a.series]));
    this.applications.set(a, known.set(name, node));
    return node;
  }

  /** The derivative of a function other than sinc by each of its operands. */
  slopesOf(y: Node<A> & { readonly name: Applied }): readonly Node<A>[] {
    return this.remembered(y, (C, a, b): Node<A>[] => {
      if (y.name === "inverse") return [C.neg(C.mul(y, y))];
      if (y.name !== "atan2") return [derivative(C, y.name, a)];
      const inverse = this.apply("inverse", C.add(C.mul(a, a), C.mul(b, b)));
      return [C.mul(b, inverse), C.neg(C.mul(a, inverse))];
    });
  }

  /** sinc g = ∫₀¹ cos(ug) du. So a convex bound that holds of cos(ug) for every u from 0 to 1 holds of sinc g. */
  integrandOf(sinc: Node<A>): Node<A> {
    return this.remembered(sinc, (C, g): Node<A>[] => [C.cos(C.mul(C.constant("[0, 1]"), g))])[0];
  }

  private remembered(y: Node<A>, make: (C: Algebra<Node<A>>, ...args: Node<A>[]) => Node<A>[]): readonly Node<A>[] {
    const nodes = this.slopes.get(y) ?? make(this.algebra, ...y.args);
    this.slopes.set(y, nodes);
    return nodes;
  }
}
