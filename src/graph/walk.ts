/** Walks over the graph. Each visits a shared expression once, and none uses the call stack. They enter no knot. */
import { type Expression, type Unknown, degreeFrom } from "./expression.js";

/** A `Map` or a `WeakMap`. */
export interface Memo<E, T> {
  has(e: E): boolean;
  get(e: E): T | undefined;
  set(e: E, value: T): unknown;
}

/** The value of `root` by a rule that takes the values of an expression's `parts`. `done` keeps all that were found. */
export const fold = <T, E extends { readonly operands: readonly E[] } = Expression>(
  root: E,
  done: Memo<E, T>,
  rule: (e: E, parts: T[]) => T,
  partsOf: (e: E) => readonly E[] = (e) => e.operands,
): T => {
  const valueOf = (e: E): T => done.get(e) as T;
  for (const work = [root]; work.length > 0;) {
    const waiting = work.length;
    const e = work[waiting - 1];
    if (!done.has(e)) {
      const parts = partsOf(e);
      for (let k = parts.length - 1; k >= 0; k--) if (!done.has(parts[k])) work.push(parts[k]);
      if (work.length > waiting) continue;
      done.set(e, rule(e, parts.map(valueOf)));
    }
    work.pop();
  }
  return valueOf(root);
};

/** The roots and all that they are made of, with operands before their users. */
export const nodesOf = (roots: readonly Expression[]): Expression[] => {
  const done = new Set<Expression>();
  for (const work = roots.toReversed(); work.length > 0;) {
    const waiting = work.length;
    const e = work[waiting - 1];
    if (!done.has(e))
      for (let k = e.operands.length - 1; k >= 0; k--) if (!done.has(e.operands[k])) work.push(e.operands[k]);
    if (work.length === waiting) done.add(work.pop() as Expression);
  }
  return [...done];
};

export const unknownsIn = (roots: readonly Expression[]): Unknown[] => nodesOf(roots).filter((e) => e.op === "unknown");

/** Letter case comes second, and runs of digits count as numbers: x2 is before x10. */
export const alphabetically = (a: string, b: string): number => {
  const [p, q] = [a, b].map((name) => `${name.toLowerCase().replace(/\d+/g, (n) => n.padStart(12, "0"))} ${name}`);
  return p < q ? -1 : p > q ? 1 : 0;
};

/** The names of the variables that occur, alphabetically. */
export const variablesIn = (roots: readonly Expression[]): string[] =>
  [...new Set(nodesOf(roots).flatMap((e) => (e.op === "variable" ? [e.name] : [])))].sort(alphabetically);

/** A bound on the degree of each root as a polynomial in the leaves that `counts`. All others are taken for constants. */
export const degreesIn = (roots: readonly Expression[], counts: (leaf: Expression) => boolean): number[] => {
  const done = new Map<Expression, number>();
  return roots.map((root) =>
    fold(root, done, (e, [p, q = 0]) => (p === undefined ? Number(counts(e)) : degreeFrom(e, p, q))),
  );
};
