/**
 * The inverse of a map under composition.
 *
 * With F = L + R, where L is linear and R starts at degree 2, the inverse solves h = L⁻¹(y − R∘h). Degree n of R∘h reads
 * h below n, so this is an ordinary recursive value, and it costs one composition at any order.
 */
import { CotensorError } from "../../common/error.js";
import type { Engine } from "../../cotensor/engine.js";
import { degrees } from "../../cotensor/support.js";
import { Term, difference, lift, product, restrict, set, sum } from "../../cotensor/term.js";
import { inverseOf } from "../../linear/elimination.js";
import { constant, constantTerm, ofConstants } from "../calculus/constant.js";
import { compose } from "./composition.js";

export const invertMap = <A, N extends number>(
  engine: Engine<A, N>,
  names: readonly string[],
  map: readonly Term<A, N>[],
): Term<A, N>[] => {
  const { domain: K, dimension: n } = engine;
  const linear = map.flatMap((f) => map.map((_, k) => set(f, k)));
  let inverse: A[][] | undefined;
  const entry = (i: number, j: number): Term<A, N> =>
    ofConstants(linear, (...slopes) => {
      const matrix = map.map((_, row) => slopes.slice(row * n, (row + 1) * n));
      if ((inverse ??= inverseOf(K, matrix)) !== undefined) return inverse[i][j];
      const shown = matrix.map((row) => `[${row.map(K.show).join(", ")}]`).join(", ");
      throw new CotensorError(
        "domain",
        n === 1
          ? `a series has an inverse only if its slope at 0 is not zero, and this one has ${K.show(slopes[0])}.`
          : `a map has an inverse only if its Jacobian at 0 has one, and [${shown}] is singular.`,
      );
    });
  const entries = map.map((_, i) => map.map((_, j) => entry(i, j)));
  const check = (): void => {
    for (const f of map) {
      const f0 = constantTerm(engine, f);
      if (!K.isKnownZero(f0))
        throw new CotensorError(
          "domain",
          `a series with the constant term ${K.show(f0)} has no inverse at 0. Subtract that term first.`,
        );
    }
    constantTerm(engine, entries[0][0]);
  };
  const h = map.map((_, i) => {
    const define = (): Term<A, N> => residuals.map((r, j) => product(entries[i][j], r)).reduce(sum);
    return new Term({ kind: "knot", define, check }, map, degrees(n, 1));
  });
  const nonlinear = map.map((f) => ({ engine, names, term: restrict(f, degrees(n, 2)) }));
  const residuals: Term<A, N>[] = compose(engine, nonlinear, h, true).map((rest, j) =>
    difference(lift(constant(engine, K.one), j), rest),
  );
  return h;
};
