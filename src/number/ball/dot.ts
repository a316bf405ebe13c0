/** Σ aᵢbᵢ on balls: one integer sum in one unit, a radius summed in binary64, and one rounding. */
import { shift } from "../fraction/bigint.js";
import { twoTo } from "../fraction/binary64.js";
import { add, mul } from "./arithmetic.js";
import { type Ball, WHOLE, ZERO, isZero, round } from "./value.js";

const { max, min } = Math;

/** At or above 2ⁿ, for n ≤ 0. */
const atLeastTwoTo = (n: number): number => twoTo(max(n, -200));

/**
 * With a = m ± r and b = n ± s, a product is mn ± (|m|s + r|n| + rs).
 * (1) The first pass bounds every |mn| by 2^most, and every part of a radius by 2^blurred.
 * (2) The unit lies far below both the last place and the radius. A product below it is left out and a longer one is
 *     cut, at the cost of one unit each. Exact products are kept whole unless they lie over 2p bits apart.
 * (3) The radius sums terms from 0 up, in units of 2^blurred. Each has a relative error below 2⁻⁴⁹, and n sums add
 *     less than n·2⁻⁵².
 * A wide sum goes term by term, which keeps its sign. In a narrow sum, a product of two wide balls may count for up to
 * 3/2 of its true width.
 */
export const dot = (a: readonly Ball[], b: readonly Ball[], p: number): Ball => {
  const count = a.length;
  let most = -Infinity,
    blurred = -Infinity,
    finest = Infinity;
  for (let i = 0; i < count; i++) {
    const x = a[i],
      y = b[i];
    if (isZero(x) || isZero(y)) continue;
    const e = x.exponent + y.exponent;
    if (e === Infinity) return WHOLE;
    most = max(most, e + x.length + y.length);
    finest = min(finest, e);
    if (x.noise !== 0) blurred = max(blurred, e + x.noise + max(y.length, y.noise));
    if (y.noise !== 0) blurred = max(blurred, e + y.noise + x.length);
  }
  if (most === -Infinity) return ZERO;
  if (blurred > most - 24) return a.reduce((sum, x, i) => add(sum, mul(x, b[i], p), p), ZERO);

  const unit = max(blurred === -Infinity ? finest : blurred - 32, most - 2 * p - 64);
  let sum = 0n,
    cut = 0,
    spread = 0;
  for (let i = 0; i < count; i++) {
    const x = a[i],
      y = b[i];
    if (isZero(x) || isZero(y)) continue;
    const e = x.exponent + y.exponent;
    if (x.noise !== 0) spread += x.blur * y.lead * atLeastTwoTo(e + x.noise + y.length - blurred);
    if (y.noise !== 0) spread += y.blur * x.lead * atLeastTwoTo(e + y.noise + x.length - blurred);
    if (x.noise !== 0 && y.noise !== 0) spread += x.blur * y.blur * atLeastTwoTo(e + x.noise + y.noise - blurred);
    if (e < unit) cut++;
    if (e + x.length + y.length > unit) sum += shift(x.mantissa * y.mantissa, e - unit);
  }
  const units =
    spread === 0
      ? 0
      : Math.ceil(spread * (1 + (count + 16) * twoTo(-51)) * atLeastTwoTo(blurred - unit - 32) * twoTo(32));
  return round(sum, BigInt(units) + BigInt(cut), unit, p);
};
