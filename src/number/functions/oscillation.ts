/** The range of a solution of y″ = p·y′ + q·y over a set, from its value and its slope at the midpoint. */
import { type Enclosing, meet } from "../enclosing.js";

export interface Solution<A> {
  readonly values: A;
  readonly slopes: A;
  readonly curvatures: A;
  /** Whether the set is so narrow that the values at its ends would give no tighter range. */
  readonly isNarrow: boolean;
}

/**
 * p and q hold the coefficients on the bounded set x, and y and `slope` are taken at `K.midpoint(x)`.
 * (1) For s = 1 + |p| + √|q|, the larger of |y| and |y′|/s grows at no more than s times itself (Gronwall).
 * (2) Taylor's theorem then narrows the enclosures, each time by the factor s·r.
 * It is undefined after an overflow.
 */
export const solutionOver = <A>(
  K: Enclosing<A>,
  x: A,
  [p, q]: readonly [A, A],
  y: A,
  slope: A,
): Solution<A> | undefined => {
  if (![p, q, y, slope].every(K.isFinite)) return undefined;
  const s = K.add(K.add(K.one, K.magnitude(p)), K.sqrt(K.magnitude(q)));
  const r = K.radius(x);
  const [h, reach] = [K.widen(K.zero, r), K.mul(s, r)];
  const isNarrow = K.log2Size(reach) < -K.bits / 2;
  const growth = K.isKnownLess(reach, K.constant(0.5)) ? K.constant(2) : K.exp(reach);
  const most = K.mul(K.add(K.magnitude(y), K.div(K.magnitude(slope), s)), growth); // (1)
  const halfSquare = K.hull(K.zero, K.scale2(K.mul(r, r), -1));
  let [values, slopes] = [K.widen(K.zero, most), K.widen(K.zero, K.mul(s, most))];
  for (let round = isNarrow ? 1 : 4; ; round--) {
    const curvatures = K.add(K.mul(p, slopes), K.mul(q, values));
    if (round === 0) return { values, slopes, curvatures, isNarrow };
    slopes = meet(K, K.add(slope, K.mul(curvatures, h)), slopes); // (2)
    values = meet(K, K.add(K.add(y, K.mul(slope, h)), K.mul(curvatures, halfSquare)), values);
  }
};
