/**
 * The proof of an orbit: Krawczyk's test on the shooting equations, with slopes from the derivative of the proved flow.
 *
 * A zero is a solution with x(T) = x(0) and T > 0. Its fixed coordinate moves at the start, so it is no equilibrium. Where
 * equations were replaced, x(T) and x(0) agree in all other coordinates, and each conserved quantity is the same at both. The
 * quantities are one-to-one in the replaced coordinates on a box round the two, so they agree in those too.
 */
import { type CotensorError, hasCode, ifDefined } from "../common/error.js";
import { evaluateConstant } from "../graph/evaluate.js";
import { inverseOf } from "../linear/elimination.js";
import { approximateInverse, isolateZero, krawczyk } from "../linear/existence.js";
import type { Matrix } from "../linear/matrix.js";
import { type Enclosing, meet } from "../number/enclosing.js";
import { Interval } from "../number/interval.js";
import { convert } from "../number/precision.js";
import { type Variations, residualIn, variationsOn } from "./arcs.js";
import type { Linearised } from "./correction.js";
import type { OrbitProblem } from "./problem.js";
import type { ClosedPath } from "./section.js";
import { type Loop, type Shooting, loopOf, unknownsOf } from "./shooting.js";

const I = Interval;
/** The most boxes that are tried with one inverse. Each costs an integration. */
const MOST_BOXES = 3;

export interface ProvedOrbit {
  readonly shooting: Shooting;
  /** It holds the orbit. `variations` hold on it. */
  readonly loop: Loop<Interval>;
  readonly variations: Variations;
}

const notIsolated = (problem: OrbitProblem): CotensorError =>
  problem.proofFailed(
    `the orbit may not be isolated, as when a second multiplier is 1 or near it. Move the parameters away from a bifurcation${problem.adviceOnFamilies}`,
  );

export const provedOrbit = (
  problem: OrbitProblem,
  path: ClosedPath,
  { shooting, inverse }: Linearised,
): ProvedOrbit => {
  const fixed = evaluateConstant(I, path.section);
  const centre = unknownsOf(shooting, path).map(I.constant);
  const value = residualIn(I, problem, shooting)(loopOf(shooting, centre, fixed));
  let last: Variations | undefined;
  const isolated = (by: Matrix<Interval> | undefined): readonly Interval[] | undefined => {
    let boxes = 0;
    const slopesOn = (box: readonly Interval[]): Matrix<Interval> | undefined => {
      const loop = loopOf(shooting, box, fixed);
      if (boxes++ === MOST_BOXES || !(loop.period.lo > path.period * 0.9)) return undefined;
      try {
        return (last = variationsOn(problem, shooting, loop, path.scales)).slopes;
      } catch (error) {
        // The centre got through, so a failure on a wide box is due to its width.
        const isWide = box.some((x, k) => x.hi - x.lo > 1e-6 * path.scales[k % problem.n]);
        if (hasCode(error, "domain") || (isWide && hasCode(error, "uncertified"))) return undefined;
        throw error;
      }
    };
    return by && isolateZero(I, centre, value, slopesOn, by)?.enclosure;
  };
  const zero =
    isolated(inverse.map((row) => row.map(I.constant))) ?? isolated(last && approximateInverse(I, last.slopes));
  if (zero === undefined || last === undefined) throw notIsolated(problem);
  const { end } = last;
  const loop = loopOf(shooting, zero, fixed);
  const speed = ifDefined(() => problem.velocity(I, loop.nodes[0])[shooting.axis]);
  if (speed === undefined || I.containsZero(speed)) throw problem.proofFailed("it cannot be told from an equilibrium");
  const gradients = problem.gradients(loop.nodes[0].map((x, i) => I.hull(x, end[i])));
  if (
    gradients === undefined ||
    inverseOf(
      I,
      gradients.map((row) => shooting.replaced.map((i) => row[i])),
    ) === undefined
  )
    throw problem.proofFailed("the conserved quantities are not independent on it. Leave one out");
  return { shooting, loop, variations: last };
};

/**
 * A narrower enclosure of the same orbit. Krawczyk's box keeps the zero, and the slopes of the proof hold on every smaller box.
 * So only the residual needs the precision of K. Each round gains as many digits as the slopes have.
 */
export const narrowedLoop = <A>(
  K: Enclosing<A>,
  problem: OrbitProblem,
  { section }: ClosedPath,
  { shooting, variations }: ProvedOrbit,
  start: Loop<A>,
  isNarrow: (loop: Loop<A>) => boolean,
): Loop<A> => {
  const [residual, fixed] = [residualIn(K, problem, shooting), evaluateConstant(K, section)];
  const [slopes, inverse] = [variations.slopes, approximateInverse(I, variations.slopes) ?? []].map((a) =>
    a.map((row) => row.map((x) => convert(I, K, x))),
  );
  const size = (box: readonly A[]): number => Math.max(...box.map((x) => K.log2Size(K.radius(x))));
  let box = unknownsOf(shooting, start);
  for (let gain = Infinity; gain > 8 && inverse.length > 0 && !isNarrow(loopOf(shooting, box, fixed));) {
    const centre = box.map(K.midpoint);
    const value = residual(loopOf(shooting, centre, fixed));
    const next = krawczyk(K, box, { centre, value, slopes }, inverse).map((x, k) => meet(K, x, box[k]));
    [box, gain] = [next, size(box) - size(next)];
  }
  return loopOf(shooting, box, fixed);
};
