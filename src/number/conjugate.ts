/** Complex conjugation, in any domain. */
import { CotensorError } from "../common/error.js";
import type { Domain } from "./domain.js";
import { isEnclosing } from "./enclosing.js";

/** True only if the values are real numbers or enclosures of them. */
export const isReal = <A>(K: Domain<A>): boolean => K.numbers === "real" || isEnclosing(K);

/** A user's own domain may be complex, so it has to say what the conjugate is. */
export const conjugateIn = <A>(K: Domain<A>): ((a: A) => A) => {
  if (isReal(K)) return (a) => a;
  if (K.conj !== undefined) return K.conj;
  throw new CotensorError("usage", `the domain ${K.name} has no conjugate. Give defineDomain the member conj.`);
};
