/** A set of expressions in which equal ones are one object, so that they are computed once and compare with `===`. */
import { CotensorError } from "../common/error.js";
import { DEFAULT_LIMITS, type Limits } from "../common/limits.js";
import { memoized } from "../common/once.js";
import type { Algebra, GenericFunction } from "../number/algebra.js";
import { readExact } from "../number/constant.js";
import { checkWhole } from "../number/enclosing.js";
import { type Scheduled, functionOf, schedule } from "./evaluate.js";
import { type Expression, recording, variable, withOperands } from "./expression.js";
import { fold } from "./walk.js";

export class Graph {
  /** The named variables, in order. */
  readonly variables: readonly Expression[];
  #algebra: Algebra<Expression> | undefined;
  readonly #members = new Map<string, Expression>();
  /** The member that equals each expression seen so far. */
  readonly #shared = new Map<Expression, Expression>();
  readonly #numbers = new Map<Expression | undefined, number>();
  readonly #places = new Map<Expression, number>();
  /** Each member has one place in all schedules of this graph, so several can fill one array of values. */
  readonly scheduleOf = memoized((e: Expression): readonly Scheduled[] => schedule(e, this.names, this.#places));

  constructor(
    readonly names: readonly string[] = [],
    readonly limits: Limits = DEFAULT_LIMITS,
  ) {
    this.variables = names.map((name) => this.share(variable(name)));
  }

  /** Records operations in this graph. It is made on first use, since reading a text needs none. */
  get algebra(): Algebra<Expression> {
    if (this.#algebra !== undefined) return this.#algebra;
    const K = recording((e) => this.share(e));
    return (this.#algebra = {
      ...K,
      // An enclosure of a square has no negative member.
      mul: (a, b) => (a === b ? K.powInteger(a, 2) : K.mul(a, b)),
      powInteger: (a, n) => (n === 1 ? a : K.powInteger(a, checkWhole(n))),
    });
  }

  /** The member that equals an expression, which becomes one if none does. */
  share(root: Expression): Expression {
    const known = this.#shared.get(root);
    if (known !== undefined) return known;
    // Most often the operands are members already, and there is nothing to walk.
    if (!checkedOperands(root).every((a) => this.#numbers.has(a)))
      return fold(root, this.#shared, (e, operands) => this.#member(withOperands(e, operands)), checkedOperands);
    const member = this.#member(root);
    if (member !== root) this.#shared.set(root, member);
    return member;
  }

  /** The expression that a function makes of its inputs. The function is called once. */
  record(f: GenericFunction, inputs: readonly Expression[] = this.variables): Expression {
    return this.share(f(this.algebra, ...inputs));
  }

  /** An expression as a function of this graph's variables. */
  functionOf(e: Expression): GenericFunction {
    return functionOf(e, this.names);
  }

  /** The positions of the variables that occur. */
  positionsIn(e: Expression): number[] {
    return this.scheduleOf(e).flatMap(({ position }) => (position < 0 ? [] : [position]));
  }

  #member(e: Expression): Expression {
    let key = `${e.op} ${this.#labelOf(e)}`;
    for (const a of e.operands) key += ` ${this.#numbers.get(a)}`;
    const earlier = this.#members.get(key);
    if (earlier !== undefined) return earlier;
    this.#members.set(key, e);
    this.#shared.set(e, e);
    this.#numbers.set(e, this.#numbers.size);
    return e;
  }

  /** What tells an expression from another with the same operation and operands. */
  #labelOf(e: Expression): string {
    switch (e.op) {
      case "number":
        return String(readExact(e.value, this.limits));
      case "unknown":
        return `${e.name} ${e.orders.join()} ${e.point?.map((x) => this.#numbers.get(x && this.share(x))).join()}`;
      case "uncertain":
      case "value":
      case "knot":
      case "source":
      case "composition":
        // Each of these equals only itself.
        return String(this.#numbers.size);
      default:
        return `${"name" in e ? e.name : "variable" in e ? e.variable : ""} ${"n" in e ? e.n : ""}`;
    }
  }
}

/** A callback in JavaScript may pass anything to the algebra. */
const checkedOperands = (e: Expression): readonly Expression[] => {
  if (Array.isArray(e?.operands)) return e.operands;
  throw new CotensorError(
    "usage",
    `the function used ${String(e)} as a value. Make numbers with K.constant, and give a range for each argument.`,
  );
};
