/** Exact derivatives and restrictions of the polynomial of a slab. The remainder is left out. */
import type { Waves } from "./convolution.js";
import { type Slab, slabOf } from "./slab.js";

type Rows = Waves["cos"];

/** The derivative of Σ pₖTₖ, twice over: dₖ₋₁ = dₖ₊₁ + 4k·pₖ, and d₀ is half of that. */
const twiceDerivative = (p: readonly bigint[]): bigint[] => {
  const d = p.slice(1);
  for (let k = d.length; k > 0; k--) d[k - 1] = (d[k + 1] ?? 0n) + BigInt(4 * k) * p[k];
  return d.map((c, k) => (k === 0 ? c / 2n : c));
};

const transposed = (rows: Rows): bigint[][] =>
  Array.from({ length: Math.max(0, ...rows.map((row) => row.length)) }, (_, k) => rows.map((row) => row[k] ?? 0n));

const alongTime = (f: Slab, rule: (p: readonly bigint[]) => bigint[]): Waves => ({
  cos: transposed(transposed(f.cos).map(rule)),
  sin: transposed(transposed(f.sin).map(rule)),
});

const valueAtEnd = (p: readonly bigint[], end: 1 | -1): bigint[] => [
  p.reduce((sum, c, k) => (end < 0 && k % 2 === 1 ? sum - c : sum + c), 0n),
];

/** By τ. */
export const timeDerivative = (f: Slab): Slab => slabOf(alongTime(f, twiceDerivative), f.unit - 1);

/** By θ. */
export const angleDerivative = ({ cos, sin, unit }: Slab): Slab => {
  const times = (rows: Rows, sign: number): Rows => rows.map((row) => row.map((c, k) => BigInt(sign * k) * c));
  return slabOf({ cos: times(sin, 1), sin: times(cos, -1) }, unit);
};

/** By cos θ, for a slab without sines. */
export const positionDerivative = ({ cos, unit }: Slab): Slab =>
  slabOf({ cos: cos.map(twiceDerivative), sin: [] }, unit - 1);

/** At τ = ±1. */
export const atTimeEnd = (f: Slab, end: 1 | -1): Slab =>
  slabOf(
    alongTime(f, (p) => valueAtEnd(p, end)),
    f.unit,
  );

/** At cos θ = ±1, for a slab without sines. */
export const atSide = ({ cos, unit }: Slab, end: 1 | -1): Slab =>
  slabOf({ cos: cos.map((row) => valueAtEnd(row, end)), sin: [] }, unit);

/** Degree m in time, as a function of θ alone. */
export const rowOf = ({ cos, sin, unit }: Slab, m: number): Slab =>
  slabOf({ cos: [cos[m] ?? []], sin: [sin[m] ?? []] }, unit);

/** τ, cos kθ and sin kθ, exactly. */
export const TIME = /* @__PURE__ */ slabOf({ cos: [[], [1n]], sin: [] }, 0);

export const waveOf = (kind: keyof Waves, k: number): Slab => {
  const row = Array.from({ length: k + 1 }, (_, j) => (j === k && (kind === "cos" || k > 0) ? 1n : 0n));
  return slabOf({ cos: [], sin: [], [kind]: [row] }, 0);
};
