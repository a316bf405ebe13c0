/** Solves with the true σM − J by GMRES or by elimination, for coefficients that vary too much to be frozen. */
import { once } from "../../common/once.js";
import { type Expression, ZERO, expression, variable } from "../../graph/expression.js";
import { combined } from "../../graph/simplify.js";
import { Gmres } from "../../linear/gmres.js";
import { denseLinearisation } from "../../radau/dense.js";
import type { Linearisation } from "../../radau/system.js";
import { type Arrays, type Shape, type Vector, volumeOf } from "../grid/arrays.js";
import type { Equations, Row } from "../grid/equations.js";
import { type GridOperator, operatorOf } from "../grid/operator.js";

/** The share of its residual that a solve leaves. The Newton iteration around it removes the rest. */
const SHARE = 1e-3;
const MOST_ITERATIONS = 100;
/** The most numbers that the directions of one solve may hold. */
const MOST_ENTRIES = 2e7;
/** Elimination takes over in a system up to this size, once a solve needs an iteration for every so many rows. */
const LARGEST_DENSE = 512;
const ROWS_PER_ITERATION = 6;

/**
 * From the frozen linearisation, which preconditions, to the true one. `coefficients` holds the values of each term's
 * coefficient at the nodes, and the caller keeps those up to date. `products` counts the iterations.
 */
export const krylovSolver = (
  arrays: Arrays<number>,
  equations: Equations,
  shape: Shape,
  coefficients: readonly (readonly Vector<number>[])[],
  mass: GridOperator<number> | undefined,
  products: { count: number },
): ((frozen: Linearisation) => Linearisation) => {
  const given = new Map<string, Vector<number>>();
  const linearised = (row: Row): Expression =>
    row.terms.reduce((sum, { column, orders, isMass, coefficient }, j) => {
      if (isMass) return sum;
      const name = `∂ ${given.size}`;
      if (coefficient.degree > 0) given.set(name, coefficients[equations.rows.indexOf(row)][j]);
      const leaf = expression({ op: "unknown", name: equations.components[column], orders });
      return combined("add", sum, combined("mul", coefficient.degree > 0 ? variable(name) : coefficient, leaf));
    }, ZERO);
  const sides = new Map(equations.rows.map((row) => [row, linearised(row)]));
  const jacobian = operatorOf(arrays, equations, shape, (row) => sides.get(row) as Expression, given);
  const n = equations.components.length * volumeOf(shape);
  const gmres = new Gmres(n, Math.max(Math.min(MOST_ITERATIONS, Math.floor(MOST_ENTRIES / (4 * n))), 8));
  const [whole, input, product] = [0, 1, 2].map(() => new Float64Array(2 * n));
  const [[x, y], [p, q]] = [input, product].map((v) => [v.subarray(0, n), v.subarray(n)]);
  const [u, v] = mass === undefined ? [x, y] : [new Float64Array(n), new Float64Array(n)];
  const matrixOf = (operator: GridOperator<number>): Float64Array => {
    const entries = new Float64Array(n * n);
    for (let j = 0; j < n; j++) {
      x.fill(0)[j] = 1;
      operator(0, x, p);
      for (let i = 0; i < n; i++) entries[i * n + j] = p[i];
    }
    return entries;
  };
  const massMatrix = once(() => mass && matrixOf(mass));
  let solves = 0;
  const iterative =
    (frozen: Linearisation): Linearisation =>
    (σRe, σIm, slot) => {
      const precondition = frozen(σRe, σIm, slot);
      const preconditioned = (from: Float64Array, out: Float64Array): void => {
        products.count++;
        input.set(from);
        jacobian(0, x, p);
        jacobian(0, y, q);
        mass?.(0, x, u);
        mass?.(0, y, v);
        for (let k = 0; k < n; k++) {
          p[k] = σRe * u[k] - σIm * v[k] - p[k];
          q[k] = σRe * v[k] + σIm * u[k] - q[k];
        }
        precondition(p, q);
        out.set(product);
      };
      return (re, im) => {
        precondition(re, im);
        whole.set(re);
        whole.set(im, n);
        gmres.solve(preconditioned, whole, SHARE);
        re.set(whole.subarray(0, n));
        im.set(whole.subarray(n));
        solves++;
      };
    };
  return (frozen) =>
    n <= LARGEST_DENSE && products.count > (solves * n) / ROWS_PER_ITERATION
      ? denseLinearisation(n, matrixOf(jacobian), massMatrix())
      : iterative(frozen);
};
