/** Polynomials to and from the stored format, exactly. */
import { once } from "../common/once.js";
import { CotensorError } from "../common/error.js";
import type { Domain } from "../number/domain.js";
import { totalDegree } from "../polynomial/coefficient.js";
import type { FirstTerms } from "../series/divergence.js";
import { Polynomial } from "../series/polynomial.js";
import type { Variables } from "../series/variables.js";
import type { Stored, StoredFunction } from "./format.js";
import { readNumber, storeExactly } from "./numbers.js";

/** The function of that name, or the only one. */
export const functionOf = ({ functions }: Stored, name?: string): StoredFunction => {
  const names = Object.keys(functions);
  if (name === undefined ? names.length === 1 : names.includes(name)) return functions[name ?? names[0]];
  const wayOut = names.length === 0 ? "It has none." : `Name one of ${names.join(", ")}.`;
  throw new CotensorError(
    "usage",
    `the file has no ${name === undefined ? "single function" : `function ${name}`}. ${wayOut}`,
  );
};

export const storeTerms = <A, V extends Variables>(
  p: Polynomial<A, V>,
  store: typeof storeExactly,
): StoredFunction => ({
  terms: p.terms().map(({ index, value }) => ({ index, value: store(p.domain, value) })),
});

export const storePolynomial = <A, V extends Variables>(p: Polynomial<A, V>, name: string = "f"): Stored => ({
  format: 1,
  variables: p.names,
  basis: "taylor",
  center: p.center.map((c) => (p.domain.isKnownZero(c) ? "0" : storeExactly(p.domain, c))),
  ...(!p.origin.isCutByVariable && { order: p.order }),
  functions: { [name]: storeTerms(p, storeExactly) },
});

/** As in an expansion, each variable of the polynomial is the offset from the centre. */
export const polynomialOf = <A>(K: Domain<A>, stored: Stored, name?: string): Polynomial<A, string[]> => {
  if (stored.basis !== "taylor")
    throw new CotensorError("usage", `the file is in the ${stored.basis} basis, not in powers. Use evaluateStored.`);
  const terms = functionOf(stored, name).terms.map(({ index, value }) => ({
    index: [...index],
    value: readNumber(K, value),
  }));
  // A file does not say whether its series goes on, so one with an order is judged by the terms that it has.
  const series = stored.order === undefined ? undefined : { truncate: (): FirstTerms => p };
  const center = once(() => stored.center?.map((c) => readNumber(K, c)));
  const p = new Polynomial<A, string[]>(K, [...stored.variables], stored.order ?? totalDegree(terms), terms, {
    series,
    // A domain may hold the terms and not the centre.
    get center() {
      return center();
    },
  });
  return p;
};
