/** The names whose spelling suggests what they stand for. Such a guess may settle a reading, and never changes a value. */

export const GREEK =
  "alpha|beta|gamma|delta|epsilon|eps|zeta|theta|eta|iota|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|upsilon|phi|chi|psi|omega";

const WHOLE_GREEK = new RegExp(`^(?:var)?(?:${GREEK})$`, "i");
const SYMBOL = new RegExp(String.raw`^(?:(?:var)?(?:${GREEK})|time|\p{L})_?\d*$`, "iu");

export const isGreek = (name: string): boolean => WHOLE_GREEK.test(name);

/** One letter, which may be a Greek one spelled out, and perhaps a number. */
export const isSymbol = (name: string): boolean => SYMBOL.test(name);

export const isCartesian = (name: string): boolean => /^[xyz]_?\d*$/i.test(name);

export const isPolar = (name: string): boolean => /^(?:r|rho|ρ|theta|θ|(?:var)?phi|φ)$/.test(name);

/** A name that is written last in a product, as t is in ωt. */
export const isCoordinate = (name: string): boolean =>
  isCartesian(name) || isPolar(name) || /^(?:t|tau|τ|xi|ξ)$/.test(name);

/** The functions that are 1 over another, which textbooks write without parentheses too. */
export const isReciprocalFunction = (name: string): boolean => /^(?:cot|sec|csc|cosec)h?$/i.test(name);
