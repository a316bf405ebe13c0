/** Lefèvre's test: how near a line comes to the integers, without visiting its points. */
import { WORD } from "../scheme/difference-table.js";

/**
 * A lower bound on (b − a·i) mod 2⁵² over 0 ≤ i < n, for whole a and b in [0, 2⁵²), in O(log n) steps.
 *
 * The points a·i for i < u + v cut the circle into u gaps of length p and v of length q: after point i comes i + v at
 * distance p if i < u, and else i − u at distance q. d is the distance from b down to the start of its gap.
 * (1) The next j·v points cut j lengths p off the start of each q-gap. That takes from d every p that fits, up to j,
 *     and changes nothing in a p-gap, where d < p.
 * (2) The next j·u points cut j lengths q off the end of each p-gap, and leave the new p at its start. If b lies past
 *     that, d becomes (d − p) mod q. If b is in a q-gap instead, this takes at most one p from d, early: a full step (1)
 *     leaves d mod p either way, and until then d is only smaller.
 * The last step stops at the first j that places n points, since more points only weaken the bound. A length of 0
 * means that the points repeat, and all are placed.
 *
 * Every number is whole and at most 2⁵², so sums and products are exact. So is ⌊x/y⌋: x/y is at least 1/y below the
 * next whole k, and k·y ≤ x + y < 2⁵³ makes that more than the half ulp that rounding could add.
 */
export const lefevre = (a: number, b: number, n: number): number => {
  let p = a;
  let q = WORD;
  let d = b;
  let u = 0;
  let v = 1;
  while (p > 0) {
    let j = Math.floor(q / p); // (1)
    if (u + v + j * v >= n) return d - p * Math.min(Math.floor(d / p), Math.ceil((n - u - v) / v));
    q -= j * p;
    u += j * v;
    d -= p * Math.floor(d / p);
    if (q === 0) break;
    j = Math.floor(p / q); // (2)
    const last = u + v + j * u >= n;
    if (last) j = Math.ceil((n - u - v) / u);
    p -= j * q;
    v += j * u;
    if (d >= p) d -= p + q * Math.floor((d - p) / q);
    if (last) break;
  }
  return d;
};
