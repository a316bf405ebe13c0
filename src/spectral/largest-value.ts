/** The uniform norm of a function, enclosed more tightly than by the sum of its coefficients. */
import * as C from "../polynomial/chebyshev.js";
import { type Enclosing, larger } from "../number/enclosing.js";
import { type Uniform, degreeWithin, truncated } from "./uniform.js";

/** Past this degree, fewer samples are taken, and they bound the error from below only. */
const SAMPLED_DEGREE = 256;

/**
 * Contains max |f|. A polynomial p of degree n is at least its values. It is at most ‖p‖₁, and at most its largest value
 * at the m > n zeros of Tₘ divided by cos(nπ/2m) (Ehlich and Zeller).
 */
export const largestValue = <A>(K: Enclosing<A>, f: Uniform<A>): A => {
  const small = K.scale2(C.norm(K, f.coefficients), -16);
  const { coefficients: p, error } = truncated(K, f, degreeWithin(K, f.coefficients, small));
  const n = p.length - 1;
  const m = n <= SAMPLED_DEGREE ? 8 * (n + 1) : SAMPLED_DEGREE;
  const values = C.nodes(K, m - 1).map((t) => C.evaluate(K, p, t));
  const largest = (xs: readonly A[]): A => xs.reduce((a, b) => larger(K, a, b));
  const lower = largest([...values, C.atEnd(K, p, 1), C.atEnd(K, p, -1)].map(K.mignitude));
  const norm = C.norm(K, p);
  const sampled = m > n ? K.div(largest(values), K.cos(K.mul(K.pi(), K.constant(`${n}/${2 * m}`)))) : norm;
  const upper = K.isKnownLess(sampled, norm) ? sampled : norm;
  return K.hull(K.isKnownLess(error, lower) ? K.lower(K.sub(lower, error)) : K.zero, K.add(upper, error));
};
