/**
 * The Radau IIA method of s stages. A step is the polynomial u of degree s on [0, 1] with u(0) = y₀ that meets the
 * equation at the nodes c₁ < … < cₛ = 1. It is held as the increments Zᵢ = u(cᵢ) − y₀.
 */
import { type Matrix, timesTransposed, transposed } from "../linear/matrix.js";
import { schurForm } from "../linear/schur.js";
import { Real } from "../number/real.js";
import * as C from "../polynomial/chebyshev.js";
import { legendre, nodalBasis, radauNodes } from "./nodes.js";

/** An eigenvalue re + i·im of D, which stands with its conjugate in the rows of T from `row` on. */
export interface Shift {
  readonly row: number;
  /** 1 for a real eigenvalue, and 2 for a pair. */
  readonly rows: number;
  readonly re: number;
  readonly im: number;
}

/** Matrices have s columns, and lie row by row. */
export interface Tableau {
  readonly stages: number;
  readonly nodes: readonly number[];
  /** D, with u′(cᵢ) = Σ DᵢⱼZⱼ. It is the inverse of Butcher's matrix. */
  readonly derivative: Float64Array;
  /** D = Q·T·Q⁻¹, where T is upper triangular but for blocks (re, −im; im, re), and Q is well conditioned. */
  readonly fromSchur: Float64Array;
  readonly triangular: Float64Array;
  readonly toSchur: Float64Array;
  readonly shifts: readonly Shift[];
  /** The s + 1 Chebyshev coefficients of u − y₀, from Z. */
  readonly chebyshev: Float64Array;
  /** Two points between nodes, where the defect of u is near its peaks. */
  readonly probes: readonly number[];
  /** u − y₀ at each probe, and then u′ at each, from Z. */
  readonly atProbes: Float64Array;
}

const times = (a: Matrix<number>, b: Matrix<number>): number[][] => timesTransposed(Real, a, transposed(b));

const flat = (a: Matrix<number>): Float64Array => Float64Array.from(a.flat());

/**
 * The eigenvectors of D have a condition near 3.6ˢ, so a Schur form takes their place. In the orthonormal Legendre basis
 * W, Butcher's matrix is tridiagonal (the W-transformation of Hairer and Wanner), and W⁻¹ = Wᵀ·diag(weights).
 */
const schurOf = (
  nodes: readonly number[],
  D: Matrix<number>,
): Pick<Tableau, "fromSchur" | "triangular" | "toSchur" | "shifts"> => {
  const s = nodes.length;
  const X = nodes.map((_, i) =>
    nodes.map((_, j) => (Math.abs(i - j) === 1 ? (i - j) / (2 * Math.sqrt(4 * Math.max(i, j) ** 2 - 1)) : 0)),
  );
  X[0][0] = 1 / 2;
  X[s - 1][s - 1] += 1 / (4 * s - 2);
  const W = nodes.map((c) => legendre(Real, s, c).flatMap((p, k) => (k < s ? [p * Math.sqrt(2 * k + 1)] : [])));
  const { orthogonal, triangular } = schurForm(X)!;
  const Q = times(W, orthogonal);
  const inverse = transposed(Q.map((row) => row.map((q) => q / Real.dot(row, row))));
  const T = times(inverse, times(D, Q));
  const shifts: Shift[] = [];
  for (let row = 0; row < s; row += shifts[shifts.length - 1].rows) {
    if (row === s - 1 || triangular[row + 1][row] === 0) {
      shifts.push({ row, rows: 1, re: T[row][row], im: 0 });
      continue;
    }
    // D has at most one real eigenvalue, so this block B has none. In the basis e₁, (B − re)·e₁/im it is a rotation.
    const [a, b] = T[row].slice(row);
    const [c, d] = T[row + 1].slice(row);
    const im = Math.sqrt(-b * c - (a - d) ** 2 / 4);
    const p = (a - d) / (2 * im);
    const q = c / im;
    for (let k = 0; k < s; k++) {
      Q[k][row + 1] = p * Q[k][row] + q * Q[k][row + 1];
      inverse[row + 1][k] /= q;
      inverse[row][k] -= p * inverse[row + 1][k];
    }
    shifts.push({ row, rows: 2, re: (a + d) / 2, im });
  }
  return { fromSchur: flat(Q), triangular: flat(times(inverse, times(D, Q))), toSchur: flat(inverse), shifts };
};

export const tableauOf = (stages: number): Tableau => {
  const nodes = radauNodes(Real, stages);
  const { derivative: D, valueAt, slopeAt } = nodalBasis(Real, nodes);
  const points = C.interpolation(Real, stages);
  const values = points.nodes.map((x) => valueAt((1 + x) / 2));
  const probes = [0.3, 0.7].map((share) => {
    const i = Math.floor(share * stages);
    return ((nodes[i - 1] ?? 0) + nodes[i]) / 2;
  });
  return {
    stages,
    nodes,
    derivative: flat(D),
    ...schurOf(nodes, D),
    chebyshev: flat(transposed(transposed(values).map(points.interpolate))),
    probes,
    atProbes: flat([...probes.map(valueAt), ...probes.map(slopeAt)]),
  };
};
