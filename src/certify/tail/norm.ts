/**
 * Weighted sums of the sizes of coefficients, ‖u‖ = Σ |u_α|·w(α), for radii r. Both kinds have ‖uv‖ ≤ ‖u‖‖v‖.
 *
 * - `polydisc`: w(α) = r^α. It bounds |u(x)| where every |xₖ| ≤ rₖ.
 * - `simplex`: w(α) = r^α·α!/|α|!. It bounds |u(x)| where Σ |xₖ|/rₖ ≤ 1. On terms of degree n, an integral by xₖ has the
 *   norm rₖ/(n + 1) and a derivative n/rₖ, whichever the variable. So an integral in time pays for a derivative in space.
 */
import { degreeOf } from "../../cotensor/monomial.js";
import type { Enclosing } from "../../number/enclosing.js";
import type { Coefficient } from "../../polynomial/coefficient.js";
import { type Region, largest, ratios, tabulatedProduct, total } from "../region.js";
import { hasCycleThrough, timeVariables } from "../replay/cycles.js";
import type { Replay } from "../replay/node.js";

export interface Norm<A> {
  readonly kind: "polydisc" | "simplex";
  readonly radii: readonly A[];
}

/** The norm of each degree from 0 to N, for lists of terms. */
export const normsByDegree = <A>(
  K: Enclosing<A>,
  { kind, radii }: Norm<A>,
  N: number,
): ((terms: readonly Coefficient<A>[]) => A[]) => {
  const isPlain = kind === "polydisc" || radii.length === 1;
  const weight = tabulatedProduct(K, (k, n) => (isPlain ? radii[k] : K.mul(radii[k], K.constant(n))));
  const factorial = tabulatedProduct(K, (_, n) => K.constant(n));
  return (terms) => {
    const sums = new Array<A>(N + 1).fill(K.zero);
    for (const { index, value } of terms) {
      const n = degreeOf(index);
      sums[n] = K.add(sums[n], K.mul(K.magnitude(value), weight(index)));
    }
    return isPlain ? sums : sums.map((sum, n) => (K.isKnownZero(sum) ? sum : K.div(sum, factorial([n]))));
  };
};

/** The simplex of a given shape that holds the region: rₖ ≥ shapeₖ·Σ Rᵢ/shapeᵢ, so Σ Rₖ/rₖ ≤ 1. */
const simplexRound = <A>(K: Enclosing<A>, { radii }: Region<A>, shape: readonly A[]): Norm<A> => {
  const size = total(K, ratios(K, radii, shape));
  return { kind: "simplex", radii: shape.map((side) => K.magnitude(K.mul(side, size))) };
};

/** Ratios of a radius in space to one in time. It must exceed the speed of the waves, which is not known. */
const SPEEDS = [2.15, 1.4, 3.2, 1.1, 1.75, 2.6, 4.3, 5.4, 0.8, 0.55, 7.5, 0.35, 12, 0.12, 24, 60, 200, 1000];

/** Norms that bound functions on the region, the likeliest first. Any of them is sound. */
export const normsFor = <A>(replayed: Replay<A>, region: Region<A>): Norm<A>[] => {
  const { K, dimension } = replayed;
  const { radii } = region;
  if (dimension === 1) return [{ kind: "simplex", radii }];
  const isTime = timeVariables(replayed);
  const stretched = (factor: number, base: (k: number) => A): Norm<A> => {
    const shape = isTime.map((time, k) => K.mul(K.constant(time ? 1 : factor), base(k)));
    return simplexRound(K, region, shape);
  };
  const likeBox = (factor: number): Norm<A> => stretched(factor, (k) => radii[k]);
  if (!hasCycleThrough(replayed, "diff"))
    return [{ kind: "polydisc", radii }, ...(isTime.includes(true) ? [1, 4, 0.25, 16] : []).map(likeBox)];
  const inSpace = radii.filter((_, k) => !isTime[k]);
  const widest = largest(K, inSpace);
  const isEven = inSpace.every((R) => K.log2Size(R) > K.log2Size(widest) - 1);
  const uneven = (speed: number): Norm<A> => stretched(speed, (k) => (isTime[k] ? widest : radii[k]));
  return [
    ...SPEEDS.map((speed) => stretched(speed, () => K.one)),
    ...[1, 4, 0.25].map(likeBox),
    ...(isEven ? [] : [2, 6, 20].map(uneven)),
  ];
};
