/**
 * Linear equations with entire data and with coefficients that are constant in space, with any number of derivatives in space.
 *
 * Put ‖u‖ = sup |∂^α u(0)|/σ^α. Then ∂ₖ has the norm σₖ and an integral by xₖ has 1/σₖ, so a large rate in time makes
 * heat contract, and the engine solves for ‖u‖. That bounds every coefficient, by induction in the order of computing.
 *
 * Gaussian data need the further weight √(n!), where n counts a derivative in space once and one in time twice. As long
 * as no cycle raises n, the same equations hold for the norms.
 *
 * A coefficient that varies in time is a bounded operator in that norm, or in the one of `majorantTails`.
 * docs/certify-proofs.md has the arguments in full.
 */
import type { Tick } from "../../common/budget.js";
import { CotensorError } from "../../common/error.js";
import { memoized } from "../../common/once.js";
import { origin } from "../../cotensor/monomial.js";
import { type Enclosing, log2Largest } from "../../number/enclosing.js";
import { horner } from "../../polynomial/horner.js";
import { magnitudes } from "../fixpoint/error-domain.js";
import { type Errors, type Requesting, fixpoint } from "../fixpoint/fixpoint.js";
import { type Region, largest, total, tryProof, uncertified } from "../region.js";
import { isKovalevskaya, parabolicHeight, timeVariables } from "../replay/cycles.js";
import { type Replay, type Replayed, inputsOf } from "../replay/node.js";
import { type Growth, growthOfData } from "./growth.js";

/** For each N, a bound in the region on the tail past N of each root. */
type Tails<A> = (N: number) => A[];

/** Π f(j) over j from 1 to n. */
const productTo = <A>(K: Enclosing<A>, n: number, f: (j: A) => A): A =>
  origin(n).reduce((product, _, j) => K.mul(product, f(K.constant(j + 1))), K.one);

/** The factor of a recursive product that is not recursive. */
const coefficientIn = <A>(node: Replayed<A>): Replayed<A> | undefined =>
  node.op === "mul" && node.isRecursive ? node.operands.find((a) => !a.isRecursive) : undefined;

/** Σ |c_α|·r^α for a polynomial c. */
const majorantAt = <A>(K: Enclosing<A>, { series }: Replayed<A>, r: readonly A[]): A =>
  series.term.support.degree <= 0
    ? K.abs(series.value())
    : horner(K, series.truncate(series.term.support.degree).terms(), K.abs, r);

/**
 * Rates from `least` up at which the equations contract, and the norm of each root there. `normOfFactor` bounds the
 * multiplication by a coefficient.
 */
const contraction = <A>(
  replayed: Replay<A>,
  least: readonly A[],
  normOfDatum: (node: Replayed<A>) => A,
  normOfFactor: (node: Replayed<A>, sigma: readonly A[]) => A,
  tick: Tick,
): { readonly sigma: A[]; readonly norms: A[] } | undefined => {
  const { K, roots } = replayed;
  function* rule(sigma: readonly A[], self: Errors<Replayed<A>, A>, node: Replayed<A>): Requesting<Replayed<A>, A> {
    if (!node.isRecursive) return normOfDatum(node);
    const factor = coefficientIn(node);
    const norms: A[] = [];
    for (const operand of inputsOf(node)) if (operand !== factor) norms.push(yield* self(operand));
    if (factor !== undefined) return K.mul(normOfFactor(factor, sigma), norms[0]);
    if (node.axis < 0) return total(K, norms);
    return (node.op === "integrate" ? K.div : K.mul)(norms[0], sigma[node.axis]);
  }
  const isTime = timeVariables(replayed);
  for (let extra = 1 / 16; extra < 1e12; extra *= 1.25) {
    const sigma = least.map((rate, k) => K.magnitude(isTime[k] ? K.add(rate, K.constant(extra)) : rate));
    const solve = fixpoint<Replayed<A>, A>(magnitudes(K), (self) => (node) => rule(sigma, self, node), tick);
    const norms = tryProof(() => roots.map((root) => K.magnitude(solve(root))));
    if (!(norms instanceof CotensorError)) return { sigma, norms };
  }
  return undefined;
};

/** Σ Sⁿ/n! over n > N, by a geometric series of ratio S/(N + 2). */
const exponentialTail = <A>(K: Enclosing<A>, S: A, N: number): A => {
  const gap = K.sub(K.one, K.div(S, K.constant(N + 2)));
  if (!K.isKnownLess(K.zero, gap)) throw uncertified(`the series needs over ${N} degrees to converge on so wide a box`);
  const first = productTo(K, N + 1, (n) => K.div(S, n));
  return K.div(first, gap);
};

