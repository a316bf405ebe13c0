/** Integer arithmetic that BigInt lacks. */

export const abs = (n: bigint): bigint => (n < 0n ? -n : n);

const VIEW = new DataView(new ArrayBuffer(8));

/** ⌊log₂|x|⌋ for a normal binary64. */
export const exponentOf = (x: number): number => {
  VIEW.setFloat64(0, x);
  return ((VIEW.getUint32(0) >>> 20) & 0x7ff) - 1023;
};

/** The number of bits of |n|, or one more where its leading 53 bits are all ones; 0 for 0. `x` is ±n, rounded. */
export const roughLength = (n: bigint, x: number = Number(n)): number => {
  if (x === 0) return 0;
  if (Number.isFinite(x)) return exponentOf(x) + 1;
  // Search for a shift that leaves between 64 and 1024 bits.
  for (let below = 0, above = Infinity, k = 940; ; k = Math.min(2 * k, Math.floor((below + above) / 2))) {
    const size = Math.abs(Number(n >> BigInt(k)));
    if (size === Infinity) below = k;
    else if (size < 2e19) above = k;
    else return k + exponentOf(size) + 1;
  }
};

/** The number of bits of |n|; 0 for 0. */
export const bitLength = (n: bigint): number => {
  const length = roughLength(n);
  return length > 53 && abs(n) >> BigInt(length - 1) === 0n ? length - 1 : length;
};

/** The largest k for which 2ᵏ divides n ≠ 0. */
export const trailingZeros = (n: bigint): number => roughLength(n & -n) - 1;

/** ⌊n·2ᵏ⌋ for k of either sign. */
export const shift = (n: bigint, k: number): bigint => (k === 0 ? n : k > 0 ? n << BigInt(k) : n >> BigInt(-k));

/** ⌊n/d⌋ for d > 0. */
export const floorQuotient = (n: bigint, d: bigint): bigint => (n < 0n ? n - d + 1n : n) / d;

/** ⌊n^(1/k)⌋ for n ≥ 0, by Newton's method, which descends to it from any start above. */
export const root = (n: bigint, k: number): bigint => {
  if (n < 2n) return n;
  const bits = bitLength(n);
  if (k >= bits) return 1n;
  const degree = BigInt(k);
  // The root of the leading half of the bits is a start that is already half right.
  const half = BigInt(Math.floor(bits / (2 * k)));
  const guess = bits <= 48 * k && bits < 1000 ? BigInt(Math.ceil(Number(n) ** (1 / k))) + 1n : 0n;
  let x = guess;
  if (guess ** degree <= n)
    x = half < 2n ? 1n << BigInt(Math.ceil(bits / k)) : (root(n >> (half * degree), k) + 1n) << half;
  for (;;) {
    const next = ((degree - 1n) * x + n / x ** (degree - 1n)) / degree;
    if (next >= x) return x;
    x = next;
  }
};

/** The product of the whole numbers from `from` to n. */
export const factorial = (n: number, from: number = 1): bigint => {
  if (n <= from) return n === from ? BigInt(n) : 1n;
  const middle = (n + from) >> 1;
  return factorial(middle, from) * factorial(n, middle + 1);
};
