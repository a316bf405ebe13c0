/** The uniform norm of a function, enclosed more tightly than by the sum of its coefficients. */
import { type Bounded, ExtremumSearch } from "../box/extremum.js";
import type { Enclosing } from "../number/enclosing.js";
import * as C from "../polynomial/chebyshev.js";
import { type Uniform, degreeWithin, rounded } from "../polynomial/remainder.js";

/** Past this degree, fewer samples are taken, and they bound the error from below only. */
const SAMPLED_DEGREE = 256;

/** An arc of the angle θ, where t = cos θ. It is centred at a node, and is `count` times as wide as their spacing. */
interface Arc<A> extends Bounded<A> {
  readonly node: number;
  readonly count: 1 | 3;
}

/**
 * Contains max |f|. A polynomial p of degree n is at most ‖p‖₁. If |p| takes its maximum M within the angle h < π/2n of a
 * point, it is at least M·cos(nh) at that point (M. Riesz), and this bounds an arc. The nodes are the m zeros of Tₘ, which
 * are π/m apart. Arcs of one node give the bound of Ehlich and Zeller, and those of three rule out most nodes unread.
 */
export const largestValue = <A>(K: Enclosing<A>, f: Uniform<A>): A => {
  const small = K.scale2(C.norm(K, f.coefficients), -16);
  const { coefficients: p, remainder: error } = rounded(K, f, degreeWithin(K, f.coefficients, small) + 1);
  const n = p.length - 1;
  const m = n <= SAMPLED_DEGREE ? 8 * (n + 1) : SAMPLED_DEGREE;
  const nodes = C.nodes(K, m - 1);
  const cosines = [1, 3].map((count) => K.cos(K.mul(K.pi(), K.constant(`${count * n}/${2 * m}`))));
  const search = new ExtremumSearch(K, "max");
  for (const end of [1, -1] as const) search.attain(K.mignitude(C.atEnd(K, p, end)));
  const values: A[] = [];
  const arcAt = (node: number, count: 1 | 3): Arc<A> => {
    // Past θ = π the nodes repeat in reverse.
    const value = (values[node] ??= C.evaluate(K, p, nodes[Math.min(node, 2 * m - 1 - node)]));
    search.attain(K.mignitude(value));
    return { node, count, bound: count * n < m ? K.magnitude(K.div(value, cosines[count >> 1])) : undefined };
  };
  const { bound } = search.run({
    start: Array.from({ length: Math.ceil(m / 3) }, (_, k) => arcAt(3 * k + 1, 3)),
    split: ({ node, count }) => (count === 1 ? undefined : [node - 1, node, node + 1].map((j) => arcAt(j, 1))),
    budget: Infinity,
  });
  const [lower, norm] = [search.attained ?? K.zero, C.norm(K, p)];
  const upper = bound !== undefined && K.isKnownLess(bound, norm) ? bound : norm;
  return K.hull(K.isKnownLess(error, lower) ? K.lower(K.sub(lower, error)) : K.zero, K.add(upper, error));
};
