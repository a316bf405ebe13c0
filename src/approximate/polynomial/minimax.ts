/**
 * A polynomial near the minimax one. It only proposes: no bound rests on this file.
 *
 * The Chebyshev interpolant is found in whatever precision shows its error. That error is within a small factor of the
 * best one, so the correction to it needs few digits, and Remez's exchange runs on it in binary64.
 */
import type { BoxFunction } from "../../box/function.js";
import { fromUnit } from "../../box/span.js";
import { storeChebyshev } from "../../model/store.js";
import { type Enclosing, log2Largest } from "../../number/enclosing.js";
import * as C from "../../polynomial/chebyshev.js";
import { valueAt } from "../expansion.js";
import { type Sizes, atResolvingPrecision, extrema, sampled, valueAtT } from "../sampling.js";
import { type Candidate, type Sketch, isNegligible, mostBits, twoToThe } from "./candidate.js";
import { exchangeOn, gridFor, refined } from "./remez.js";

/** `extra` are values of t where an earlier candidate turned out worse than its samples showed. */
export const sketchMinimax = (
  subject: BoxFunction,
  basis: "chebyshev" | "newton",
  degree: number,
  extra: readonly number[],
  enough?: number,
): Sketch => {
  const [side] = subject.box;
  const sketchIn = <A>(K: Enclosing<A>): Sketch => {
    const { nodes, interpolate } = C.interpolation(K, degree);
    const atNode = (t: A): A => K.midpoint(valueAt(K, subject, [fromUnit(side, K.bounds(K.midpoint(t))[0])]));
    const p = interpolate(nodes.map(atNode)).map(K.midpoint);
    const known = new Map<number, readonly [value: A, error: A]>();
    const sample = (t: number): readonly [A, A] => {
      if (!known.has(t)) {
        subject.tick();
        const value = valueAtT(K, subject, [t]);
        known.set(t, [value, K.sub(value, C.clenshaw(K, p, K.constant(t), K.midpoint))]);
      }
      return known.get(t) as readonly [A, A];
    };
    const { grid, start } = gridFor(degree);
    // The error peaks between the nodes.
    const first = [...extrema((degree + 1) * (degree < 8 ? 3 : 1)), ...extra].map(sample);

    const finish = ({ size, scale }: Sizes): Candidate => {
      const points = [...grid, ...extra];
      const errors = points.map((t) => sample(t)[1]);
      const seen = log2Largest(K, errors);
      const unit = Math.round(Math.max(seen, size));
      const isNoise = seen < size - 8;
      // Refinement may stumble on a spike far above the unit. Certification then finds it, and it comes back in `extra`.
      const residual = (t: number): number =>
        isNoise ? 0 : Math.max(-1e100, Math.min(1e100, K.toNumber(K.scale2(sample(t)[1], -unit))));
      const {
        polynomial: at,
        level,
        worst,
      } = refined(points, start, (ts, from) => exchangeOn(ts, ts.map(residual), from, subject.tick));
      const correction = interpolate(nodes.map((t) => K.scale2(K.constant(at(K.toNumber(t)) || 0), unit)));
      // Dropping the other half of the terms of an even or odd function never raises the error.
      const mirrors = (op: (a: A, b: A) => A): boolean =>
        extra.length === 0 &&
        grid.every((t, j) => K.containsZero(op(sample(t)[0], sample(grid[grid.length - 1 - j])[0])));
      const absent = [mirrors(K.add), mirrors(K.sub)];
      const error = worst > 0 ? unit + Math.log2(worst) : size;
      const q = C.add(K, p, correction).map((c, k) =>
        absent[k % 2] || isNegligible(K, c, error) ? K.zero : K.midpoint(c),
      );
      const stored = storeChebyshev(K, subject, basis, q, twoToThe(K, error));
      return { stored, size: error, scale, level: worst > 0 ? unit + Math.log2(level) : size };
    };
    const [values, errors] = [0, 1].map((part) => first.map((pair) => pair[part]));
    return { ...sampled(K, values, errors), finish };
  };
  return atResolvingPrecision(subject, { most: mostBits(degree), enough }, sketchIn);
};
