/** Series written as mathematics, in a template with other series and constants spliced in. */
import { CotensorError } from "../common/error.js";
import { evaluator } from "../graph/evaluate.js";
import { type Expression, constant, expression, variable } from "../graph/expression.js";
import { Resolver } from "../language/resolve.js";
import { isBuiltIn } from "../language/scope.js";
import { parseExpression } from "../language/syntax/parser.js";
import { errorAt, sourceOf } from "../language/syntax/source.js";
import { type NameSyntax, namesIn } from "../language/syntax/syntax.js";
import { isConstant } from "../number/constant.js";
import { type Operand, Series, type Space } from "./series.js";
import type { Variables } from "./variables.js";

/** A parenthesis straight after a series, or after its subscript or its primes. */
const CALL = /^(?:_\{?[\p{L}\d]+\}?|')*\(/u;

/** A start for the names of spliced values that neither the text nor the space has. */
const prefixFor = (taken: readonly string[]): string => {
  let prefix = "arg";
  while (taken.some((text) => text.normalize("NFKC").includes(prefix))) prefix += "g";
  return prefix;
};

/**
 * Each value stands in the text as a name of its own, so that it is one operand wherever it is put. The text is read
 * raw, so a backslash of LaTeX needs no second one. A derivative is that of the series, and is never written out.
 */
export const math = <A, V extends Variables>(
  S: Space<A, V>,
  template: TemplateStringsArray,
  values: readonly Operand<A, V>[],
): Series<A, V> => {
  const parts: unknown = template?.raw;
  if (!Array.isArray(parts))
    throw new CotensorError(
      "usage",
      "math is the tag of a template, and takes no parentheses. For a string, use parseSeries.",
    );
  const prefix = prefixFor([...parts, ...S.names]);
  // Only a series is the same wherever it stands: two uncertain constants are two numbers, however alike.
  const names = values.map((value, k) => `${prefix}${(value instanceof Series ? values.indexOf(value) : k) + 1}`);
  const source = sourceOf(String.raw(template, ...names.map((name) => ` ${name} `)), S.limits, S.names);
  const series = new Map<string, Series<A, V>>(Object.entries(S.variables));
  const spliced = new Map<string, Expression>();
  values.forEach((value, k) => {
    if (value instanceof Series && CALL.test(parts[k + 1]))
      throw new CotensorError("usage", "${f}(…) may be a product or a composition. Write ${f}*(…), or use compose.");
    // A number stays one, so that it may be a whole exponent.
    spliced.set(names[k], isConstant(value) ? constant(value) : variable(names[k]));
    series.set(names[k], value instanceof Series ? S.own(value) : S.constant(value));
  });

  const complex = S.domain.numbers === "complex";
  const lookUp = (use: NameSyntax): Expression | undefined => {
    const { name, args, at, primes } = use;
    if (S.names.includes(name) || isBuiltIn(name, complex)) return undefined;
    if (name === "conj" && args?.length === 1) return expression({ op: "conj" }, [resolver.resolve(args[0])]);
    if (args !== undefined) return undefined;
    if (spliced.has(name) && primes > 0)
      return resolver.resolve({
        kind: "derivative",
        at,
        parts: [{ ...use, primes: 0 }],
        primes,
        subscript: "",
        by: [],
      });
    return spliced.get(name);
  };
  const resolver: Resolver = new Resolver(source, {
    variables: new Set(S.names),
    independent: S.names,
    complex,
    lookUp,
    differentiate: (e, name) => expression({ op: "diff", variable: name }, [e]),
  });
  const syntax = parseExpression(source, true);
  const stray = (name: string): never => {
    const hint =
      name === "i" ? "It is the imaginary unit only over Complex" : "Splice a series or a number in with ${…}";
    const at = namesIn([syntax]).find((use) => use.name === name)?.at ?? 0;
    throw errorAt(source, at, `${name} is not among the variables (${S.names.join(", ")}). ${hint}.`, "usage");
  };
  return evaluator(S.algebra, {
    variable: (name) => series.get(name) ?? stray(name),
    other: (e, a) => (e.op === "diff" ? a.diff(e.variable) : undefined),
  })(resolver.resolve(syntax));
};
