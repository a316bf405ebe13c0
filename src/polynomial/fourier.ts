/**
 * Fast Fourier and Chebyshev transforms in binary64, for an even size whose only prime factors are 2 and 3.
 * They are approximate, and no bound rests on them.
 */
import { scratchFor } from "../linear/simd.js";

/** What a transform reads and writes. It is fastest on a `Float64Array`. */
interface Numbers {
  [k: number]: number;
}

/** cos(2πk/n) for whole k ≥ 0. The angle is reduced exactly, so its rounding costs less than a last place. */
export const cosineOfTurn = (k: number, n: number): number => {
  const j = Math.min(k % n, n - (k % n));
  if (8 * j <= n) return Math.cos((2 * Math.PI * j) / n);
  return 8 * j >= 3 * n ? -Math.cos((Math.PI * (n - 2 * j)) / n) : Math.sin((Math.PI * (n - 4 * j)) / (2 * n));
};

/** The cosines and sines of the first `count` multiples of 2π/n. */
export const turns = (count: number, n: number): [Float64Array, Float64Array] => {
  const [cos, sin] = [new Float64Array(count), new Float64Array(count)];
  for (let k = 0; k < count; k++) {
    cos[k] = cosineOfTurn(k, n);
    sin[k] = cosineOfTurn(4 * k + 3 * n, 4 * n);
  }
  return [cos, sin];
};

/**
 * One pass of Stockham's algorithm, from x to y, whose real and imaginary parts alternate. It splits `s` transforms into
 * `radix` times as many. `cos` and `sin` are those of the multiples of 2π/x.length.
 */
type Pass = (x: Float64Array, y: Float64Array, s: number, cos: Float64Array, sin: Float64Array) => void;

/** Writes (re + i·im)·(c − i·s). */
const putTurned = (y: Float64Array, at: number, re: number, im: number, c: number, s: number): void => {
  y[at] = re * c + im * s;
  y[at + 1] = im * c - re * s;
};

const byTwo: Pass = (x, y, s, cos, sin) => {
  const m = x.length / 2;
  for (let p = 0; p < m; p += 2 * s)
    for (let i = p, o = 2 * p; i < p + 2 * s; i += 2, o += 2) {
      y[o] = x[i] + x[i + m];
      y[o + 1] = x[i + 1] + x[i + m + 1];
      putTurned(y, o + 2 * s, x[i] - x[i + m], x[i + 1] - x[i + m + 1], cos[p], sin[p]);
    }
};

const SINE_OF_THIRD = Math.sqrt(3) / 2;

const byThree: Pass = (x, y, s, cos, sin) => {
  const m = (x.length / 3) | 0;
  for (let p = 0; p < m; p += 2 * s)
    for (let i = p, o = 3 * p; i < p + 2 * s; i += 2, o += 2) {
      const sumRe = x[i + m] + x[i + 2 * m];
      const sumIm = x[i + m + 1] + x[i + 2 * m + 1];
      const oddRe = SINE_OF_THIRD * (x[i + m + 1] - x[i + 2 * m + 1]);
      const oddIm = SINE_OF_THIRD * (x[i + 2 * m] - x[i + m]);
      const evenRe = x[i] - sumRe / 2;
      const evenIm = x[i + 1] - sumIm / 2;
      y[o] = x[i] + sumRe;
      y[o + 1] = x[i + 1] + sumIm;
      putTurned(y, o + 2 * s, evenRe + oddRe, evenIm + oddIm, cos[p], sin[p]);
      putTurned(y, o + 4 * s, evenRe - oddRe, evenIm - oddIm, cos[2 * p], sin[2 * p]);
    }
};

const byFour: Pass = (x, y, s, cos, sin) => {
  const m = x.length >> 2;
  for (let p = 0; p < m; p += 2 * s)
    for (let i = p, o = 4 * p; i < p + 2 * s; i += 2, o += 2) {
      const aRe = x[i] + x[i + 2 * m];
      const aIm = x[i + 1] + x[i + 2 * m + 1];
      const bRe = x[i] - x[i + 2 * m];
      const bIm = x[i + 1] - x[i + 2 * m + 1];
      const cRe = x[i + m] + x[i + 3 * m];
      const cIm = x[i + m + 1] + x[i + 3 * m + 1];
      const dRe = x[i + m + 1] - x[i + 3 * m + 1];
      const dIm = x[i + 3 * m] - x[i + m];
      y[o] = aRe + cRe;
      y[o + 1] = aIm + cIm;
      putTurned(y, o + 2 * s, bRe + dRe, bIm + dIm, cos[p], sin[p]);
      putTurned(y, o + 4 * s, aRe - cRe, aIm - cIm, cos[2 * p], sin[2 * p]);
      putTurned(y, o + 6 * s, bRe - dRe, bIm - dIm, cos[3 * p], sin[3 * p]);
    }
};

/**
 * Between the values of Σ aₖcos kθ + bₖsin kθ at θ = 2πj/size and its coefficients, which lie as a₀, a_{size/2}, a₁, b₁,
 * a₂, b₂ and so on. Pairs of values are read as complex numbers, so a transform has half the size.
 */
