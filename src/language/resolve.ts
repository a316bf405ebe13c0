/** Syntax to expressions: gives each name its meaning, and makes equal subexpressions one object. */
import type { CotensorError } from "../common/error.js";
import { checkLimit } from "../common/limits.js";
import { partialDerivative, totalDerivative } from "../graph/derivative.js";
import { type Expression, ONE, ZERO, exactValue, expression, variable, wholeValue } from "../graph/expression.js";
import { Graph } from "../graph/graph.js";
import { apply, combined, power } from "../graph/simplify.js";
import { evaluatedAt } from "../graph/substitute.js";
import { nodesOf } from "../graph/walk.js";
import * as Q from "../number/fraction.js";
import { isFunctionName } from "../number/functions/index.js";
import type { Definition } from "./definitions.js";
import { type Derived, derivedFunction, imaginaryUnit } from "./derived.js";
import { notAFunction } from "./hints.js";
import { type Scope, isBuiltIn, spaceOf, variablesOf } from "./scope.js";
import { specialCall } from "./special.js";
import { type Source, errorAt } from "./syntax/source.js";
import { plainName } from "./syntax/spelling.js";
import {
  type ChainSyntax,
  type DerivativeSyntax,
  type EvaluationSyntax,
  type LaplacianSyntax,
  type NameSyntax,
  type Syntax,
  call,
  isBare,
  splitSubscript,
} from "./syntax/syntax.js";
import { withoutSizes } from "../graph/sizes.js";

/** An operation that a call or a derivative makes counts as this many characters toward the limit on a text. */
const OPERATION_LENGTH = 20;

interface Defined {
  readonly parameters: readonly string[];
  /** Each parameter is a variable in it. */
  readonly value: Expression;
}

export class Resolver {
  private readonly graph: Graph;
  private readonly defined = new Map<string, Defined>();
  /** Those of the function whose definition is being read. */
  private parameters: readonly string[] = [];
  private written = 0;
  hasDifferentiated = false;

  constructor(
    private readonly source: Source,
    private readonly scope: Scope,
  ) {
    this.graph = new Graph(scope.independent);
  }

  resolve(syntax: Syntax): Expression {
    return this.graph.share(this.build(syntax));
  }

  difference(left: Syntax, right: Syntax): Expression {
    return this.graph.share(combined("sub", this.resolve(left), this.resolve(right)));
  }

  /** An expression with no variable or unknown in it. `what` says what it is for. */
  constant(syntax: Syntax, what: string): Expression {
    const e = this.resolve(syntax);
    const free = nodesOf([e]).find((part) => part.op === "variable" || part.op === "unknown");
    if (free !== undefined)
      throw errorAt(this.source, syntax.at, `${what} must be a constant, but it has ${free.name} in it.`, "usage");
    return e;
  }

  /** Gives a name its meaning in all that is resolved later, and returns its value. */
  define({ name, parameters, statement }: Definition): Expression {
    this.parameters = parameters;
    const value = this.resolve(statement.right);
    this.parameters = [];
    this.defined.set(name, { parameters, value });
    return value;
  }

  /** A name with one argument, as their product. */
  product(use: NameSyntax): Expression {
    const { name, at, tight, isSquare, args = [] } = use;
    if (tight)
      throw this.error(
        at,
        `the product ${name}(…) is ambiguous next to ^, /, a root or a function. Write ${name}*(…), or put it all in parentheses.`,
      );
    if (isSquare && args[0].kind === "number")
      throw this.error(at, `${name}[…] may be an element or a product. Write a name such as ${name}1, or ${name}*(…).`);
    return combined("mul", this.resolve({ ...use, args: undefined }), this.resolve(args[0]));
  }

  private error(at: number, message: string): CotensorError {
    return errorAt(this.source, at, message);
  }

