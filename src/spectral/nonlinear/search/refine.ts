/**
 * From an approximation in binary64 to one at the working precision. Each round takes the residual at that precision
 * and solves for a correction in binary64, which gains some 40 bits. Pieces whose coefficients do not fall far enough
 * are halved.
 */
import type { Tick } from "../../../common/budget.js";
import { ifDefined } from "../../../common/error.js";
import { type Enclosing, log2Largest } from "../../../number/enclosing.js";
import { MOST_PIECES, type Mesh, depthOf, halved, mapMesh } from "../mesh.js";
import type { FirstOrderProblem } from "../problem/problem.js";
import { DEGREE } from "./adaptive.js";
import { CollocatedProblem } from "./collocation.js";
import { SampledProblem, midpointsOf } from "./samples.js";

/** The bits of the working precision that the approximation does not aim for. */
const LOST_BITS = 12;
const MOST_DEPTH = 50;

/** A model of a function of the state costs the cube of the degree, and a halving gains about a bit for each degree. */
export const degreeAt = (bits: number): number => Math.max(DEGREE, Math.ceil(bits / 4) + 2);

export const refined = <A>(
  K: Enclosing<A>,
  problem: FirstOrderProblem,
  start: Mesh<number>,
  scales: readonly number[],
  tick: Tick,
): Mesh<A> => {
  const n = degreeAt(K.bits);
  const [samples, collocation] = [new SampledProblem(midpointsOf(K), problem, n), new CollocatedProblem(problem, n)];
  const goal = LOST_BITS - K.bits;
  let mesh = mapMesh(start, (p) => Array.from({ length: n + 1 }, (_, k) => K.constant(p[k] ?? 0)));
  let solve: ReturnType<CollocatedProblem["linearise"]> | undefined;
  for (let before = Infinity, stalls = 0; stalls < 3;) {
    tick();
    const residual = ifDefined(() => samples.residual(mesh, samples.conditions));
    if (residual === undefined) break;
    const e = Math.ceil(log2Largest(K, [...residual.pieces.flat(), ...residual.jumps.flat(), ...residual.conditions]));
    if (!Number.isFinite(e)) break;
    const floats = (row: readonly A[]): number[] => row.map((x) => K.toNumber(K.scale2(x, -e)));
    solve ??= collocation.linearise(
      mapMesh(mesh, (p) => p.map(K.toNumber)),
      scales,
    );
    const step = solve({
      pieces: residual.pieces.map(floats),
      jumps: residual.jumps.map(floats),
      conditions: floats(residual.conditions),
    });
    const size =
      e +
      Math.log2(
        step.reduce(
          (most, { states }) => Math.max(most, ...states.map((p, i) => Math.max(...p.map(Math.abs)) / scales[i])),
          0,
        ),
      );
    if (!(size < 0)) break;
    mesh = mapMesh(mesh, (p, i, k) =>
      p.map((c, j) => K.midpoint(K.sub(c, K.scale2(K.constant(step[k].states[i][j]), e)))),
    );

    // The next correction is about as much smaller than this one as this one was than the last, and no more than 40 bits.
    const next = size - Math.max(0, Math.min(before === Infinity ? 12 : before - size, 40));
    const isRough = mesh.map(({ ends, states }) => {
      const tail = Math.max(...states.map((p, i) => log2Largest(K, p.slice(-2)) - Math.log2(scales[i])));
      return tail > Math.max(goal, next) && depthOf(problem.domain, ends) < MOST_DEPTH;
    });
    if (isRough.includes(true) && mesh.length + isRough.filter(Boolean).length <= MOST_PIECES) {
      mesh = mesh.flatMap((piece, k) => (isRough[k] ? halved(K, piece) : [piece]));
      [solve, before] = [undefined, Infinity];
      continue;
    }
    if (next <= goal - 4) break;
    if (size > before - 16) solve = undefined;
    if (size > before - 2) stalls++;
    before = size;
  }
  return mesh;
};
