/**
 * Chebyshev interpolation at a power of two of nodes, by a fast Fourier transform (Makhoul). Enclosures would grow
 * through it, so it rounds to points. It makes candidates, and no bound rests on it.
 */
import type { Enclosing } from "../number/enclosing.js";

/** Σⱼ vⱼ·exp(−2πi·jk/n) for each k, as real and imaginary parts. `turn(m)` is cos and sin of 2πm/n. */
const fourier = <A>(K: Enclosing<A>, v: readonly A[], turn: (m: number) => readonly A[]): A[][] => {
  if (v.length === 1) return [[v[0], K.zero]];
  const [even, odd] = [0, 1].map((parity): A[][] =>
    fourier(
      K,
      v.filter((_, j): boolean => j % 2 === parity),
      (m): readonly A[] => turn(2 * m),
    ),
  );
  const turned = odd.map(([re, im], k): A[] => [K.dot(turn(k), [re, im]), K.dot(turn(k), [im, K.neg(re)])]);
  return [K.add, K.sub].flatMap((op): A[][] =>
    even.map((z, k): A[] => z.map((x, i): A => K.midpoint(op(x, turned[k][i])))),
  );
};

/** Roughly the polynomial of degree below `size`, a power of two, that agrees with f at the zeros of T_size. */
export const interpolateFast = <A>(K: Enclosing<A>, size: number, f: (t: A) => A): A[] => {
  // cos and sin of mπ/(2·size) for m up to half a turn, each from two earlier ones.
  const step = K.div(K.pi(), K.constant(2 * size));
  const angles = [[K.one, K.zero]];
  for (let m = 1; m < 2 * size; m *= 2) {
    const angle = K.mul(step, K.constant(m));
    const [c, s] = [K.cos(angle), K.sin(angle)];
    for (const z of angles.slice()) angles.push([K.dot(z, [c, K.neg(s)]), K.dot(z, [s, c])].map(K.midpoint));
  }
  // The even nodes forward, then the odd ones backward.
  const values = Array.from({ length: size }, (_, j): A => {
    const node = 2 * j < size ? 2 * j : 2 * (size - j) - 1;
    return f(angles[2 * node + 1][0]);
  });
  return fourier(K, values, (m): readonly A[] => angles[4 * m]).map((z, k): A =>
    K.midpoint(K.scale2(K.dot(angles[k], z), (k === 0 ? 0 : 1) - Math.round(Math.log2(size)))),
  );
};