export class FourierTransform {
  private readonly cos: Float64Array;
  private readonly sin: Float64Array;
  private readonly work: Float64Array;
  private readonly spare: Float64Array;

  constructor(readonly size: number) {
    [this.cos, this.sin] = turns(size, size);
    this.work = new Float64Array(size);
    this.spare = new Float64Array(size);
  }

  /** The two lists may be the same. */
  toCoefficients(values: Numbers, out: Numbers): void {
    if (this.bySimd("toCoefficients", values, out)) return;
    const { size, cos, sin, work } = this;
    const scale = 1 / size;
    for (let j = 0; j < size; j++) work[j] = values[j];
    const z = this.transformed();
    out[0] = (z[0] + z[1]) * scale;
    out[1] = (z[0] - z[1]) * scale;
    for (let i = 2, k = 1; i < size; i += 2, k++) {
      const oddRe = z[i + 1] + z[size - i + 1];
      const oddIm = z[size - i] - z[i];
      out[i] = (z[i] + z[size - i] + oddRe * cos[k] + oddIm * sin[k]) * scale;
      out[i + 1] = (z[size - i + 1] - z[i + 1] - oddIm * cos[k] + oddRe * sin[k]) * scale;
    }
  }

  /** The inverse transform is the conjugate of the transform of the conjugate. */
  toValues(c: Numbers, out: Numbers): void {
    if (this.bySimd("toValues", c, out)) return;
    const { size, cos, sin, work } = this;
    work[0] = c[0] + c[1];
    work[1] = c[1] - c[0];
    for (let i = 2, k = 1; i < size; i += 2, k++) {
      const oddRe = c[i] - c[size - i];
      const oddIm = c[i + 1] + c[size - i + 1];
      work[i] = (c[i] + c[size - i] + oddIm * cos[k] - oddRe * sin[k]) / 2;
      work[i + 1] = (c[i + 1] - c[size - i + 1] - oddRe * cos[k] - oddIm * sin[k]) / 2;
    }
    const z = this.transformed();
    for (let j = 0; j < size; j += 2) {
      out[j] = z[j];
      out[j + 1] = -z[j + 1];
    }
  }

  /** Does a transform with the SIMD kernel, if that is at hand and the lists are typed arrays. */
  private bySimd(way: "toValues" | "toCoefficients", from: Numbers, to: Numbers): boolean {
    const { size, cos, sin } = this;
    const scratch = scratchFor(4 * size);
    if (scratch === undefined || !(from instanceof Float64Array && to instanceof Float64Array)) return false;
    const { kernels, numbers } = scratch;
    numbers.set(from.length === size ? from : from.subarray(0, size));
    numbers.set(cos, 2 * size);
    numbers.set(sin, 3 * size);
    const at = (way === "toValues" ? kernels.toValues(8 * size) : kernels.toCoefficients(8 * size)) / 8;
    to.set(numbers.subarray(at, at + size));
    return true;
  }

  /** The complex transform of `work`, in one of the two arrays. */
  private transformed(): Float64Array {
    let x = this.work;
    let y = this.spare;
    for (let n = this.size >> 1, s = 1; n > 1;) {
      const radix = n % 4 === 0 ? 4 : n % 2 === 0 ? 2 : 3;
      if (radix === 4) byFour(x, y, s, this.cos, this.sin);
      else if (radix === 2) byTwo(x, y, s, this.cos, this.sin);
      else byThree(x, y, s, this.cos, this.sin);
      const done = y;
      y = x;
      x = done;
      n = (n / radix) | 0;
      s *= radix;
    }
    return x;
  }
}

/**
 * Between the coefficients of Σ cₖTₖ and its values at the zeros of T_size, in the order cos(θⱼ + δ) with θⱼ = 2πj/size
 * and δ = π/(2·size). There T_{size−k} equals sin k(θ + δ), so (cₖ, c_{size−k}) is (aₖ, bₖ) turned by kδ (Makhoul).
 */
export class ChebyshevTransform {
  private readonly fourier: FourierTransform;
  private readonly cos: Float64Array;
  private readonly sin: Float64Array;
  private readonly work: Float64Array;

  constructor(readonly size: number) {
    this.fourier = new FourierTransform(size);
    [this.cos, this.sin] = turns(size / 2, 4 * size);
    this.work = new Float64Array(size);
  }

  toCoefficients(values: Numbers, out: Numbers): void {
    const { size, cos, sin, work } = this;
    this.fourier.toCoefficients(values, work);
    out[0] = work[0];
    out[size >> 1] = work[1] * Math.SQRT2;
    for (let k = 1; 2 * k < size; k++) {
      out[k] = work[2 * k] * cos[k] - work[2 * k + 1] * sin[k];
      out[size - k] = work[2 * k] * sin[k] + work[2 * k + 1] * cos[k];
    }
  }

  toValues(c: Numbers, out: Numbers): void {
    const { size, cos, sin, work } = this;
    work[0] = c[0];
    work[1] = c[size >> 1] * Math.SQRT1_2;
    for (let k = 1; 2 * k < size; k++) {
      work[2 * k] = c[k] * cos[k] + c[size - k] * sin[k];
      work[2 * k + 1] = c[size - k] * cos[k] - c[k] * sin[k];
    }
    this.fourier.toValues(work, out);
  }
}
