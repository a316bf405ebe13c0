/** The names that a set of equations marks as unknown functions. */
import { asDefinition } from "../../language/definitions.js";
import { isCallable } from "../../language/derived.js";
import { isBuiltIn } from "../../language/scope.js";
import {
  type NameSyntax,
  type Statement,
  type Syntax,
  namesIn,
  sidesOf,
  splitSubscript,
  subtreesOf,
} from "../../language/syntax/syntax.js";

/** The name that a derivative or a value at a point is taken of. */
const operandOf = (tree: Syntax): NameSyntax | undefined => {
  while (tree.kind === "derivative" || tree.kind === "laplacian" || tree.kind === "evaluation") tree = tree.parts[0];
  return tree.kind === "name" ? tree : undefined;
};

/** The names that are alone on a left side. */
export const headsOf = (statements: readonly Statement[]): NameSyntax[] =>
  statements.flatMap(({ left }) => (left.kind === "name" ? [left] : []));

/** The unknown that a name may be a derivative of, which is `u` for `u_xx` unless that is an unknown itself. */
export const baseIn = (declared: ReadonlySet<string>, name: string): string =>
  declared.has(name) ? name : splitSubscript(name)[0];

/** The names that Leibniz's notation or a call differentiates. What the text defines is no unknown for that. */
const differentiatedIn = (statements: readonly Statement[], trees: readonly Syntax[]): string[] => {
  const operands = trees.flatMap((tree) => {
    const use = tree.kind === "name" ? tree.by && tree : tree.kind === "evaluation" ? undefined : operandOf(tree);
    const isVariable = use !== undefined && "by" in tree && tree.by?.includes(use.name);
    return use && !isVariable && !isBuiltIn(use.name) && !(use.args && isCallable(use.name)) ? [use.name] : [];
  });
  const defined = new Set(operands.length > 0 ? statements.map((statement) => asDefinition(statement)?.name) : []);
  return operands.filter((name) => !defined.has(baseIn(new Set(), name)) && !defined.has(name));
};

/** The names that have a derivative or a condition. `x(1 + y') = y` and `cot(y) = x` are no conditions. */
export const declaredIn = (statements: readonly Statement[]): Set<string> => {
  const trees = subtreesOf(sidesOf(statements));
  const primed = new Set(trees.flatMap((tree) => (tree.kind === "name" && tree.primes > 0 ? [tree.name] : [])));
  const heads = statements.flatMap(({ left }) => {
    const head = left.kind === "evaluation" ? operandOf(left) : left.kind === "name" && left.args ? left : undefined;
    return head === undefined || isBuiltIn(head.name) ? [] : [head];
  });
  const differentiated = differentiatedIn(statements, trees);
  const marked = new Set([...primed, ...differentiated, ...heads.map(({ name }) => name)]);
  // In dv_x/dt the subscript is a part of the name, unless v is an unknown too.
  const whole = new Set([
    ...primed,
    ...differentiated.map((name) => (marked.has(splitSubscript(name)[0]) ? splitSubscript(name)[0] : name)),
  ]);
  const conditioned = heads.filter(({ name, args = [] }) =>
    namesIn(args).every((use) => !marked.has(use.name) || (use.args !== undefined && !isCallable(name))),
  );
  return new Set([...whole, ...conditioned.map(({ name }) => baseIn(whole, name))]);
};
