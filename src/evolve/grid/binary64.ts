/** The arrays of binary64, with fast transforms. Where a function has no value, an entry is not finite. */
import { memoized } from "../../common/once.js";
import { notFormula } from "../../graph/evaluate.js";
import { recordOf } from "../../number/functions/index.js";
import { Real } from "../../number/real.js";
import { ChebyshevTransform, FourierTransform, cosineOfTurn } from "../../polynomial/fourier.js";
import { legendreBelow } from "../../polynomial/legendre.js";
import type { Arrays, LineBasis, LineMap } from "./arrays.js";

/** Each loop is written out, since a call for each entry would cost more than the arithmetic. */
const pointwise: Arrays<number>["pointwise"] = (e, a, b, out) => {
  const n = out.length;
  // An index masked with these is 0 in an operand of length 1.
  const [p, q] = [a, b].map(({ length }) => (length === 1 ? 0 : -1));
  const each = (f: (x: number, y: number) => number) => (): void => {
    for (let k = 0; k < n; k++) out[k] = f(a[k & p], b[k & q]);
  };
  switch (e.op) {
    case "add":
      return () => {
        for (let k = 0; k < n; k++) out[k] = a[k & p] + b[k & q];
      };
    case "sub":
      return () => {
        for (let k = 0; k < n; k++) out[k] = a[k & p] - b[k & q];
      };
    case "mul":
      return () => {
        for (let k = 0; k < n; k++) out[k] = a[k & p] * b[k & q];
      };
    case "div":
      return () => {
        for (let k = 0; k < n; k++) out[k] = a[k & p] / b[k & q];
      };
    case "neg":
      return () => {
        for (let k = 0; k < n; k++) out[k] = -a[k];
      };
    case "powInteger": {
      const exponent = e.n;
      if (Math.abs(exponent) > 64) return each((x) => x ** exponent);
      return () => {
        for (let k = 0; k < n; k++) {
          let y = 1;
          for (let m = Math.abs(exponent), x = a[k]; m > 0; m >>= 1, x *= x) if (m & 1) y *= x;
          out[k] = exponent < 0 ? 1 / y : y;
        }
      };
    }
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

const fourierBasis = (size: number): LineBasis<number> => {
  const transform = new FourierTransform(size);
  return {
    nodes: new Float64Array(size).map((_, j) => (2 * j - size) / size),
    toValues: (from, to) => transform.toValues(from, to),
    toCoefficients: (from, to) => {
      transform.toCoefficients(from, to);
      to[1] = 0;
    },
    derivative: (from, to) => {
      for (let i = 0; i < size; i += 2) {
        to[i] = (Math.PI / 2) * i * from[i + 1];
        to[i + 1] = (-Math.PI / 2) * i * from[i];
      }
    },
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
