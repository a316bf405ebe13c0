/**
 * The proof that exactly one solution lies near an approximation z̄.
 *
 * z̄ + e solves the problem exactly if e is a fixed point of T(e) = L⁻¹(residual + n(e)): see `linearisation.ts`. The
 * residual holds what z̄ leaves of the equations and the conditions, and its jumps between pieces. Let Γ be the bound
 * on L⁻¹ of `inverse.ts`. Then in a tube, for each state on each cell,
 *
 *     |T(0)| ≤ Γ·residual   and   |T(e) − T(e′)| ≤ Γ·D·|e − e′|.
 *
 * The bounded functions that are continuous on each cell form a Banach space under ‖e‖ = max |e|/u, for any positive
 * weights u. So Y = max Γ·residual/u and Z(r) = max Γ·D·u/u, with the D of the tube r·u, are the bounds that
 * `linear/existence.ts` takes. Weights that follow the error make Z small even where the states have very different
 * sizes.
 *
 * Only the residual needs the working precision. It is scaled by a power of 2, and all the rest is in binary64. With
 * uncertain constants or models, every bound holds for each member.
 */
import type { Tick } from "../../../common/budget.js";
import { radiusOfExistence, radiusOfUniqueness } from "../../../linear/existence.js";
import { type Enclosing, larger, log2Largest } from "../../../number/enclosing.js";
import { Interval as I, type Interval } from "../../../number/interval.js";
import { convert } from "../../../number/precision.js";
import { proofFailed } from "../failure.js";
import type { Mesh } from "../mesh.js";
import type { FirstOrderProblem } from "../problem/problem.js";
import { jumpsOf } from "../search/samples.js";
import { LinearisedProblem, type Radii } from "./linearisation.js";
import { type ModelledPiece, modelledPieces } from "./pieces.js";

export interface Existence<A> {
  readonly pieces: readonly ModelledPiece<A>[];
  /** At least the error of each state on each piece. */
  readonly errors: readonly (readonly A[])[];
  /** A bound below 1 on the Lipschitz constant of T. */
  readonly contraction: Interval;
  readonly cells: number;
  /**
   * Any other solution differs from this one by more than `radius`, somewhere, in one of the states. With no states
   * there is none.
   */
  readonly isolation: () => { readonly states: readonly number[]; readonly radius: number };
}

const combine = (a: Radii, b: Radii, f: (x: Interval, y: Interval, state: number) => Interval): Radii =>
  a.map((row, k) => row.map((x, i) => f(x, b[k][i], i)));
const scaled = (a: Radii, factor: Interval, exponent: number = 0): Radii =>
  a.map((row) => row.map((x) => I.scale2(I.mul(x, factor), exponent)));
const plus = (a: Radii, b: Radii): Radii => combine(a, b, (x, y) => I.of(Math.min(I.add(x, y).hi, Number.MAX_VALUE)));

/** At least max a/u. */
const normIn = (a: Radii, u: Radii): Interval =>
  I.of(
    0,
    combine(a, u, (x, weight) => (weight.lo > 0 ? I.div(x, weight) : I.of(0, Infinity)))
      .flat()
      .reduce((most, { hi }) => Math.max(most, hi), 0),
  );

/** The weights are improved this often, or until Z is below this. */
const WEIGHTS = { rounds: 5, enough: 1 / 8 };
/** The radius of uniqueness is sought up to this multiple of the size of the states. */
const MOST_ISOLATION = 4;
/** A tube is thin if its radius is this many bits below that. */
const THIN_BITS = 24;

const singular = (): Error =>
  proofFailed(
    "the linearised problem is singular, or too nearly so for binary64. The solution may lie at a fold or belong to a family, as an eigenfunction without a scale does. Change a constant or a condition.",
  );

/**
 * Two solutions in a tube have |e − e′| ≤ Γ·D·|e − e′|, so they are equal if Γ·D·u < u for some weights. D depends only
 * on the radii of the nonlinear states, so the others may be anything.
 */
