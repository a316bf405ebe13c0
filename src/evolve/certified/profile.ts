/** A proved step as the stored format, at one of its times. */
import { evaluateConstant } from "../../graph/evaluate.js";
import { number } from "../../graph/expression.js";
import { minus } from "../../graph/simplify.js";
import type { Ball } from "../../number/ball.js";
import { readExact } from "../../number/constant.js";
import { toNumber } from "../../number/fraction/binary64.js";
import { printBound } from "../../number/fraction/decimal.js";
import { Interval } from "../../number/interval.js";
import { addUp, mulUp, sqrtUp } from "../../number/interval/rounding.js";
import { ofBall } from "../../number/interval/value.js";
import { ofFixed } from "../../polynomial/chebyshev/fixed-point.js";
import { termsOf } from "../../polynomial/coefficient.js";
import { degreeWithin, rounded } from "../../polynomial/remainder.js";
import { storeCertified } from "../../stored/certified.js";
import type { Stored, StoredFunction } from "../../stored/format.js";
import type { EvolutionProblem } from "../problem/problem.js";
import { storedFrame } from "../solution.js";
import type { Approximation } from "./approximation.js";
import type { Jet } from "./equation.js";
import type { Geometry } from "./geometry.js";
import { positionDerivative, rowOf, waveOf } from "./slab/calculus.js";
import { chebyshevSum } from "./slab/composition.js";
import { type Slab, widened } from "./slab/slab.js";

/** The highest terms are left out as long as they add no more than this share to the bound. */
const DROPPED_SHARE = 0.01;

const hypotUp = (sizes: readonly number[]): number =>
  sizes.length === 1 ? sizes[0] : sqrtUp(sizes.reduce((sum, size) => addUp(sum, mulUp(size, size)), 0));

/** The largest bound on one of the user's unknowns, from those on the jets. */
export const largestError = ({ equation }: Geometry, errors: ReadonlyMap<Jet, number>): number =>
  Math.max(
    ...equation.problem.quantities.map(({ order, re, im }) =>
      order > 0
        ? 0
        : hypotUp((im === undefined ? [re] : [re, im]).map((i) => errors.get(equation.jet(i, 0)) as number)),
    ),
  );

/**
 * f as a Chebyshev polynomial on the printed box, whose ends may be rounded. On an interval the coefficients stay. At a
 * point of both boxes the two Chebyshev variables then differ by at most 2/L times the larger shift of an end.
 */
const onPrintedBox = (geometry: Geometry, f: Slab, box: readonly string[]): Slab => {
  const { R, equation, stretch } = geometry;
  const { K } = R;
  const [a, b] = box.map((end) => K.constant(readExact(end)));
  if (geometry.isCircle)
    return geometry.at(
      f,
      R.add(R.constant(K.scale2(K.add(a, b), -1)), R.scale(waveOf("cos", 1), K.scale2(K.sub(b, a), -1))),
    );
  const shifts = [equation.axis.lo, equation.axis.hi].map((end, k) =>
    evaluateConstant(K, minus(end, number(readExact(box[k])))),
  );
  const shift = Math.max(...shifts.map((d) => ofBall(K.magnitude(K.mul(d, stretch))).hi));
  return widened(f, mulUp(shift, positionDerivative(f).size));
};

const storePart = ({ R: { K } }: Geometry, f: Slab, error: number): StoredFunction => {
  const remainder = K.constant(addUp(f.remainder, error));
  const all = (f.cos[0] ?? [0n]).map((c) => ofFixed(K, c, f.unit));
  const count = degreeWithin(K, all, K.mul(remainder, K.constant(DROPPED_SHARE))) + 1;
  const kept = rounded(K, { coefficients: all, remainder }, count);
  return storeCertified(K, termsOf(kept.coefficients), () => K.one, kept.remainder);
};

const joined = (re: StoredFunction, im: StoredFunction): StoredFunction => {
  const [a, b] = [re, im].map(({ terms }) => new Map(terms.map(({ index, value }) => [index[0], value as string])));
  const bound = hypotUp([re, im].map(({ bound }) => toNumber(readExact(bound as string), "up")));
  return {
    terms: [...new Set([...a.keys(), ...b.keys()])]
      .sort((j, k) => j - k)
      .map((k) => ({ index: [k], value: { re: a.get(k) ?? "0", im: b.get(k) ?? "0" } })),
    bound: printBound(Interval, Interval.of(bound, bound)),
  };
};

/** The user's unknowns at a τ whose true value lies in [−1, 1]. The `errors` bound u − ū there. The box is that of the `given` problem. */
export const storeProfile = (
  ū: Approximation,
  τ: Ball,
  errors: ReadonlyMap<Jet, number>,
  given: EvolutionProblem,
): Stored => {
  const { geometry } = ū;
  const { R, equation } = geometry;
  const frame = storedFrame(given, Math.max(R.K.bits, 64));
  const store = (component: number): StoredFunction => {
    const jet = equation.jet(component, 0);
    const f = ū.jet(jet);
    const rows = f.rowSizes.map((_, m) => rowOf(f, m));
    const profile = widened(chebyshevSum(R, rows, R.constant(τ), R.tick), f.remainder);
    return storePart(geometry, onPrintedBox(geometry, profile, frame.box?.[0] ?? []), errors.get(jet) as number);
  };
  const unknowns = equation.problem.quantities.filter(({ order }) => order === 0);
  const functions = unknowns.map(({ name, re, im }) => [
    name,
    im === undefined ? store(re) : joined(store(re), store(im)),
  ]);
  return { ...frame, functions: Object.fromEntries(functions) };
};
