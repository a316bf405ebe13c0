/**
 * Systems of ODEs with constant complex coefficients on [−1, 1], by the Legendre tau method in Chebyshev coefficients.
 *
 * An equation of order μ is banded when its image is taken in the ultraspherical basis C⁽ᵘ⁾ (Olver and Townsend). Write K
 * for that matrix and S for the change of basis. The method asks for Ku = Sr + Σ τⱼ·SPⱼ with the highest Legendre
 * polynomials Pⱼ. The boundary conditions and the first rows of K are an almost-banded system for u in terms of τ, and
 * the last rows of K are then a small system for τ. All of it costs time linear in the size.
 */
import { memoized } from "../../common/once.js";
import { AlmostBandedQR } from "../../linear/almost-banded.js";
import { invertComplex } from "../../linear/complex-inverse.js";
import { Real } from "../../number/real.js";
import { legendreBelow } from "../../polynomial/legendre.js";

/** (re + i·im) times the derivative of this order of one component. */
export interface LineTerm {
  readonly column: number;
  readonly order: number;
  readonly re: number;
  readonly im: number;
}

export interface LineCondition {
  readonly component: number;
  readonly depth: number;
  readonly end: number;
}

/** Coefficient k of component c is at `at + c·apart + k·stride`. The right side is replaced by the solution. */
export type LineSolve = (re: Float64Array, im: Float64Array, at: number, stride: number, apart: number) => void;

/** From the basis of level λ to the next, where level 0 is T. The entries are for the degrees from `lowest` up. */
const raise = (v: Float64Array, λ: number, lowest: number = 0): void => {
  for (let i = 0, k = lowest; i < v.length; i++, k++) v[i] *= k <= 0 ? Number(k === 0) : λ === 0 ? 0.5 : λ / (λ + k);
  for (let i = 0; i + 2 < v.length; i++) v[i] -= v[i + 2];
};

/** The coefficient of C⁽ᵘ⁾ of degree k − 2μ + j in the derivative of order q of Tₖ is at k·(2μ + 1) + j. */
const derivativeBand = (size: number, μ: number, q: number): Float64Array => {
  const band = new Float64Array(size * (2 * μ + 1));
  let factor = 1;
  for (let j = 1; j < q; j++) factor *= 2 * j;
  for (let k = q; k < size; k++) {
    const column = band.subarray(k * (2 * μ + 1), (k + 1) * (2 * μ + 1));
    column[2 * μ - q] = q === 0 ? 1 : factor * k;
    for (let λ = q; λ < μ; λ++) raise(column, λ, k - 2 * μ);
  }
  return band;
};

/** The derivative of order q of Tₖ at an end. */
export const chebyshevAtEnd = (k: number, q: number, end: number): number => {
  let value = end === 0 && (k + q) % 2 === 1 ? -1 : 1;
  for (let j = 0; j < q; j++) value *= (k * k - j * j) / (2 * j + 1);
  return value;
};

export class TauLine {
  /** The place of row k of equation i is at k·components + i. The last rows of K come after the almost-banded system. */
  private readonly places: Int32Array;
  private readonly order: number;
  /** The half width of the band, in real entries. A complex number is two of those. */
  private readonly width: number;
  private readonly bands: readonly ((q: number) => Float64Array)[];
  /** SPⱼ for each condition, in the order of the rows. */
  private readonly legendre: readonly Float64Array[];
  private readonly line: Float64Array;
  private readonly right: Float64Array;

  /** `levels` has the order of each equation. */
  constructor(
    private readonly size: number,
    private readonly levels: readonly number[],
    private readonly conditions: readonly LineCondition[],
  ) {
    const [c, m] = [levels.length, conditions.length];
    const order = (this.order = 2 * size * c);
    const places = (this.places = new Int32Array(size * c).fill(-1));
    conditions.forEach(({ component, depth }, j) => (places[(size - 1 - depth) * c + component] = order + 2 * j));
    let width = m;
    for (let row = 0, next = m; row < places.length; row++) {
      if (places[row] >= 0) continue;
      const first = row - (row % c);
      width = Math.max(width, next - first, first + (2 * levels[row % c] + 1) * c - 1 - next);
      places[row] = 2 * next++;
    }
    this.width = 2 * width + 1;
    this.bands = levels.map((μ) => memoized((q: number) => derivativeBand(size, μ, q)));
    this.line = new Float64Array(size);
    this.right = new Float64Array(order + 2 * m);
    const legendre = legendreBelow(Real, size);
    this.legendre = conditions.map(({ component, depth }) => {
      const image = new Float64Array(order + 2 * m);
      this.line.fill(0).set(legendre(size - 1 - depth));
      this.convertLine(component, image, 0);
      return image;
    });
  }

