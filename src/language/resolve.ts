/** Syntax to expressions: gives each name its meaning, and makes equal subexpressions one object. */
import * as Q from "../number/fraction.js";
import { type Expression, ONE, ZERO, exactValue, expression, number, variable } from "../graph/expression.js";
import { isFunctionName } from "../number/functions/index.js";
import { nodesOf } from "../graph/walk.js";
import { totalDerivative } from "../graph/derivative.js";
import { Graph } from "../graph/graph.js";
import { apply, combined, power } from "../graph/simplify.js";
import { specialCall } from "./special.js";
import { type Source, errorAt } from "./syntax/source.js";
import { nearestFunction, plainName } from "./syntax/spelling.js";
import type { DerivativeSyntax, NameSyntax, Syntax } from "./syntax/syntax.js";

export interface Scope {
  /** Names that are variables whatever else they might mean. Their values may be followed by a parenthesis. */
  readonly variables: ReadonlySet<string>;
  /** Whether `i` is the imaginary unit. */
  readonly complex?: boolean;
  /** The meaning of a name that the text itself defines, such as an unknown or a named constant. */
  readonly lookUp?: (name: NameSyntax) => Expression | undefined;
  /** The variables that the orders of an unknown count, in that order. By default they are `variables`. */
  readonly independent?: readonly string[];
  /** The variable that a prime on an expression stands for. By default it is the only one. */
  readonly primed?: string;
  /** The derivative of an expression, where `lookUp` gives leaves that the total derivative would take for constants. */
  readonly differentiate?: (e: Expression, variable: string) => Expression;
}

export const isBuiltIn = (name: string, complex: boolean = false): boolean =>
  isFunctionName(name) || name === "atan2" || name === "pi" || name === "e" || (complex && name === "i");

/** The variables that a subscript such as `xxt` is made of, in its order. */
export const variablesOf = (source: Source, at: number, subscript: string, variables: readonly string[]): string[] => {
  const longestFirst = variables.toSorted((a, b) => b.length - a.length);
  const found: string[] = [];
  for (let offset = 0; offset < subscript.length;) {
    const variable = longestFirst.find((name) => subscript.startsWith(name, offset));
    if (variable === undefined)
      throw errorAt(source, at, `the subscript ${subscript} is not made of the variables ${variables.join(", ")}.`);
    found.push(variable);
    offset += variable.length;
  }
  return found;
};

export class Resolver {
  private readonly graph: Graph;

  constructor(
    private readonly source: Source,
    private readonly scope: Scope,
  ) {
    this.graph = new Graph(scope.independent);
  }

  resolve(syntax: Syntax): Expression {
    return this.graph.share(this.build(syntax));
  }

  /** An expression with no variable or unknown in it. `what` says what it is for. */
  constant(syntax: Syntax, what: string): Expression {
    const e = this.resolve(syntax);
    const free = nodesOf([e]).find((part) => part.op === "variable" || part.op === "unknown");
    if (free !== undefined)
      throw errorAt(this.source, syntax.at, `${what} must be a constant, but it has ${free.name} in it.`, "usage");
    return e;
  }

  private build(syntax: Syntax): Expression {
    switch (syntax.kind) {
      case "number":
        return number(syntax.value);
      case "name":
        return this.scope.lookUp?.(syntax) ?? this.name(syntax);
      case "derivative":
        return this.derivative(syntax);
      case "sum":
        return syntax.parts.reduce((a, b, k) => combined(syntax.inverted[k] ? "sub" : "add", a, this.resolve(b)), ZERO);
      case "product":
        return syntax.parts.reduce((a, b, k) => combined(syntax.inverted[k] ? "div" : "mul", a, this.resolve(b)), ONE);
      case "power": {
        const [written, raised] = syntax.parts;
        const [base, exponent] = [this.resolve(written), this.resolve(raised)];
        const isE = base.op === "apply" && base.name === "exp" && written.kind === "name" && written.name === "e";
        return isE && written.args === undefined && !this.scope.lookUp?.(written)
          ? apply("exp", exponent)
          : power(base, exponent);
      }
      case "uncertain": {
        const [lo, hi] = syntax.parts.map((end) => this.constant(end, "an end of an uncertain number"));
        const [a, b] = [exactValue(lo), exactValue(hi)];
        if (a && b && Q.compare(a, b) > 0)
          throw errorAt(this.source, syntax.at, "the ends are in the wrong order.", "usage");
        return lo === hi ? lo : expression({ op: "uncertain", ends: [lo, hi] });
      }
    }
  }

  private derivative({ at, parts, primes, subscript }: DerivativeSyntax): Expression {
    const { independent = [...this.scope.variables], differentiate } = this.scope;
    const primed = this.scope.primed ?? (independent.length === 1 ? independent[0] : undefined);
    const by = variablesOf(this.source, at, subscript, independent);
    for (let k = 0; k < primes; k++) {
      if (primed === undefined)
        throw errorAt(this.source, at, `a prime needs just one variable. Write (…)_${independent.at(-1) ?? "x"}.`);
      by.push(primed);
    }
    return by.reduce((e, x) => differentiate?.(e, x) ?? totalDerivative(this.graph, e, x), this.resolve(parts[0]));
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
      return name === "atan2" ? expression({ op: name }, [a, b]) : apply(name, a);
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
        return combined("mul", this.resolve(bare), this.resolve(args[0]));
      }
      const special = specialCall(name)?.(args.map((arg) => this.resolve(arg)));
      if (typeof special === "string") throw errorAt(this.source, at, special);
      if (special !== undefined) return special;
      const nearest = nearestFunction(name);
      const hint = nearest === undefined ? `For a product write ${name}*(…).` : `Did you mean ${nearest}?`;
      throw errorAt(this.source, at, `${name} is not a function. ${hint}`);
    }
    const glued = /^([a-z]{2,})(\d*[xy])$/.exec(name);
    if (glued !== null && isFunctionName(plainName(glued[1])))
      throw errorAt(this.source, at, `write ${glued[1]}(${glued[2]}), with its parentheses.`);
    if (variables.has(name) || !isBuiltIn(name, complex)) return variable(name);
    return name === "pi"
      ? expression({ op: "pi" })
      : name === "e"
        ? apply("exp", ONE)
        : apply("sqrt", number(Q.neg(Q.ONE)));
  }
}
