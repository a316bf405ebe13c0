/** Values of stored Chebyshev polynomials, without enclosures. */
import { CotensorError } from "../common/error.js";
import { evaluateConstant } from "../graph/evaluate.js";
import type { Expression } from "../graph/expression.js";
import type { Domain } from "../number/domain.js";
import { isEnclosing } from "../number/enclosing.js";
import { Real } from "../number/real.js";
import { clenshaw } from "../polynomial/chebyshev.js";
import type { Stored } from "../stored/format.js";
import { partsOf, readNumber } from "../stored/numbers.js";
import { functionOf } from "../stored/polynomial.js";
import type { EvolutionProblem } from "./problem/problem.js";

/** From a point of the box to the real part, and the imaginary part if there is one. */
export type Sampler<A> = (point: readonly A[]) => A[];

/** Points that share their first coordinate should follow one another, since that part of the work is remembered. */
export const samplerOf = <A>(K: Domain<A>, stored: Stored, name?: string): Sampler<A> => {
  const settle = isEnclosing(K) ? K.midpoint : undefined;
  const parts: A[][][] = [[]];
  for (const { index, value } of functionOf(stored, name).terms)
    partsOf(value).forEach((part, p) => {
      ((parts[p] ??= [])[index[1] ?? 0] ??= [])[index[0]] = readNumber(K, part);
    });
  const dense = parts.map((lines) => Array.from(lines, (line = []) => Array.from(line, (c = K.zero) => c)));
  const ends = (stored.box ?? []).map((side) => side.map((end) => readNumber(K, end)));
  let last: { readonly x: A; readonly lines: A[][] } | undefined;
  return (point) => {
    const [x, y = K.zero] = ends.map(([a, b], k) => K.div(K.sub(K.sub(point[k], a), K.sub(b, point[k])), K.sub(b, a)));
    if (last === undefined || !K.equals(last.x, x))
      last = { x, lines: dense.map((lines) => lines.map((line) => clenshaw(K, line, x, settle))) };
    return last.lines.map((line) => clenshaw(K, line, y, settle));
  };
};

/** A point may lie outside the box by this share of its side, which rounding can cause. */
const SLACK = 1e-12;

/** The coordinates of a point of the box. Along a periodic variable it may lie anywhere. */
export const coordinatesIn = (
  { variables, box = [] }: Omit<Stored, "functions">,
  { axes }: EvolutionProblem,
  point: ReadonlyMap<string, Expression>,
): number[] => {
  if (point.size !== variables.length || variables.some((name) => !point.has(name)))
    throw new CotensorError("usage", `the point needs a value for ${variables.join(", ")}, and for nothing else.`);
  return variables.map((name, k) => {
    const x = evaluateConstant(Real, point.get(name) as Expression);
    const [a, b] = box[k].map((end) => readNumber(Real, end));
    if (x >= a - SLACK * (b - a) && x <= b + SLACK * (b - a)) return Math.min(Math.max(x, a), b);
    if (axes[k].isPeriodic && Number.isFinite(x)) return x - (b - a) * Math.floor((x - a) / (b - a));
    throw new CotensorError("domain", `${name} is ${x}, but the solution is known only on ${a}..${b}.`);
  });
};
