/**
 * The bases of the stored format, and the two ways to sum a polynomial in them. `basisAt` encloses each basis function by
 * itself, which stays tight at a wide point and skips absent terms. `sectionOf` runs the recurrences of Horner and
 * Clenshaw, which are quicker on a grid and keep within the range of binary64, but widen enclosures.
 */
import type { Domain } from "../number/domain.js";
import type { Enclosing } from "../number/enclosing.js";
import { clenshaw } from "../polynomial/chebyshev.js";
import { type Coefficient, groupedBy } from "../polynomial/coefficient.js";
import { hornerList } from "../polynomial/horner.js";
import * as N from "../polynomial/newton.js";
import type { Stored } from "./format.js";
import { readNumber } from "./numbers.js";

/** From the value of variable `axis` to the argument u of its basis functions. */
export const coordinateOf = <A>(K: Enclosing<A>, { basis, center, box = [] }: Stored, axis: number): ((x: A) => A) => {
  if (basis === "newton") return (x) => x;
  if (basis === "taylor") {
    const c = readNumber(K, center?.[axis] ?? "0");
    return (x) => K.sub(x, c);
  }
  const [a, b] = box[axis].map((end) => readNumber(K, end));
  return (x) => K.div(K.sub(K.scale2(x, 1), K.add(a, b)), K.sub(b, a));
};

/** k ↦ basis function k at u. */
export const basisAt = <A>(K: Enclosing<A>, { basis, nodes = [] }: Stored, u: A): ((k: number) => A) => {
  const values = [K.one];
  if (basis === "taylor") return (k) => (values[k] ??= K.powInteger(u, k));
  if (basis === "newton") {
    for (const [k, node] of nodes.entries()) values.push(K.mul(values[k], K.sub(u, readNumber(K, node))));
    return (k) => values[k];
  }
  // Tᵢ₊ⱼ = 2TᵢTⱼ − Tᵢ₋ⱼ with i and j halves. It widens like k², where the three-term recurrence would like 2.4ᵏ.
  values.push(u);
  const T = (k: number): A =>
    (values[k] ??= K.sub(K.scale2(K.mul(T(Math.floor(k / 2)), T(Math.ceil(k / 2))), 1), T(k % 2)));
  return T;
};

/** The sum of the terms as a function of coordinate `axis`, with each other coordinate fixed as in `at`. */
export const sectionOf = <A>(
  K: Domain<A>,
  stored: Stored,
  terms: readonly Coefficient<A>[],
  axis: number,
  at: readonly A[],
): ((u: A) => A) => {
  const nodes = (stored.nodes ?? []).map((node) => readNumber(K, node));
  const sum = {
    taylor: (p: A[], u: A) => hornerList(K, p, u),
    newton: (p: A[], u: A) => N.evaluate(K, nodes, p, u),
    chebyshev: (p: A[], u: A) => clenshaw(K, p, u),
  }[stored.basis];
  /** The coefficients in variable k, each summed over the variables that remain. */
  const list = (group: readonly Coefficient<A>[], k: number, [next, ...rest]: number[]): A[] =>
    Array.from(groupedBy(group, k), (part) =>
      part === undefined ? K.zero : next === undefined ? part[0].value : sum(list(part, next, rest), at[next]),
    );
  const p = list(terms, axis, [...at.keys()].toSpliced(axis, 1));
  return (u) => (p.length === 0 ? K.zero : sum(p, u));
};
