/**
 * The Radau IIA method of s stages. A step is the polynomial u of degree s on [0, 1] with u(0) = y₀ that meets the
 * equation at the nodes c₁ < … < cₛ = 1. It is held as the increments Zᵢ = u(cᵢ) − y₀.
 */
import { type Matrix, timesTransposed, transposed } from "../linear/matrix.js";
import { schurForm } from "../linear/schur.js";
import { Real } from "../number/real.js";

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

/** The Legendre polynomials P₀ to Pₙ of [0, 1], at c. */
const legendre = (n: number, c: number): number[] => {
  const P = [1, 2 * c - 1];
  for (let k = 1; k < n; k++) P.push(((2 * k + 1) * P[1] * P[k] - k * P[k - 1]) / (k + 1));
  return P;
};

/** The zeros of Pₛ − Pₛ₋₁, whose derivative is s(Pₛ + Pₛ₋₁)/c, by Newton's method from their asymptotic places. */
const radauNodes = (s: number): number[] =>
  Array.from({ length: s }, (_, i) => {
    if (i === s - 1) return 1;
    let c = Math.sin((Math.PI * (i + 0.75)) / (2 * s)) ** 2;
    for (let pass = 0; pass < 8; pass++) {
      const P = legendre(s, c);
      c -= (c * (P[s] - P[s - 1])) / (s * (P[s] + P[s - 1]));
    }
    return c;
  });

/** The polynomials that are 1 at one node and 0 at the others and at 0, at x. */
const lagrange = (nodes: readonly number[], x: number): number[] =>
  nodes.map((c, j) => nodes.reduce((p, other, k) => (k === j ? p : (p * (x - other)) / (c - other)), x / c));

/** Their derivatives at an x that is not 0. A factor that vanishes at x is the only one to be differentiated. */
const lagrangeSlopes = (nodes: readonly number[], x: number): number[] =>
  nodes.map((c, j) => {
    const others = [0, ...nodes.toSpliced(j, 1)];
    const product = others.reduce((p, other) => (p * (x === other ? 1 : x - other)) / (c - other), 1);
    return others.includes(x) ? product : product * others.reduce((sum, other) => sum + 1 / (x - other), 0);
  });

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
  const W = nodes.map((c) => legendre(s, c).flatMap((p, k) => (k < s ? [p * Math.sqrt(2 * k + 1)] : [])));
  const { orthogonal, triangular } = schurForm(X);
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
  const nodes = radauNodes(stages);
  const D = nodes.map((c) => lagrangeSlopes(nodes, c));
  const angles = Array.from({ length: stages + 1 }, (_, k) => (Math.PI * (k + 0.5)) / (stages + 1));
  const cosines = angles.map((_, k) => angles.map((angle) => ((k ? 2 : 1) * Math.cos(k * angle)) / (stages + 1)));
  const values = angles.map((angle) => lagrange(nodes, Math.cos(angle / 2) ** 2));
  const probes = [0.3, 0.7].map((share) => {
    const i = Math.floor(share * stages);
    return ((nodes[i - 1] ?? 0) + nodes[i]) / 2;
  });
  return {
    stages,
    nodes,
    derivative: flat(D),
    ...schurOf(nodes, D),
    chebyshev: flat(times(cosines, values)),
    probes,
    atProbes: flat([...probes.map((x) => lagrange(nodes, x)), ...probes.map((x) => lagrangeSlopes(nodes, x))]),
  };
};
