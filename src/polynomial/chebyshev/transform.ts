/**
 * Between Chebyshev coefficients and values at a power of two of nodes, by a fast Fourier transform (Makhoul) in fixed
 * point.
 *
 * Rounding. An angle is a product of at most 32 factors, each of which adds less than 8 units of error. So it is within
 * 2⁸·2^−bits of its true value. An output is the sum of the inputs, each times at most 33 angles, plus fewer than
 * 4·size units from rounding the products. So for inputs of at most 2^bits, and bits ≥ 32, it errs by less than
 * 2¹⁵·size units.
 */
import { Ball } from "../../number/ball.js";
import { toFixed } from "./fixed-point.js";

type Pair = readonly [re: bigint, im: bigint];

/** z times the conjugate of `angle`, which has `point` bits after the point. */
const turnedBack = ([re, im]: Pair, [cos, sin]: Pair, point: bigint): Pair => [
  (cos * re + sin * im) >> point,
  (cos * im - sin * re) >> point,
];

/** Σⱼ vⱼ·exp(−2πi·jk/size) for each k below `size`. Missing entries of v are 0. */
const fourier = (v: readonly Pair[], size: number, angles: readonly Pair[], point: bigint): Pair[] => {
  if (v.length === 1) return new Array<Pair>(size).fill(v[0]);
  const halves = [0, 1].map((parity) => v.filter((_, j) => j % 2 === parity));
  const [even, odd] = halves.map((half) => fourier(half, size / 2, angles, point));
  const turned = odd.map((z, k) => turnedBack(z, angles[(2 * k * angles.length) / size], point));
  return [
    ...even.map(([re, im], k): Pair => [re + turned[k][0], im + turned[k][1]]),
    ...even.map(([re, im], k): Pair => [re - turned[k][0], im - turned[k][1]]),
  ];
};

/** exp(iπ·m/(2·size)) for m up to half a turn, each from two earlier ones. */
const anglesFor = (size: number, bits: number): Pair[] => {
  const [K, point] = [Ball(bits), BigInt(bits)];
  const angles: Pair[] = [[1n << point, 0n]];
  for (let m = 1; m < 2 * size; m *= 2) {
    const angle = K.mul(K.pi(), K.constant(m / (2 * size)));
    const back: Pair = [toFixed(K, K.midpoint(K.cos(angle)), -bits), -toFixed(K, K.midpoint(K.sin(angle)), -bits)];
    for (let k = 0; k < m; k++) angles.push(turnedBack(angles[k], back, point));
  }
  return angles;
};

/** The transform takes the even nodes forward, and then the odd ones backward. */
const nodeAt = (j: number, size: number): number => (2 * j < size ? 2 * j : 2 * (size - j) - 1);

/**
 * The polynomial of degree below `size`, a power of two, that agrees with f at the zeros of T_size. The argument of f
 * has `bits` bits after the point, and is within 2⁸ units of its node. The coefficients are in the unit of the values
 * of f, and rounding moves each by less than 2¹⁷ units.
 */
export const interpolateFast = (size: number, bits: number, f: (t: bigint) => bigint): bigint[] => {
  const [angles, point] = [anglesFor(size, bits), BigInt(bits)];
  const values = Array.from({ length: size }, (_, j): Pair => [f(angles[2 * nodeAt(j, size) + 1][0]), 0n]);
  return fourier(values, size, angles, point).map(
    (z, k) => turnedBack(z, angles[k], point)[0] / BigInt(k === 0 ? size : size / 2),
  );
};

/**
 * Σ cₖ·cos kθ at θ = (j + ½)π/size for each j below `size`, a power of two that is at least the number of coefficients.
 */
export const valuesFast = (c: readonly bigint[], size: number, bits: number): bigint[] => {
  const [angles, point] = [anglesFor(size, bits), BigInt(bits)];
  const turned = c.map((x, k) => turnedBack([x, 0n], angles[k], point));
  const values = new Array<bigint>(size).fill(0n);
  fourier(turned, size, angles, point).forEach(([re], j) => (values[nodeAt(j, size)] = re));
  return values;
};
