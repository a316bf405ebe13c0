/**
 * Chebyshev interpolation at a power of two of nodes, by a fast Fourier transform (Makhoul) in fixed point. It makes
 * candidates, and no bound rests on it.
 */
import { Ball } from "../../number/ball.js";
import { toFixed } from "./fixed-point.js";

type Pair = readonly [re: bigint, im: bigint];

/** z times the conjugate of `angle`, which has `point` bits after the point. */
const turnedBack = ([re, im]: Pair, [cos, sin]: Pair, point: bigint): Pair => [
  (cos * re + sin * im) >> point,
  (cos * im - sin * re) >> point,
];

/** Σⱼ vⱼ·exp(−2πi·jk/n) for each k. `angles[m·stride]` is exp(2πi·m/n). */
const fourier = (v: readonly bigint[], angles: readonly Pair[], stride: number, point: bigint): Pair[] => {
  if (v.length === 1) return [[v[0], 0n]];
  const halves = [0, 1].map((parity) => v.filter((_, j) => j % 2 === parity));
  const [even, odd] = halves.map((half) => fourier(half, angles, 2 * stride, point));
  const turned = odd.map((z, k) => turnedBack(z, angles[k * stride], point));
  return [
    ...even.map(([re, im], k): Pair => [re + turned[k][0], im + turned[k][1]]),
    ...even.map(([re, im], k): Pair => [re - turned[k][0], im - turned[k][1]]),
  ];
};

/**
 * Roughly the polynomial of degree below `size`, a power of two, that agrees with f at the zeros of T_size. The argument
 * of f has `bits` bits after the point, and the coefficients are in the unit of its values.
 */
export const interpolateFast = (size: number, bits: number, f: (t: bigint) => bigint): bigint[] => {
  const [K, point] = [Ball(bits), BigInt(bits)];
  // exp(iπ·m/(2·size)) for m up to half a turn, each from two earlier ones.
  const angles: Pair[] = [[1n << point, 0n]];
  for (let m = 1; m < 2 * size; m *= 2) {
    const angle = K.mul(K.pi(), K.constant(m / (2 * size)));
    const back: Pair = [toFixed(K, K.midpoint(K.cos(angle)), -bits), -toFixed(K, K.midpoint(K.sin(angle)), -bits)];
    for (let k = 0; k < m; k++) angles.push(turnedBack(angles[k], back, point));
  }
  // The even nodes forward, then the odd ones backward.
  const values = Array.from({ length: size }, (_, j) => {
    const node = 2 * j < size ? 2 * j : 2 * (size - j) - 1;
    return f(angles[2 * node + 1][0]);
  });
  return fourier(values, angles, 4, point).map(
    (z, k) => turnedBack(z, angles[k], point)[0] / BigInt(k === 0 ? size : size / 2),
  );
};
