/**
 * The exact product of two sums Σ Tₘ(τ)·(aₘₖ cos kθ + bₘₖ sin kθ) with whole coefficients.
 *
 * With cas = cos + sin, a row is ½ΣHₖ cas kθ over all whole k, where H₀ = 2a₀ and H±ₖ = aₖ ± bₖ. Since
 * cas x·cas y = cos(x − y) + sin(x + y), the cosines of a product come from the correlation of two such lists and its
 * sines from their convolution. Each of those is one product of long integers (Kronecker's substitution).
 */

/** The coefficients by degree in time and then by wave number. A missing one is 0, as is that of sin 0θ. */
export interface Waves {
  readonly cos: readonly (readonly bigint[])[];
  readonly sin: readonly (readonly bigint[])[];
}

/** Σ Hₖ·2^(width·(k + reach)) for |k| ≤ reach. */
interface Packed {
  readonly value: bigint;
  readonly reach: number;
}

const pack = (at: (slot: number) => bigint, from: number, to: number, width: number): bigint => {
  if (to - from === 1) return at(from);
  const middle = (from + to) >> 1;
  return pack(at, from, middle, width) + (pack(at, middle, to, width) << BigInt(width * (middle - from)));
};

/** Every slot must be below 2^(width − 1) in size. Then so is the lower part below its own half range. */
const unpack = (value: bigint, count: number, width: number, out: bigint[]): bigint[] => {
  if (count === 1) out.push(value);
  else {
    const half = count >> 1;
    const low = BigInt.asIntN(width * half, value);
    unpack(low, half, width, out);
    unpack((value >> BigInt(width * half)) + (low < 0n ? 1n : 0n), count - half, width, out);
  }
  return out;
};

const packRows = ({ cos, sin }: Waves, width: number, isMirrored: boolean): Packed[] =>
  Array.from({ length: Math.max(cos.length, sin.length) }, (_, m) => {
    const [a, b] = [cos[m] ?? [], sin[m] ?? []];
    const reach = Math.max(a.length, b.length, 1) - 1;
    const at = (slot: number): bigint => {
      const k = Math.abs(slot - reach);
      const even = a[k] ?? 0n;
      if (k === 0) return 2n * even;
      return k >= b.length ? even : slot > reach === isMirrored ? even - b[k] : even + b[k];
    };
    return { value: pack(at, 0, 2 * reach + 1, width), reach };
  });

const plus = (a: Packed | undefined, b: Packed, width: number): Packed => {
  if (a === undefined) return b;
  const [long, short] = a.reach < b.reach ? [b, a] : [a, b];
  return { value: long.value + (short.value << BigInt(width * (long.reach - short.reach))), reach: long.reach };
};

/**
 * Eight times the product, without the pairs of rows that are not `kept`. The sum of the sizes of one factor's
 * coefficients, times that of the other's, must be below 2^`bits`. A slot then holds less than 8 times as much.
 */
export const convolve = (f: Waves, g: Waves, bits: number, isKept: (i: number, j: number) => boolean): Waves => {
  const width = bits + 5;
  const left = packRows(f, width, false);
  /** 2TᵢTⱼ = Tᵢ₊ⱼ + T|ᵢ₋ⱼ| */
  const against = (right: readonly Packed[]): bigint[][] => {
    const sums: (Packed | undefined)[] = [];
    left.forEach((a, i) =>
      right.forEach((b, j) => {
        if (a.value === 0n || b.value === 0n || !isKept(i, j)) return;
        const product = { value: a.value * b.value, reach: a.reach + b.reach };
        for (const m of [i + j, Math.abs(i - j)]) sums[m] = plus(sums[m], product, width);
      }),
    );
    return Array.from(sums, (sum) => (sum ? unpack(sum.value, 2 * sum.reach + 1, width, []) : []));
  };
  const folded = (rule: (up: bigint, down: bigint, k: number) => bigint) => {
    return (row: readonly bigint[]): bigint[] => {
      const reach = row.length >> 1;
      return row.slice(reach).map((up, k) => rule(up, row[reach - k], k));
    };
  };
  const correlation = against(packRows(g, width, true));
  const cos = correlation.map(folded((up, down, k) => (k === 0 ? up : up + down)));
  if (f.sin.length + g.sin.length === 0) return { cos, sin: [] };
  const convolution = g.sin.length === 0 ? correlation : against(packRows(g, width, false));
  return { cos, sin: convolution.map(folded((up, down) => up - down)) };
};
