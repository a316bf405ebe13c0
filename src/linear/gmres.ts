/** The generalised minimal residual method for a complex system in binary64. No bound rests on it. */

/** A complex vector holds its real parts, and then its imaginary parts. */
export type ComplexMap = (x: Float64Array, out: Float64Array) => void;

/** y += (re + i·im)·x */
const addMultiple = (y: Float64Array, re: number, im: number, x: Float64Array): void => {
  for (let k = 0, n = x.length >> 1; k < n; k++) {
    y[k] += re * x[k] - im * x[n + k];
    y[n + k] += re * x[n + k] + im * x[k];
  }
};

const lengthOf = (x: Float64Array): number => {
  let sum = 0;
  for (let k = 0; k < x.length; k++) sum += x[k] * x[k];
  return Math.sqrt(sum);
};

/**
 * In the form of Walker and Zhou, which keeps orthonormal images of its directions, and so has no Hessenberg matrix to
 * solve with. It keeps its vectors from one solve to the next.
 */
export class Gmres {
  private readonly directions: Float64Array[] = [];
  private readonly images: Float64Array[] = [];
  private readonly residual: Float64Array;

  constructor(
    private readonly size: number,
    private readonly mostIterations: number,
  ) {
    this.residual = new Float64Array(2 * size);
  }

  /** Replaces b by x, with |A·x − b| at most `share`·|b| unless the iterations run out. A should be near the identity. */
  solve(A: ComplexMap, b: Float64Array, share: number): void {
    const { size: n, residual, directions, images } = this;
    const scale = b.reduce((largest, x) => Math.max(largest, Math.abs(x)), 0);
    if (!(scale > 1e-300)) return;
    for (let k = 0; k < 2 * n; k++) residual[k] = b[k] / scale;
    const goal = share * lengthOf(residual);
    /** Takes from `x` its part along the unit vector `q`, and adds that many times `d` to `y`, with a sign. */
    const project = (x: Float64Array, q: Float64Array, y: Float64Array, d: Float64Array, factor: number): void => {
      let re = 0;
      let im = 0;
      for (let k = 0; k < n; k++) {
        re += q[k] * x[k] + q[n + k] * x[n + k];
        im += q[k] * x[n + k] - q[n + k] * x[k];
      }
      addMultiple(x, -re, -im, q);
      addMultiple(y, factor * re, factor * im, d);
    };
    b.fill(0);
    for (let j = 0; j < this.mostIterations && lengthOf(residual) > goal; j++) {
      const direction = (directions[j] ??= new Float64Array(2 * n));
      const image = (images[j] ??= new Float64Array(2 * n));
      direction.set(j === 0 ? residual : images[j - 1]);
      A(direction, image);
      for (let i = 0; i < j; i++) project(image, images[i], direction, directions[i], -1);
      const length = lengthOf(image);
      if (!(length > 0)) break;
      for (let k = 0; k < 2 * n; k++) {
        image[k] /= length;
        direction[k] /= length;
      }
      project(residual, image, b, direction, scale);
    }
    addMultiple(b, scale, 0, residual);
  }
}
