/** A formula as it was written, before its names mean anything. */
import type { Fraction } from "../../number/fraction.js";

export interface NameSyntax {
  readonly kind: "name";
  readonly at: number;
  /** Subscripts are part of it: `u_xx`. */
  readonly name: string;
  readonly primes: number;
  /** The variables of a derivative of the name, as in ∂²u/∂x∂t. It is taken before any arguments are put in. */
  readonly by?: readonly string[];
  /** Further orders of such a derivative, by the position of the argument. */
  readonly orders?: readonly number[];
  /** Present when a parenthesis follows, or a square bracket with no space before it. */
  readonly args?: readonly Syntax[];
  readonly isSquare?: boolean;
  /** Set on a base, exponent, divisor or radicand with no brackets round it, where `x(…)` as a product is ambiguous. */
  readonly tight?: boolean;
  /** The n of a power that follows, if it is written like a derivative: y^(n), y^{(n)} or y⁽ⁿ⁾. */
  readonly raised?: number;
}

/** A derivative of an expression: `(u^2)_xx`, `(x*y')'` or `diff(y(x), x)`. */
export interface DerivativeSyntax {
  readonly kind: "derivative";
  readonly at: number;
  readonly parts: readonly [Syntax];
  readonly primes: number;
  /** Names of variables, one after another with nothing between them. */
  readonly subscript: string;
  readonly by: readonly string[];
}

export interface LaplacianSyntax {
  readonly kind: "laplacian";
  readonly at: number;
  readonly parts: readonly [Syntax];
  /** How often it is applied. */
  readonly times: number;
  /** Its variables, where they are written. */
  readonly by?: readonly string[];
}

/** The first part, with the others for some variables: `u|_{t=0}`, or `(u^2)_x(0, t)`. */
export interface EvaluationSyntax {
  readonly kind: "evaluation";
  readonly at: number;
  readonly parts: readonly Syntax[];
  /** Without it the values go by position, as the arguments of an unknown do. */
  readonly variable?: string;
}

/** Long sums and products are flat. An inverted part is subtracted from a sum, and divides a product. */
export interface ChainSyntax {
  readonly kind: "sum" | "product";
  readonly at: number;
  readonly parts: readonly Syntax[];
  readonly inverted: readonly boolean[];
}

export type Syntax =
  | NameSyntax
  | DerivativeSyntax
  | LaplacianSyntax
  | EvaluationSyntax
  | { readonly kind: "number"; readonly at: number; readonly value: Fraction }
  | { readonly kind: "uncertain" | "power"; readonly at: number; readonly parts: readonly [Syntax, Syntax] }
  | ChainSyntax;

/** `left = right`, or `left = right..upTo` in a box. */
export interface Statement {
  readonly left: Syntax;
  readonly right: Syntax;
  readonly upTo?: Syntax;
}

/** A statement, or a formula on its own. */
export type Clause = Statement | { readonly left: Syntax; readonly right?: undefined };

/** Functions of a number and a base or an index. No text can spell these names, so none can give them another meaning. */
export const LOG_TO_BASE = "log to a base";
export const NTH_ROOT = "a root";

export const call = (name: string, at: number, args?: readonly Syntax[]): NameSyntax => ({
  kind: "name",
  at,
  name,
  primes: 0,
  args,
  isSquare: false,
  raised: undefined,
  tight: false,
});

/** A name that is not differentiated, with or without arguments. */
export const isPlainName = (tree: Syntax): tree is NameSyntax & { readonly by: undefined } =>
  tree.kind === "name" && tree.primes === 0 && tree.by === undefined;

export const isBare = (tree: Syntax): tree is NameSyntax & { readonly by: undefined; readonly args: undefined } =>
  isPlainName(tree) && tree.args === undefined;

/** The derivative by some variables, and by that of a prime. */
export const derivativeOf = (operand: Syntax, at: number, by: readonly string[], primes: number = 0): Syntax =>
  operand.kind === "name" && operand.args === undefined
    ? { ...operand, at, tight: false, primes: operand.primes + primes, by: [...(operand.by ?? []), ...by] }
    : { kind: "derivative", at, parts: [operand], primes, subscript: "", by };

/** `u_xx` as `u` and `xx`. Digits, as in `x_0`, are part of a name. */
export const splitSubscript = (name: string): readonly [string, string] => {
  const parts = name.includes("_") ? /^(.+)_(\p{L}[\p{L}\d]*)$/u.exec(name) : null;
  return parts === null ? [name, ""] : [parts[1], parts[2]];
};

export const sidesOf = <T>(statements: readonly { readonly left: T; readonly right: T }[]): T[] =>
  statements.flatMap(({ left, right }) => [left, right]);

/** The trees and all their parts but the numbers, in the order of the text. */
export const subtreesOf = (trees: readonly Syntax[], found: Syntax[] = []): Syntax[] => {
  for (const tree of trees) {
    if (tree.kind === "number") continue;
    found.push(tree);
    const parts = tree.kind === "name" ? tree.args : tree.parts;
    if (parts !== undefined) subtreesOf(parts, found);
  }
  return found;
};

export const namesIn = (trees: readonly Syntax[]): NameSyntax[] =>
  subtreesOf(trees).filter((tree) => tree.kind === "name");