/**
 * Σ Sⁱ·Yᵐ·√((i + 2m + J)!)/(i!·m!) over i + m > N, if it is seen to converge.
 *
 * For 0 < p < 1, (a + b)! ≤ a!·b!/(pᵃ·(1 − p)ᵇ), and (2m)! ≤ 4ᵐ·m!². So a term is at most aᵢ·yᵐ, with
 * aᵢ = Sⁱ·√((i + J)!/pⁱ⁺ᴶ)/i! and y = 2Y/(1 − p). The ratio aᵢ/aᵢ₋₁ falls with i.
 */
const gaussianTail = <A>(K: Enclosing<A>, S: A, Y: A, J: number, p: A, N: number): A | undefined => {
  const y = K.div(K.scale2(Y, 1), K.sub(K.one, p));
  const ratio = (i: number): A => K.div(K.mul(S, K.sqrt(K.div(K.constant(i + J), p))), K.constant(i));
  if (!K.isKnownLess(y, K.one) || !K.isKnownLess(ratio(N + 2), K.one)) return undefined;
  let [a, sum] = [K.sqrt(productTo(K, J, (j) => K.div(j, p))), K.zero];
  for (let i = 0; i <= N; i++) [sum, a] = [K.mul(K.add(sum, a), y), K.mul(a, ratio(i + 1))];
  return K.div(K.add(sum, K.div(a, K.sub(K.one, ratio(N + 2)))), K.sub(K.one, y));
};

/** How many factors θ the box is widened by: 1.5, 2, 3, 4, 6 and so on. */
const MOST_WIDENINGS = 16;

/**
 * Exponential type, where coefficients vary with variables t by which no recursive node is differentiated.
 *
 * With x for the other variables, put U(r) = Σ_β r^β·sup_α |u_αβ|·α!/σ^α, and ‖u‖ = sup exp(−σ·r)·U(r) over 0 ≤ r ≤ θR.
 * (1) ∂ and ∫ by xₖ have the norms σₖ and 1/σₖ, for they act on each supremum as before.
 * (2) ∫ by tₖ integrates U, and so has the norm 1/σₖ too.
 * (3) A coefficient c(t) multiplies U by at most Σ |c_β|·(θR)^β.
 * (4) A datum that is majorised by C·exp(σ·(x, t)) has a norm of at most C.
 * So the engine bounds ‖u‖, and Σ |u_γ|·(θR)^γ ≤ ‖u‖·exp(θ·σ·R). Past degree N each term on the box is at most θ^−(N+1)
 * of its term in that sum. Every θ > 1 gives a bound, and the least is taken.
 */
const majorantTails = <A>(
  replayed: Replay<A>,
  radii: readonly A[],
  data: ReadonlyMap<Replayed<A>, Growth<A>>,
  solve: (normOfFactor: (node: Replayed<A>) => A) => ReturnType<typeof contraction<A>>,
): Tails<A> => {
  const { K } = replayed;
  const options: { readonly theta: A; readonly sums: A[] }[] = [];
  for (let k = 1; k <= MOST_WIDENINGS; k++) {
    const theta = K.scale2(K.constant(k % 2 === 0 ? 1 : 1.5), Math.floor(k / 2));
    const widened = radii.map((R) => K.mul(theta, R));
    const normOfFactor = (c: Replayed<A>): A => {
      if (c.series.term.support.degree < Infinity) return majorantAt(K, c, widened);
      const { size, degree, rates } = data.get(c) as Growth<A>;
      const z = total(
        K,
        widened.filter((_, i) => c.series.term.support.high[i] > 0),
      );
      return K.mul(K.mul(size, K.powInteger(K.add(K.one, z), degree)), K.exp(K.dot(rates, widened)));
    };
    const found = solve(memoized(normOfFactor));
    const exponent = found && K.dot(found.sigma, widened);
    // No affordable degree makes up for a factor past exp(512).
    if (found === undefined || exponent === undefined || K.log2Size(exponent) > 9) break;
    options.push({ theta, sums: found.norms.map((norm) => K.mul(norm, K.exp(exponent))) });
  }
  if (options.length === 0) throw uncertified("the series converges too slowly on so wide a box");
  return (N) =>
    tightest(
      K,
      options.map(({ theta, sums }) => sums.map((sum) => K.mul(sum, K.powInteger(K.div(K.one, theta), N + 1)))),
    );
};

const tightest = <A>(K: Enclosing<A>, bounds: readonly A[][]): A[] =>
  bounds.reduce((best, next) => (log2Largest(K, next) < log2Largest(K, best) ? next : best));

