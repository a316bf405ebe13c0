/** Substitution for one variable. */
import { type MultiIndex, origin } from "../../cotensor/monomial.js";
import { type Support, degrees, generatedBy, isEmpty, join, region, shifted } from "../../cotensor/support.js";
import { Term, restrict, set } from "../../cotensor/term.js";
import { lazyHorner } from "./lazy-horner.js";
import { type Outer, checkVanishes, composedSupport, stepOf } from "./outer.js";

/** f with g for variable k, as Σ fⱼ·gʲ over the sections fⱼ of f. It reads a staircase of f, not whole degrees. */
export const substitute = <A, N extends number>(
  { engine, names, term: f }: Outer<A, N>,
  k: number,
  g: Term<A, N>,
): Term<A, N> => {
  const n = engine.dimension;
  const without = region(origin(n), degrees(n).high.with(k, 0), 0, Infinity);
  if (isEmpty(g.support)) return restrict(f, without);
  const variables = origin(n).map((_, i) => shifted(degrees(n, 0, 0), i, 1));
  let step = g;
  let vanishes = false;
  const bound = (): Support => composedSupport(f.support, variables.with(k, step.support));
  const define = (): Term<A, N> => {
    const { low, high } = f.support;
    vanishes = high[k] === Infinity;
    if (vanishes) step = stepOf(engine, g, !f.settled);
    const quotients = [f];
    const coefficient = ([j]: MultiIndex): Term<A, N> => restrict((quotients[j] ??= set(quotients[j - 1], k)), without);
    const shape = region([low[k]], [high[k]], 0, Infinity);
    const reach = generatedBy(join(f.support, g.support));
    return lazyHorner(engine, { steps: [step], shape, coefficient, reach });
  };
  const check = (): void => (vanishes ? checkVanishes(engine, g, names[k]) : undefined);
  return new Term({ kind: "knot", define, bound, check }, [f, g], bound());
};