  private build(syntax: Syntax): Expression {
    switch (syntax.kind) {
      case "number":
        return expression({ op: "number", value: syntax.value });
      case "name":
        return this.use(syntax);
      case "derivative":
        return this.derivative(syntax);
      case "laplacian":
        return this.laplacian(syntax);
      case "evaluation":
        return this.evaluation(syntax);
      case "sum":
        return this.chain(syntax, "add", "sub", ZERO);
      case "product":
        return this.chain(syntax, "mul", "div", ONE);
      case "power": {
        const [written, raised] = syntax.parts;
        const [base, exponent] = [this.resolve(written), this.resolve(raised)];
        const isE = base.op === "apply" && isBare(written) && written.name === "e" && !this.isGiven(written);
        return isE ? apply("exp", exponent) : power(base, exponent);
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

  private chain(
    { parts, inverted }: ChainSyntax,
    op: "add" | "mul",
    inverse: "sub" | "div",
    neutral: Expression,
  ): Expression {
    let e = inverted[0] ? combined(inverse, neutral, this.resolve(parts[0])) : this.resolve(parts[0]);
    for (let k = 1; k < parts.length; k++) {
      e = combined(inverted[k] ? inverse : op, e, this.resolve(parts[k]));
      if (e.op !== "number") e = this.graph.share(e);
    }
    return e;
  }

  private isGiven({ name, at }: NameSyntax): boolean {
    return this.defined.has(name) || this.scope.lookUp?.(call(name, at)) !== undefined;
  }

  private use(use: NameSyntax): Expression {
    const { name, at, by, args } = use;
    const isParameter = this.parameters.includes(name);
    const defined = isParameter || this.defined.size === 0 ? undefined : this.definedUse(use);
    if (defined !== undefined) return defined;
    if (by === undefined || args !== undefined) {
      const isAsked = !isParameter && (by === undefined || this.scope.args !== undefined);
      return (isAsked ? this.scope.lookUp?.(use) : undefined) ?? this.name(use, isParameter);
    }
    if (use.orders !== undefined) throw this.error(at, `a derivative by position needs the arguments of ${name}.`);
    return this.derivative({
      kind: "derivative",
      at,
      parts: [{ ...use, by: undefined }],
      primes: 0,
      subscript: "",
      by,
    });
  }

  private name(use: NameSyntax, isParameter: boolean): Expression {
    const { name, primes, args, at } = use;
    const { variables, complex } = this.scope;
    const isVariable = isParameter || variables.has(name);
    if (primes > 0) throw this.error(at, `${name} has a prime, but it is not an unknown of an ODE.`);
    if (!isVariable && (isFunctionName(name) || name === "atan2")) {
      const [a, b] = this.arguments(use, name === "atan2" ? 2 : 1);
      return name === "atan2" ? expression({ op: name }, [a, b]) : apply(name, a);
    }
    if (args !== undefined) {
      const isValue = isVariable || isBuiltIn(name, complex) || this.isGiven(use);
      if (isValue && args.length === 1) return this.product(use);
      const derived = isValue ? undefined : derivedFunction(name);
      if (derived !== undefined) return this.derived(use, derived);
      const special = isValue ? undefined : specialCall(name)?.(args.map((arg) => this.resolve(arg)));
      if (typeof special === "object") return special;
      throw this.error(at, special ?? notAFunction(name, args.length));
    }
    const glued = /^([a-z]{2,})(\d*[xy])$/.exec(name);
    if (glued !== null && isFunctionName(plainName(glued[1])))
      throw this.error(at, `write ${glued[1]}(${glued[2]}), with its parentheses.`);
    if (isVariable || !isBuiltIn(name, complex)) return variable(name);
    return name === "pi" ? expression({ op: "pi" }) : name === "e" ? apply("exp", ONE) : imaginaryUnit();
  }

  private arguments({ name, at, args }: NameSyntax, arity: number): Expression[] {
    if (args?.length === arity) return args.map((arg) => this.resolve(arg));
    const example = name === "atan2" ? ": atan2(y, x)" : "";
    throw this.error(
      at,
      `${name} takes ${arity === 1 ? `one argument: ${name}(x)` : `${arity === 2 ? "two" : arity} arguments${example}`}.`,
    );
  }

  private derived(use: NameSyntax, { arity, isComplex, of }: Derived): Expression {
    if (isComplex && !this.scope.complex)
      throw this.error(use.at, `${use.name} is read only in the complex domain, as with \`domain: Complex\`.`);
    const whole = (e: Expression): number => {
      const n = wholeValue(e);
      if (n === undefined || n < 0)
        throw this.error(use.at, "a factorial or a binomial coefficient takes whole numbers from 0 up.");
      checkLimit(this.source.limits, "exactBits", n * Math.log2(n + 1), "the number of bits in a factorial");
      this.count(n);
      return n;
    };
    const [a, b] = this.arguments(use, arity);
    return of(a, b, whole);
  }

  /** Definitions that call each other can double in size with each line. */
  private count(operations: number): void {
    const what = "the length of the text with its calls and derivatives written out";
    checkLimit(this.source.limits, "text", (this.written += OPERATION_LENGTH * operations), what);
  }

  private counted(e: Expression): Expression {
    this.count(nodesOf([e]).length);
    return e;
  }

  /** A use of a definition. A derivative by a parameter is taken before the arguments are put in, and any other after. */
  private definedUse(use: NameSyntax): Expression | undefined {
    const [name, subscript] = this.defined.has(use.name) ? [use.name, ""] : splitSubscript(use.name);
    const { parameters, value } = this.defined.get(name) ?? {};
    if (parameters === undefined || value === undefined) return undefined;
    const isConstant = parameters.length === 0 && value.degree === 0;
    if (subscript !== "" && (isConstant || this.source.listed?.includes(use.name) || this.isGiven(use)))
      return undefined;
    const { at, args, primes, by = [], orders = [] } = use;
    if (parameters.length === 0 && args?.length === 1 && primes + by.length === 0) return this.product(use);
    if (parameters.length === 0 && args !== undefined)
      return this.evaluation({ kind: "evaluation", at, parts: [{ ...use, args: undefined }, ...args] });
    if (orders.length > parameters.length) throw this.error(at, `${name} has no argument ${orders.length}.`);
    const all = [
      ...variablesOf(this.source, at, subscript, [...parameters, ...this.variables()]),
      ...by,
      ...orders.flatMap((order, k) => Array<string>(order).fill(parameters[k])),
      ...this.primed(at, primes, parameters),
    ];
    const inner = all.filter((x) => parameters.includes(x)).reduce((e, x) => this.slope(e, x), value);
    const values = this.arguments(
      { ...use, name, args: args ?? parameters.map((x) => call(x, at)) },
      parameters.length,
    );
    const applied = this.withValues(inner, parameters, values);
    return all.filter((x) => !parameters.includes(x)).reduce((e, x) => this.differentiated(e, x, at, true), applied);
  }

  private withValues(e: Expression, names: readonly string[], values: readonly Expression[]): Expression {
    const changed = names.flatMap((x, k) =>
      values[k] === this.graph.share(variable(x)) ? [] : [[x, values[k]] as const],
    );
    return changed.length === 0 ? e : this.counted(evaluatedAt(this.graph, e, new Map(changed)));
  }

  private variables(): string[] {
    return [...new Set([...this.parameters, ...(this.scope.independent ?? this.scope.variables)])];
  }

  /** The variable of each prime: the one parameter of a function, or else the one variable of the text. */
  private primed(at: number, primes: number, parameters: readonly string[]): string[] {
    if (primes === 0) return [];
    const names = parameters.length > 0 ? parameters : (this.scope.args ?? this.variables());
    if (names.length === 1) return Array<string>(primes).fill(names[0]);
    throw this.error(
      at,
      `a prime needs just one variable, and here there are ${names.join(", ") || "none"}. Write a subscript, as in (…)_${names.at(-1) ?? "x"}.`,
    );
  }

  private slope(e: Expression, x: string): Expression {
    this.hasDifferentiated = true;
    return (
      this.scope.differentiate?.(e, x) ??
      this.counted(totalDerivative(this.graph, this.scope.complex ? withoutSizes(e) : e, x))
    );
  }

  /** What the text defines, such as a potential, may be differentiated by an unknown too. */
  private differentiated(e: Expression, x: string, at: number, isDefined: boolean): Expression {
    if (this.variables().includes(x)) return this.slope(e, x);
    const leaf = isDefined ? this.scope.lookUp?.(call(x, at)) : undefined;
    if (leaf?.op === "unknown") return this.counted(partialDerivative(this.graph, e, leaf));
    throw this.error(
      at,
      `this is a derivative by ${x}, but the variables are ${this.variables().join(", ") || "none"}.`,
    );
  }

  private derivative({ at, parts: [operand], primes, subscript, by }: DerivativeSyntax): Expression {
    const named = [...variablesOf(this.source, at, subscript, this.variables()), ...by];
    const e = this.resolve(operand);
    const isDefined = operand.kind === "name" && this.defined.has(operand.name);
    if (operand.kind === "name" && named.length > 0) {
      // In ∂u(0, t)/∂x the derivative comes first.
      if (e.op === "unknown" && e.point?.every((c) => !c?.degree) && named.every((x) => this.graph.names.includes(x))) {
        const orders = e.orders.map((order, k) => order + named.filter((x) => x === this.graph.names[k]).length);
        return expression({ ...e, orders });
      }
      if (e.op === "variable" && !isDefined && !this.scope.differentiate && e.name !== named[0])
        throw this.error(at, `${e.name} is neither an unknown nor defined here, so it does not depend on ${named[0]}.`);
      if (isDefined && operand.args?.every((arg) => this.resolve(arg).degree === 0))
        throw this.error(
          at,
          `this is the derivative of a constant. For that of ${operand.name} at a point, put the arguments last.`,
        );
    }
    return [...named, ...this.primed(at, primes, this.parameters)].reduce(
      (f, x) => this.differentiated(f, x, at, isDefined),
      e,
    );
  }

  private laplacian({ at, parts: [operand], times, by }: LaplacianSyntax): Expression {
    const space = by ?? spaceOf(this.source, at, { ...this.scope, independent: this.variables() });
    const second = (e: Expression, x: string): Expression =>
      operand.kind === "name" && e.op === "unknown" && e.point !== undefined
        ? this.derivative({ kind: "derivative", at, parts: [operand], primes: 0, subscript: "", by: [x, x] })
        : this.differentiated(this.differentiated(e, x, at, false), x, at, false);
    let e = this.resolve(operand);
    if (times > 1 && e.op === "unknown" && e.point !== undefined)
      throw this.error(at, "write a higher power of the Laplacian at a point with subscripts, as in u_xxxx(0, t).");
    for (let k = 0; k < times; k++)
      e = this.graph.share(space.reduce((sum, x) => combined("add", sum, second(e, x)), ZERO));
    return e;
  }

  private evaluation({ at, parts: [operand, ...args], variable: x }: EvaluationSyntax): Expression {
    const [e, values] = [this.resolve(operand), args.map((arg) => this.resolve(arg))];
    const names = x === undefined ? (this.scope.args ?? this.variables()) : [x];
    if (x === undefined && values.length === 1 && (names.length > 1 || values[0].degree > 0)) {
      if (names.length === 1 && values[0].op === "variable" && values[0].name === names[0])
        throw this.error(
          at,
          `this may be a product or a value at ${names[0]}. Write * before the parenthesis, or drop it.`,
        );
      return combined("mul", e, values[0]);
    }
    if (this.scope.differentiate !== undefined) throw this.error(at, "a value at a point is not read here.");
    if (names.length !== values.length) throw this.error(at, `this takes the arguments (${names.join(", ")}).`);
    if (x !== undefined && !this.variables().includes(x))
      throw this.error(at, `this sets ${x}, but the variables are ${this.variables().join(", ") || "none"}.`);
    return this.withValues(e, names, values);
  }
}
