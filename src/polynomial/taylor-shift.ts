/** A polynomial round another centre. */
import type { MultiIndex } from "../cotensor/monomial.js";
import type { Domain } from "../number/domain.js";
import type { Coefficient } from "./coefficient.js";

/** The terms of p(…, xₖ + c, …), by repeated synthetic division along each line of terms that differ only in xₖ. */
export const taylorShift = <A>(
  K: Domain<A>,
  terms: readonly Coefficient<A>[],
  k: number,
  c: A,
): readonly Coefficient<A>[] => {
  if (K.isKnownZero(c)) return terms;
  const lines = new Map<string, { readonly start: MultiIndex; readonly values: A[] }>();
  for (const { index, value } of terms) {
    const start = index.with(k, 0);
    const line = lines.get(start.join()) ?? { start, values: [] };
    lines.set(start.join(), line);
    line.values[index[k]] = value;
  }
  return [...lines.values()].flatMap(({ start, values }) => {
    const a = Array.from(values, (value) => value ?? K.zero);
    for (let i = 0; i + 1 < a.length; i++)
      for (let j = a.length - 2; j >= i; j--) a[j] = K.add(a[j], K.mul(c, a[j + 1]));
    return a.map((value, n) => ({ index: start.with(k, n), value }));
  });
};