  /** `equations` and `conditions` have the terms of each. */
  factor(equations: readonly (readonly LineTerm[])[], conditions: readonly (readonly LineTerm[])[]): LineSolve {
    const { size, order, places, line, right } = this;
    const [c, m] = [this.levels.length, conditions.length];
    const { qr, scales, lastRows } = this.decompose(equations, conditions);
    /** Solves the almost-banded system. The last entries of y become the residuals of the last rows. */
    const solve = (y: Float64Array): Float64Array => {
      for (let k = 0; k < order; k++) y[k] *= scales[k];
      const x = qr.solve(y);
      for (let e = 0; e < lastRows.length; e += 3) y[lastRows[e]] -= lastRows[e + 2] * x[lastRows[e + 1]];
      return x;
    };
    const [re, im] = [new Float64Array(m * m), new Float64Array(m * m)];
    const responses = this.legendre.map((image, j) => {
      right.set(image);
      const response = solve(right);
      for (let i = 0; i < m; i++) [re[i * m + j], im[i * m + j]] = [right[order + 2 * i], right[order + 2 * i + 1]];
      return response;
    });
    invertComplex(re, im, 0, new Int32Array(m));
    return (realParts, imaginaryParts, at, stride, apart) => {
      for (let part = 0; part < 2; part++)
        for (let i = 0; i < c; i++) {
          const from = part === 0 ? realParts : imaginaryParts;
          for (let k = 0; k < size; k++) line[k] = from[at + i * apart + k * stride];
          for (let k = size - 1; places[k * c + i] >= order; k--) {
            right[places[k * c + i] - order + part] = line[k];
            line[k] = 0;
          }
          this.convertLine(i, right, part);
        }
      const x = solve(right);
      for (let j = 0; j < m; j++) {
        let a = 0;
        let b = 0;
        for (let i = 0; i < m; i++) {
          a += re[j * m + i] * right[order + 2 * i] - im[j * m + i] * right[order + 2 * i + 1];
          b += re[j * m + i] * right[order + 2 * i + 1] + im[j * m + i] * right[order + 2 * i];
        }
        const z = responses[j];
        for (let k = 0; k < order; k += 2) {
          x[k] -= a * z[k] - b * z[k + 1];
          x[k + 1] -= a * z[k + 1] + b * z[k];
        }
      }
      for (let i = 0; i < c; i++)
        for (let k = 0; k < size; k++) {
          realParts[at + i * apart + k * stride] = x[2 * (k * c + i)];
          imaginaryParts[at + i * apart + k * stride] = x[2 * (k * c + i) + 1];
        }
    };
  }

  /** Writes S·line to the rows of equation i, as their real (0) or imaginary (1) part. */
  private convertLine(i: number, out: Float64Array, part: number): void {
    const { line, levels, places } = this;
    for (let λ = 0; λ < levels[i]; λ++) raise(line, λ);
    for (let k = 0; k < line.length; k++) out[places[k * levels.length + i] + part] = line[k];
  }

  /** Rotations lose a row that is far smaller than another, so each is scaled. `lastRows` lists row, column and entry. */
  private decompose(
    equations: readonly (readonly LineTerm[])[],
    conditions: readonly (readonly LineTerm[])[],
  ): { qr: AlmostBandedQR; scales: Float64Array; lastRows: number[] } {
    const { size, order, places, levels, bands, width } = this;
    const [c, m] = [levels.length, conditions.length];
    const scales = new Float64Array(order + 2 * m);
    equations.forEach((terms, i) => {
      for (const { order: q, re, im } of terms) {
        const [band, magnitude, length] = [bands[i](q), Math.abs(re) + Math.abs(im), 2 * levels[i] + 1];
        for (let k = 0; k + q < size; k++) scales[places[k * c + i]] += magnitude * band[(k + q + 1) * length - 1 - q];
      }
    });
    conditions.forEach((terms, j) => {
      for (const { order: q, re, im } of terms) scales[2 * j] += Math.hypot(re, im) * chebyshevAtEnd(q, q, 1);
    });
    for (let k = 0; k < order; k += 2) scales[k] = scales[k + 1] = 1 / scales[k];

    const lastRows: number[] = [];
    const column = { head: new Float64Array(2 * m), start: 0, band: new Float64Array(2 * width + 1) };
    const put = (row: number, k: number, { re, im }: LineTerm, entry: number): void => {
      const first = entry * (k % 2 === 0 ? re : -im);
      const second = entry * (k % 2 === 0 ? im : re);
      if (row >= order) return void lastRows.push(row, k, first, row + 1, k, second);
      const target = row < 2 * m ? column.head : column.band;
      const at = row < 2 * m ? row : row - column.start;
      target[at] += first * scales[row];
      target[at + 1] += second * scales[row];
    };
    const bandOf = memoized((length: number) => new Float64Array(length));
    const qr = new AlmostBandedQR(order, 2 * m - 1, width, (k) => {
      const [degree, j] = [Math.floor(k / (2 * c)), (k >> 1) % c];
      column.start = Math.max(k - width, 2 * m);
      column.head.fill(0);
      column.band = bandOf(k + width + 1 - column.start).fill(0);
      for (let row = 0; row < m; row++)
        for (const term of conditions[row])
          if (term.column === j) put(2 * row, k, term, chebyshevAtEnd(degree, term.order, this.conditions[row].end));
      for (let i = 0; i < c; i++)
        for (const term of equations[i]) {
          if (term.column !== j) continue;
          const [band, μ] = [bands[i](term.order), levels[i]];
          for (let below = term.order; below <= Math.min(2 * μ - term.order, degree); below += 2)
            put(places[(degree - below) * c + i], k, term, band[(degree + 1) * (2 * μ + 1) - 1 - below]);
        }
      return column;
    });
    return { qr, scales, lastRows };
  }
}