const isolationOf = <A>(
  L: LinearisedProblem<A>,
  errors: Radii,
  scales: readonly number[],
): ReturnType<Existence<A>["isolation"]> => {
  const states = L.nonlinear;
  if (states.length === 0) return { states, radius: Infinity };
  const imageOf = (R: Interval, u: Radii): Radii | undefined => {
    const D = L.slopesIn(errors.map((row) => row.map((x, i) => (states.includes(i) ? R : x))));
    return D && L.inverse(D(u));
  };
  const error = I.of(errors.reduce((most, row) => Math.max(most, ...states.map((i) => row[i].hi)), 2 ** -1000));
  const most = I.of(2 ** Math.ceil(Math.log2(MOST_ISOLATION * Math.max(1, ...states.map((i) => scales[i])))));
  const even = { cells: errors.map(() => scales.map((scale) => I.of(scale))), conditions: [] };
  const weights = L.inverse(even) ?? even.cells;
  // One step of the power method, in a thin tube, gives weights that suit D.
  const thin = I.scale2(most, -THIN_BITS);
  const image = imageOf(thin, weights);
  const size = image && normIn(image, weights).hi;
  const u = size && size < Infinity ? plus(scaled(image, I.of(1 / size)), scaled(weights, I.one, -10)) : weights;
  const Z = (R: Interval): Interval | undefined => {
    const v = imageOf(R, u);
    return v && normIn(v, u);
  };
  // Z grows about in proportion to the radius, which says where to start the search.
  const reach = I.scale2(thin, Math.max(0, Math.min(THIN_BITS, Math.floor(-Math.log2(Z(thin)?.hi ?? 1)))));
  return { states, radius: Math.max(0, I.sub(radiusOfUniqueness(I, error, Z, reach), error).lo) };
};

/**
 * Undefined if no contraction is found. A better approximation may cure that, or the dearer bound that `isThorough`
 * asks for.
 */
export const proveExistence = <A>(
  K: Enclosing<A>,
  problem: FirstOrderProblem,
  mesh: Mesh<A>,
  scales: readonly number[],
  tick: Tick,
  isThorough: boolean = false,
): Existence<A> | undefined => {
  const pieces = modelledPieces(K, problem, mesh, scales, tick);
  const L = new LinearisedProblem(K, problem, pieces, tick, isThorough);
  const { cells } = L;
  const jumps = jumpsOf(K, pieces);
  // A floor keeps every weight positive, even if z̄ is exact.
  const floors = scales.map((scale) => K.scale2(K.one, Math.round(Math.log2(scale)) - K.bits - 24));
  const residuals = pieces.map(({ residual }) => residual.map((x, i) => K.add(x, floors[i])));
  const e = Math.ceil(log2Largest(K, [...residuals.flat(), ...jumps.flat(), ...L.misses]));
  if (!Number.isFinite(e)) return undefined;
  const short = (row: readonly A[]): Interval[] => row.map((x) => I.upper(convert(K, I, K.scale2(K.magnitude(x), -e))));
  const ofPieces = residuals.map(short);
  // From here on, sizes are in units of 2ᵉ.
  const Y = L.inverse({
    cells: cells.map(({ piece }) => ofPieces[piece]),
    jumps: cells.map(({ piece }, k) => (cells[k + 1]?.piece === piece + 1 ? short(jumps[piece]) : undefined)),
    conditions: short(L.misses),
  });
  if (Y === undefined) throw singular();

  const imageOf = (tube: Radii, u: Radii): Radii | undefined => {
    const D = L.slopesIn(scaled(tube, I.one, e));
    return D && L.inverse(D(u));
  };
  let u = Y;
  for (let round = 0; round < WEIGHTS.rounds; round++) {
    const image = imageOf(Y, u);
    if (image === undefined) return undefined;
    if (normIn(image, u).hi <= WEIGHTS.enough) break;
    u = plus(Y, scaled(image, I.of(2)));
  }
  let [image, contraction] = [u, I.one];
  const radius = radiusOfExistence(I, normIn(Y, u), (r) => {
    const found = imageOf(scaled(u, r), u);
    if (found !== undefined) [image, contraction] = [found, normIn(found, u)];
    return found && contraction;
  });
  if (radius === undefined) return undefined;
  // The last tube that was tried holds the solution, whose error is thus at most Γ·residual + Γ·D·(radius·u).
  const errors = combine(plus(Y, scaled(image, radius)), scaled(u, radius), (a, b) => I.of(Math.min(a.hi, b.hi)));
  const tube = scaled(errors, I.one, e).map((row) => row.map(I.upper));
  if (!L.meetsImplied(tube))
    throw proofFailed(
      "the solution could not be shown to meet the condition at the singular end. Give a guess that meets it.",
    );

  const onPieces = pieces.map(() => scales.map(() => K.zero));
  cells.forEach(
    ({ piece }, k) =>
      (onPieces[piece] = onPieces[piece].map((most, i) => larger(K, most, K.scale2(K.constant(errors[k][i].hi), e)))),
  );
  return {
    pieces,
    errors: onPieces,
    contraction,
    cells: cells.length,
    isolation: () => isolationOf(L, tube, scales),
  };
};
