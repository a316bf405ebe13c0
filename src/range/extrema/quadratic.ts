/** A lower bound on q(h) = g·h + ½hᵀMh over |hᵢ| ≤ rᵢ, which is exact for a convex q whose minimum lies inside. */
import type { Enclosing } from "../../number/enclosing.js";

export interface QuadraticBound<A> {
  /** Its lower end is at or below q, for all members of g and of the symmetric M. */
  readonly least: A;
  /** Roughly where q is least. No bound rests on it. */
  readonly place: readonly A[];
}

/**
 * The variables are taken out one at a time, that of the largest Mᵢᵢrᵢ² first. With p = Mᵢᵢ and ℓ = gᵢ + Σⱼ Mᵢⱼhⱼ over the
 * others, the terms in hᵢ are ℓhᵢ + ½p·hᵢ².
 * (1) For p > 0 they are (p·hᵢ + ℓ)²/2p − ℓ²/2p. The square is bounded as an interval, and −ℓ²/2p joins the rest of q.
 *     So a valley, along which M is singular, costs nothing.
 * (2) Or, with L ≥ |ℓ|, they are at least −L|hᵢ| + ½p·hᵢ². For p·rᵢ ≤ L that is least at |hᵢ| = rᵢ.
 */
export const quadraticBound = <A>(
  K: Enclosing<A>,
  gradient: readonly A[],
  hessian: readonly (readonly A[])[],
  r: readonly A[],
): QuadraticBound<A> => {
  const [g, M] = [gradient.slice(), hessian.map((row) => row.slice())];
  const weight = (i: number): number =>
    K.isKnownLess(K.zero, M[i][i]) ? K.log2Size(M[i][i]) + 2 * K.log2Size(r[i]) : -Infinity;
  const place = r.map(() => K.zero);
  const placings: (() => void)[] = [];
  let least = K.zero;
  for (let left = r.map((_, i) => i); left.length > 0;) {
    const i = left.reduce((best, j) => (weight(j) > weight(best) ? j : best));
    const others = (left = left.filter((j) => j !== i));
    // A smaller p only lowers q.
    const p = K.lower(M[i][i]);
    const ell = others.reduce((sum, j) => K.widen(sum, K.mul(M[i][j], r[j])), g[i]);
    const [L, reach] = [K.magnitude(ell), K.mul(p, r[i])];
    const convex = K.isKnownLess(K.zero, p);
    if (convex && K.isKnownLess(L, K.scale2(reach, 3))) {
      const square = K.powInteger(K.mignitude(K.widen(ell, reach)), 2);
      least = K.add(least, K.div(K.sub(square, K.powInteger(g[i], 2)), K.scale2(p, 1))); // (1)
      for (const j of others) {
        const share = K.div(M[i][j], p);
        g[j] = K.sub(g[j], K.mul(share, g[i]));
        for (const k of others) M[j][k] = K.sub(M[j][k], K.mul(share, M[i][k]));
      }
    } else least = K.add(least, K.mul(r[i], K.sub(K.scale2(reach, -1), L))); // (2)
    placings.push(() => {
      const slope = others.reduce((sum, j) => K.add(sum, K.mul(M[i][j], place[j])), g[i]);
      const inside = convex && K.isKnownLess(K.abs(slope), reach);
      place[i] = inside ? K.midpoint(K.neg(K.div(slope, p))) : K.isKnownLess(slope, K.zero) ? r[i] : K.neg(r[i]);
    });
  }
  for (const placing of placings.reverse()) placing();
  return { least, place };
};
