/** The arrays of binary64, with fast transforms. Where a function has no value, an entry is not finite. */
import { memoized } from "../../common/once.js";
import { notFormula } from "../../graph/evaluate.js";
import { recordOf } from "../../number/functions/index.js";
import { Real } from "../../number/real.js";
import { ChebyshevTransform, FourierTransform, cosineOfTurn, turns } from "../../polynomial/fourier.js";
import { legendreBelow } from "../../polynomial/legendre.js";
import type { Arrays, LineBasis, LineMap, Vector } from "./arrays.js";

type Numbers = Vector<number>;

// The common operations have loops of their own, since a call for each entry would cost more than the arithmetic.
const sum = (a: Numbers, sign: number, b: Numbers, out: Numbers): void => {
  for (let k = 0; k < out.length; k++) out[k] = a[k] + sign * b[k];
};

const product = (a: Numbers, b: Numbers, out: Numbers): void => {
  for (let k = 0; k < out.length; k++) out[k] = a[k] * b[k];
};

const affine = (factor: number, a: Numbers, offset: number, out: Numbers): void => {
  for (let k = 0; k < out.length; k++) out[k] = factor * a[k] + offset;
};

const wholePower = (a: Numbers, n: number, out: Numbers): void => {
  for (let k = 0; k < out.length; k++) {
    let y = 1;
    for (let m = Math.abs(n), x = a[k]; m > 0; m >>= 1, x *= x) if (m & 1) y *= x;
    out[k] = n < 0 ? 1 / y : y;
  }
};

/** Past this exponent, repeated squaring loses more than `**` does. */
const MOST_SQUARED = 64;

const pointwise: Arrays<number>["pointwise"] = (e, a, b, out) => {
  // An index masked with these is 0 in an operand of length 1.
  const [p, q] = [a, b].map(({ length }) => (length === 1 ? 0 : -1));
  const each = (f: (x: number, y: number) => number) => (): void => {
    for (let k = 0; k < out.length; k++) out[k] = f(a[k & p], b[k & q]);
  };
  const sign = e.op === "sub" ? -1 : 1;
  switch (e.op) {
    case "add":
    case "sub":
      if (p === q) return () => sum(a, sign, b, out);
      return p === 0 ? () => affine(sign, b, a[0], out) : () => affine(1, a, sign * b[0], out);
    case "mul":
      if (p === q) return () => product(a, b, out);
      return p === 0 ? () => affine(a[0], b, 0, out) : () => affine(b[0], a, 0, out);
    case "div":
      return () => {
        for (let k = 0; k < out.length; k++) out[k] = a[k & p] / b[k & q];
      };
    case "neg":
      return () => affine(-1, a, 0, out);
    case "powInteger":
      if (e.n === 2) return () => product(a, a, out);
      return Math.abs(e.n) > MOST_SQUARED ? each((x) => x ** e.n) : () => wholePower(a, e.n, out);
    case "pow":
      return each(Math.pow);
    case "atan2":
      return each((y, x) => Math.atan2(y + 0, x));
    case "apply":
      return each(recordOf(e.name).value.real);
    default:
      throw notFormula(e);
  }
};

const turn = (from: Numbers, to: Numbers, cos: Float64Array, sin: Float64Array, sign: number): void => {
  to[0] = from[0];
  to[1] = 0;
  for (let k = 1; k < cos.length; k++) {
    const a = from[2 * k];
    const b = from[2 * k + 1];
    const c = cos[k];
    const s = sign * sin[k];
    to[2 * k] = a * c + b * s;
    to[2 * k + 1] = b * c - a * s;
  }
};

const fourierDerivative = (from: Numbers, to: Numbers): void => {
  for (let i = 0; i < from.length; i += 2) {
    const frequency = (Math.PI / 2) * i;
    to[i] = frequency * from[i + 1];
    to[i + 1] = -frequency * from[i];
  }
};

const fourierBasis = (size: number): LineBasis<number> => {
  const [transform, work] = [new FourierTransform(size), new Float64Array(size)];
  // The nodes lie half their distance past those of the transform, which turns each pair of coefficients.
  const [cos, sin] = turns(size / 2, 2 * size);
  return {
    nodes: work.map((_, j) => (2 * j + 1 - size) / size),
    toValues: (from, to) => {
      turn(from, work, cos, sin, 1);
      transform.toValues(work, to);
    },
    toCoefficients: (from, to) => {
      transform.toCoefficients(from, work);
      turn(work, to, cos, sin, -1);
    },
    derivative: fourierDerivative,
  };
};

const chebyshevBasis = (size: number): LineBasis<number> => {
  const transform = new ChebyshevTransform(size);
  return {
    nodes: new Float64Array(size).map((_, j) => cosineOfTurn(4 * j + 1, 4 * size)),
    toValues: (from, to) => transform.toValues(from, to),
    toCoefficients: (from, to) => transform.toCoefficients(from, to),
    derivative: (from, to) => {
      to[size - 1] = 0;
      to[size - 2] = 2 * (size - 1) * from[size - 1];
      for (let k = size - 2; k > 0; k--) to[k - 1] = to[k + 1] + 2 * k * from[k];
      to[0] /= 2;
    },
  };
};

const atEnd =
  (end: number): LineMap<number> =>
  (from, to) => {
    let sum = 0;
    for (let k = from.length - 1; k >= 0; k--) sum = from[k] + (2 * end - 1) * sum;
    to[0] = sum;
  };

const projection = (size: number, count: number): LineMap<number> => {
  const legendre = legendreBelow(Real, size);
  const highest = Array.from({ length: count }, (_, j) => Float64Array.from(legendre(size - 1 - j)));
  return (from, to) => {
    for (let k = 0; k < size; k++) to[k] = from[k];
    for (const p of highest) {
      const top = p.length - 1;
      const share = to[top] / p[top];
      to[top] = 0;
      for (let k = top - 2; k >= 0; k -= 2) to[k] -= share * p[k];
    }
  };
};

/** Horner's rule in exp(iθ). */
const trigonometricAt: Arrays<number>["trigonometricAt"] = (points) => {
  const [cos, sin] = [Math.cos, Math.sin].map((f) => Float64Array.from(points, (ξ) => -f(Math.PI * ξ)));
  return (from, to) => {
    for (let j = 0; j < points.length; j++) {
      let re = 0;
      let im = 0;
      for (let i = from.length - 2; i >= 0; i -= 2) {
        const turned = re * cos[j] - im * sin[j];
        im = re * sin[j] + im * cos[j] - from[i + 1];
        re = turned + from[i];
      }
      to[j] = re;
    }
  };
};

/** They remember their transforms, so each call of `evolve` makes its own. */
export const binary64Arrays = (): Arrays<number> => {
  const [fourier, chebyshev] = [fourierBasis, chebyshevBasis].map((make) => memoized(make));
  return {
    K: Real,
    bits: 53,
    toNumber: (a) => a,
    round: (a) => a,
    print: (a, digits) => String(Number(a.toPrecision(Math.min(digits, 17)))),
    vector: (length) => new Float64Array(length),
    pointwise,
    basis: (isPeriodic, size) => (isPeriodic ? fourier : chebyshev)(size),
    atEnd,
    projection,
    trigonometricAt,
  };
};
