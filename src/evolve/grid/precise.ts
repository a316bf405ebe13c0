/** The arrays of a higher precision, whose entries are midpoints of balls. A transform is a product with its matrix. */
import { centerOf } from "../../box/span.js";
import { ifDefined } from "../../common/error.js";
import { memoized } from "../../common/once.js";
import { perform } from "../../graph/evaluate.js";
import type { Matrix } from "../../linear/matrix.js";
import type { Ball, BallDomain } from "../../number/ball.js";
import { WHOLE } from "../../number/ball/value.js";
import { printRounded } from "../../number/fraction/decimal.js";
import * as C from "../../polynomial/chebyshev.js";
import { legendreBelow } from "../../polynomial/legendre.js";
import type { Arrays, LineBasis, LineMap } from "./arrays.js";

export const preciseArrays = (K: BallDomain): Arrays<Ball> => {
  const round = (a: Ball): Ball => (K.isFinite(a) ? K.midpoint(a) : a);
  const listMap =
    (f: (list: Ball[]) => readonly Ball[]): LineMap<Ball> =>
    (from, to) => {
      const image = f(Array.from(from));
      for (let k = 0; k < to.length; k++) to[k] = round(image[k] ?? K.zero);
    };
  const product = (matrix: Matrix<Ball>): LineMap<Ball> => listMap((list) => matrix.map((row) => K.dot(row, list)));
  const table = (size: number, entry: (i: number, j: number) => Ball): Ball[][] =>
    Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));

  const basisOf = (isPeriodic: boolean, size: number): LineBasis<Ball> => {
    // The cosines of the multiples of π/(2·size), and the same divided by size/2.
    const cos = C.cosines(K, size);
    const scaled = memoized((j: number) => round(K.div(cos(j), K.constant(size / 2))));
    const angle = (node: number, k: number): number =>
      (isPeriodic ? (4 * node + 2) * (k >> 1) + 3 * size * (k % 2) : k * (2 * node + 1)) % (4 * size);
    const weight = round(K.div(K.one, K.constant(size)));
    const wave = Array.from({ length: size }, (_, k) => K.mul(K.pi(), K.constant(k % 2 === 0 ? k >> 1 : -(k >> 1))));
    return {
      nodes: wave.map((_, j) => round(isPeriodic ? K.mul(K.constant(2 * j + 1 - size), weight) : cos(2 * j + 1))),
      toValues: product(table(size, (node, k) => cos(angle(node, k)))),
      toCoefficients: product(table(size, (k, node) => (k === 0 ? weight : scaled(angle(node, k))))),
      derivative: listMap((p) => (isPeriodic ? wave.map((factor, k) => K.mul(factor, p[k ^ 1])) : C.derivative(K, p))),
    };
  };
  const [fourier, chebyshev] = [true, false].map((isPeriodic) => memoized((size: number) => basisOf(isPeriodic, size)));

  return {
    K,
    bits: K.bits,
    round,
    toNumber: (a) => (K.isFinite(a) ? K.toNumber(a) : NaN),
    print: (a, digits) => printRounded(centerOf(K.bounds(a)), digits, "nearest"),
    vector: (length) => new Array<Ball>(length).fill(K.zero),
    pointwise: (e, a, b, out) => () => {
      for (let k = 0; k < out.length; k++)
        out[k] = round(ifDefined(() => perform(K, e, a[k % a.length], b[k % b.length])) ?? WHOLE);
    },
    basis: (isPeriodic, size) => (isPeriodic ? fourier : chebyshev)(size),
    atEnd: (end) => listMap((p) => [C.atEnd(K, p, end === 0 ? -1 : 1)]),
    projection: (size, count) => {
      const legendre = legendreBelow(K, size);
      const highest = Array.from({ length: count }, (_, j) => legendre(size - 1 - j));
      const without = (p: Ball[], P: Ball[]): Ball[] =>
        C.sub(K, p, C.scale(K, P, K.div(p[P.length - 1], P[P.length - 1]))).slice(0, -1);
      return listMap((p) => highest.reduce(without, p));
    },
    trigonometricAt: (points) => {
      const turns = Array.from(points, (ξ) => [K.cos, K.sin].map((f) => K.neg(f(K.mul(K.pi(), ξ)))));
      return listMap((p) =>
        turns.map(([cos, sin]) => {
          let [re, im] = [K.zero, K.zero];
          for (let i = p.length - 2; i >= 0; i -= 2)
            [re, im] = [
              K.dot([re, im, p[i]], [cos, K.neg(sin), K.one]),
              K.sub(K.dot([re, im], [sin, cos]), p[i + 1]),
            ].map(round);
          return re;
        }),
      );
    },
  };
};
