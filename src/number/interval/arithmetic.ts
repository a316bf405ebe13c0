/** Interval arithmetic. Each result is the tightest that binary64 ends allow, but for `dot`, which is nearly so. */
import { HUGE, TINY, U, addDown, addUp, divDown, divUp, mulDown, mulUp, productError, sumError } from "./rounding.js";
import { Interval, ZERO } from "./value.js";

const { abs, max, min } = Math;

export const add = (a: Interval, b: Interval): Interval => new Interval(addDown(a.lo, b.lo), addUp(a.hi, b.hi));
export const sub = (a: Interval, b: Interval): Interval => new Interval(addDown(a.lo, -b.hi), addUp(a.hi, -b.lo));
export const neg = (a: Interval): Interval => new Interval(-a.hi, -a.lo);

export const magnitude = (a: Interval): number => max(-a.lo, a.hi);
export const mignitude = (a: Interval): number => max(a.lo, -a.hi, 0);

/** The signs say which ends give the extremes. */
export const mul = (a: Interval, b: Interval): Interval => {
  const { lo: p, hi: q } = a;
  const { lo: r, hi: s } = b;
  let x: number, y: number, v: number, w: number;
  if (p >= 0) {
    x = r >= 0 ? p : q;
    y = r;
    v = s >= 0 ? q : p;
    w = s;
  } else if (q <= 0) {
    x = s >= 0 ? p : q;
    y = s;
    v = r >= 0 ? q : p;
    w = r;
  } else if (r >= 0) {
    x = p;
    y = s;
    v = q;
    w = s;
  } else if (s <= 0) {
    x = q;
    y = r;
    v = p;
    w = r;
  } else return new Interval(min(mulDown(p, s), mulDown(q, r)), max(mulUp(p, r), mulUp(q, s)));
  return new Interval(mulDown(x, y), mulUp(v, w));
};

/** For a divisor without 0. */
export const div = (a: Interval, b: Interval): Interval => {
  if (b.hi < 0) return div(neg(a), neg(b));
  return new Interval(divDown(a.lo, a.lo >= 0 ? b.hi : b.lo), divUp(a.hi, a.hi >= 0 ? b.lo : b.hi));
};

export const square = (a: Interval): Interval => {
  const least = mignitude(a);
  const most = magnitude(a);
  return new Interval(mulDown(least, least), mulUp(most, most));
};

const dotByTerms = (a: readonly Interval[], b: readonly Interval[]): Interval =>
  a.reduce((sum, x, i) => add(sum, mul(x, b[i])), ZERO);

/**
 * Each end is a sum of products of ends. It is exactly the rounded sum plus the 2n errors of its products and sums.
 * Adding those errors in binary64 is off by at most γ₂ₙ times the sum of their sizes (Higham, §4.2), and 4n·U times the
 * computed sum of sizes covers that. So exact sums stay exact. Near underflow or overflow it goes term by term.
 */
export const dot = (a: readonly Interval[], b: readonly Interval[]): Interval => {
  const n = a.length;
  let lo = 0,
    hi = 0,
    loError = 0,
    hiError = 0,
    loSizes = 0,
    hiSizes = 0;
  for (let i = 0; i < n; i++) {
    const { lo: p, hi: q } = a[i];
    const { lo: r, hi: s } = b[i];
    let x: number, y: number, v: number, w: number;
    if (p >= 0) {
      x = r >= 0 ? p : q;
      y = r;
      v = s >= 0 ? q : p;
      w = s;
    } else if (q <= 0) {
      x = s >= 0 ? p : q;
      y = s;
      v = r >= 0 ? q : p;
      w = r;
    } else {
      const term = mul(a[i], b[i]);
      x = term.lo;
      v = term.hi;
      y = w = 1;
    }
    const low = x * y;
    const high = v * w;
    if (!(abs(low) > TINY || x === 0 || y === 0) || !(abs(high) > TINY || v === 0 || w === 0)) return dotByTerms(a, b);
    const nextLo = lo + low;
    const nextHi = hi + high;
    const e = productError(x, y, low),
      f = sumError(lo, low, nextLo);
    const g = productError(v, w, high),
      h = sumError(hi, high, nextHi);
    loError += e + f;
    hiError += g + h;
    loSizes += abs(e) + abs(f);
    hiSizes += abs(g) + abs(h);
    lo = nextLo;
    hi = nextHi;
  }
  // An overflow on the way leaves one of these infinite or NaN.
  if (!(abs(lo) + abs(hi) + loSizes + hiSizes < HUGE)) return dotByTerms(a, b);
  return new Interval(
    addDown(lo, addDown(loError, -mulUp(4 * n * U, loSizes))),
    addUp(hi, addUp(hiError, mulUp(4 * n * U, hiSizes))),
  );
};
