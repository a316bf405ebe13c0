/** Syntax to expressions: gives each name its meaning, and makes equal subexpressions one object. */
import { checkLimit } from "../common/limits.js";
import * as Q from "../number/fraction.js";
import { type Expression, ONE, apply, chain, exactValue, leavesOf, number, power } from "../graph/expression.js";
import { isFunctionName } from "../number/functions/index.js";
import { type Source, errorAt } from "./syntax/source.js";
import { nearestFunction, plainName } from "./syntax/spelling.js";
import type { NameSyntax, Syntax } from "./syntax/syntax.js";

export interface Scope {
  /** Names that are variables whatever else they might mean. Their values may be followed by a parenthesis. */
  readonly variables: ReadonlySet<string>;
  /** Whether `i` is the imaginary unit. */
  readonly complex?: boolean;
  /** The meaning of a name that the text itself defines, such as an unknown or a named constant. */
  readonly lookUp?: (name: NameSyntax) => Expression | undefined;
}

export const isBuiltIn = (name: string, complex: boolean = false): boolean =>
  isFunctionName(name) || name === "atan2" || name === "pi" || name === "e" || (complex && name === "i");

/** What tells an expression from another with the same parts. */
const labelOf = (e: Expression, idOf: (part: Expression) => number): string =>
  e.kind === "unknown"
    ? `${e.name} ${e.orders.join()} ${e.point?.map((x) => (x === undefined ? -1 : idOf(x))).join()}`
    : String("value" in e ? e.value : "name" in e ? e.name : "inverted" in e ? e.inverted : "");

export class Resolver {
  private readonly byKey = new Map<string, Expression>();
  private readonly known = new Map<Expression, { readonly id: number; readonly depth: number }>();

  constructor(
    private readonly source: Source,
    private readonly scope: Scope,
  ) {}

  resolve(syntax: Syntax): Expression {
    return this.share(this.build(syntax));
  }

  /** An expression with no variable or unknown in it. `what` says what it is for. */
  constant(syntax: Syntax, what: string): Expression {
    const e = this.resolve(syntax);
    const [free] = leavesOf([e]);
    if (free !== undefined)
      throw errorAt(this.source, syntax.at, `${what} must be a constant, but it has ${free.name} in it.`, "usage");
    return e;
  }

  private share(e: Expression): Expression {
    if (this.known.has(e)) return e;
    const entry = (part: Expression): { id: number; depth: number } =>
      this.known.get(this.share(part)) ?? { id: 0, depth: 0 };
    const idOf = (part: Expression): number => entry(part).id;
    const parts = e.parts.map(idOf).join();
    // Two uncertain constants with the same ends are still two numbers.
    const key = e.kind === "uncertain" ? `${this.known.size}` : `${e.kind} ${labelOf(e, idOf)} ${parts}`;
    const earlier = this.byKey.get(key);
    if (earlier !== undefined) return earlier;
    // Named constants nest without parentheses. One level of text is at most four of these.
    const depth = 1 + e.parts.reduce((most, part) => Math.max(most, entry(part).depth), 0);
    checkLimit(this.source.limits, "nesting", Math.floor(depth / 4), "the depth of nesting");
    this.byKey.set(key, e);
    this.known.set(e, { id: this.known.size, depth });
    return e;
  }

  private build(syntax: Syntax): Expression {
    switch (syntax.kind) {
      case "number":
        return number(syntax.value);
      case "name":
        return this.scope.lookUp?.(syntax) ?? this.name(syntax);
      case "sum":
      case "product":
        return chain(
          syntax.kind,
          syntax.parts.map((part) => this.resolve(part)),
          syntax.inverted,
        );
      case "power": {
        const [written, raised] = syntax.parts;
        const [base, exponent] = [this.resolve(written), this.resolve(raised)];
        const isE = base.kind === "apply" && base.name === "exp" && written.kind === "name" && written.name === "e";
        return isE && written.args === undefined && !this.scope.lookUp?.(written)
          ? apply("exp", exponent)
          : power(base, exponent);
      }
      case "uncertain": {
        const [lo, hi] = syntax.parts.map((end) => this.constant(end, "an end of an uncertain number"));
        const [a, b] = [exactValue(lo), exactValue(hi)];
        if (a && b && Q.compare(a, b) > 0)
          throw errorAt(this.source, syntax.at, "the ends are in the wrong order.", "usage");
        return lo === hi ? lo : { kind: "uncertain", parts: [lo, hi] };
      }
    }
  }

  private name(syntax: NameSyntax): Expression {
    const { name, primes, args, at } = syntax;
    const { variables, complex, lookUp } = this.scope;
    if (primes > 0) throw errorAt(this.source, at, `${name} has a prime, but it is not an unknown of an ODE.`);
    if (!variables.has(name) && (isFunctionName(name) || name === "atan2")) {
      const arity = name === "atan2" ? 2 : 1;
      if (args?.length !== arity)
        throw errorAt(
          this.source,
          at,
          `${name} takes ${arity === 1 ? `one argument: ${name}(x)` : "two arguments: atan2(y, x)"}.`,
        );
      const [a, b] = args.map((arg) => this.resolve(arg));
      return name === "atan2" ? { kind: name, parts: [a, b] } : apply(name, a);
    }
    if (args !== undefined) {
      const bare = { ...syntax, args: undefined };
      if (args.length === 1 && (variables.has(name) || isBuiltIn(name, complex) || lookUp?.(bare) !== undefined)) {
        if (syntax.tight)
          throw errorAt(
            this.source,
            at,
            `the product ${name}(…) is ambiguous next to ^, / or a root. Write ${name}*(…), or put it all in parentheses.`,
          );
        return chain("product", [this.resolve(bare), this.resolve(args[0])], [false, false]);
      }
      const nearest = nearestFunction(name);
      const hint = nearest === undefined ? `For a product write ${name}*(…).` : `Did you mean ${nearest}?`;
      throw errorAt(this.source, at, `${name} is not a function. ${hint}`);
    }
    const glued = /^([a-z]{2,})(\d*[xy])$/.exec(name);
    if (glued !== null && isFunctionName(plainName(glued[1])))
      throw errorAt(this.source, at, `write ${glued[1]}(${glued[2]}), with its parentheses.`);
    if (variables.has(name) || !isBuiltIn(name, complex)) return { kind: "variable", parts: [], name };
    return name === "pi"
      ? { kind: "pi", parts: [] }
      : name === "e"
        ? apply("exp", ONE)
        : apply("sqrt", number(Q.neg(Q.ONE)));
  }
}
