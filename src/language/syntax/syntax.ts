/** A formula as it was written, before its names mean anything. */
import type { Fraction } from "../../number/fraction.js";

export interface NameSyntax {
  readonly kind: "name";
  readonly at: number;
  /** Subscripts are part of it: `u_xx`. */
  readonly name: string;
  readonly primes: number;
  /** Present when a parenthesis follows. */
  readonly args?: readonly Syntax[];
  /** Set on a base, exponent, divisor or radicand with no brackets round it, where `x(…)` as a product is ambiguous. */
  readonly tight?: boolean;
  /** The n of a power that follows, if it is written like a derivative: y^(n), y^{(n)} or y⁽ⁿ⁾. */
  readonly raised?: number;
}

/** A derivative of an expression: `(u^2)_xx` or `(x*y')'`. */
export interface DerivativeSyntax {
  readonly kind: "derivative";
  readonly at: number;
  readonly parts: readonly [Syntax];
  readonly primes: number;
  /** Names of variables, one after another with nothing between them. */
  readonly subscript: string;
}

export type Syntax =
  | NameSyntax
  | DerivativeSyntax
  | { readonly kind: "number"; readonly at: number; readonly value: Fraction }
  | { readonly kind: "uncertain" | "power"; readonly at: number; readonly parts: readonly [Syntax, Syntax] }
  /** Long sums and products are flat. An inverted part is subtracted from a sum, and divides a product. */
  | {
      readonly kind: "sum" | "product";
      readonly at: number;
      readonly parts: readonly Syntax[];
      readonly inverted: readonly boolean[];
    };

/** `left = right`, or `left = right..upTo` in a box. */
export interface Statement {
  readonly left: Syntax;
  readonly right: Syntax;
  readonly upTo?: Syntax;
}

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
