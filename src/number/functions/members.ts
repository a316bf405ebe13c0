/** The further functions as members of a public domain. */
import type { Algebra, SpecialFunctions } from "../algebra.js";
import { applySpecial } from "./apply.js";
import { besselOf } from "./bessel.js";
import { SPECIAL_NAMES } from "./index.js";

export const specialMembers = <A>(
  K: Algebra<A>,
  min: (a: A, b: A) => A,
  max: (a: A, b: A) => A,
): SpecialFunctions<A> => {
  const members: Partial<{ -readonly [Name in keyof SpecialFunctions<A>]: SpecialFunctions<A>[Name] }> = {
    besselj: (order, x) => applySpecial(K, besselOf(false, order), x),
    besseli: (order, x) => applySpecial(K, besselOf(true, order), x),
    min,
    max,
  };
  for (const name of SPECIAL_NAMES) members[name] = (x) => applySpecial(K, name, x);
  return members as SpecialFunctions<A>;
};