/** Undefined if the definition is not of this kind, or is better served by the norms of `tail.ts`. */
export const entireTails = <A>(replayed: Replay<A>, { radii }: Region<A>, tick: Tick): Tails<A> | undefined => {
  const { K } = replayed;
  const hasNorms = isKovalevskaya(replayed);
  const varying = replayed.nodes.flatMap((node) => coefficientIn(node) ?? []).filter(({ op }) => op !== "value");
  const variesIn = (k: number): boolean => varying.some(({ series }) => series.term.support.high[k] > 0);
  const shifts = replayed.nodes.filter(({ isRecursive, axis, op }) => isRecursive && axis >= 0 && op !== "integrate");
  if ((hasNorms && varying.length > 0) || shifts.some(({ axis }) => variesIn(axis))) return undefined;
  const data = growthOfData(replayed, hasNorms);
  if (data === undefined) return undefined;
  // For ε ≤ 1, (1 + z)ᵈ is majorised by d!/εᵈ·exp(εz).
  const epsilon = K.scale2(K.one, -3 - Math.max(0, Math.ceil(log2Largest(K, radii))));
  const sizeOf = (node: Replayed<A>): A => {
    const { size, degree } = data.get(node) as Growth<A>;
    const factor = productTo(K, degree, (j) => K.div(j, epsilon));
    return K.mul(size, factor);
  };
  const most = (of: (growth: Growth<A>) => A): A => largest(K, [...data.values()].map(of));
  const rates = radii.map((_, k) => most((g) => g.rates[k])).map((rate) => K.add(rate, epsilon));
  const square = most((g) => g.square);

  if (K.isKnownZero(square)) {
    if (varying.length > 0)
      return majorantTails(replayed, radii, data, (factor) => contraction(replayed, rates, sizeOf, factor, tick));
    const found = contraction(replayed, rates, sizeOf, (c) => K.abs(c.series.value()), tick);
    return found && ((N) => found.norms.map((norm) => K.mul(norm, exponentialTail(K, K.dot(found.sigma, radii), N))));
  }

  const J = hasNorms ? undefined : parabolicHeight(replayed);
  if (J === undefined) return undefined;
  // Derivative n of exp(a·z²) is at most sⁿ·√(n!) for s = √(2a), and that of exp(ρz) at most exp(ρ²/2δ²)·δⁿ·√(n!).
  const [s, rho, isTime] = [K.sqrt(K.scale2(square, 1)), largest(K, rates), timeVariables(replayed)];
  if (
    isTime.some((time, k) => !time && variesIn(k)) ||
    varying.some(({ series }) => series.term.support.degree === Infinity)
  )
    return undefined;
  // A factor t takes the derivative of order m − 1 in t to m times that of order m, where the weight is larger by
  // σₜ·√(n·(n − 1)) with n ≥ 2m. Since m/√(2m·(2m − 1)) ≤ 1/√2 < 3/4, its norm is below 3/(4σₜ).
  const normOfFactor = (c: Replayed<A>, sigma: readonly A[]): A =>
    majorantAt(
      K,
      c,
      sigma.map((rate) => K.div(K.constant(0.75), rate)),
    );
  const [inSpace, inTime] = [false, true].map((time) => radii.map((R, k) => (isTime[k] === time ? R : K.zero)));
  const options = [-3, -2, -1, 0].flatMap((exponent) => {
    const delta = K.scale2(rho, exponent);
    const factor = K.exp(K.scale2(K.powInteger(K.div(rho, delta), 2), -1));
    const least = radii.map(() => K.add(s, delta));
    const found = contraction(replayed, least, (node) => K.mul(factor, sizeOf(node)), normOfFactor, tick);
    if (found === undefined) return [];
    const [S, Y] = [K.dot(found.sigma, inSpace), K.dot(found.sigma, inTime)];
    return [1, 2, 3, 4, 5].map((n) => ({ norms: found.norms, S, Y, p: K.scale2(K.one, -n) }));
  });
  if (!options.some(({ Y, p }) => K.isKnownLess(K.add(K.scale2(Y, 1), p), K.one)))
    throw uncertified("from Gaussian data the series converges only for a short time");
  return (N) => {
    const bounds = options.flatMap(({ norms, S, Y, p }) => {
      const tail = gaussianTail(K, S, Y, J, p, N);
      return tail === undefined ? [] : [norms.map((norm) => K.mul(norm, tail))];
    });
    if (bounds.length === 0) throw uncertified(`the series needs over ${N} degrees to converge on so wide a box`);
    return tightest(K, bounds);
  };
};
