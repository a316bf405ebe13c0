import { CotensorError } from "../../common/error.js";
import type { Algebra } from "../../number/algebra.js";

/** A series or a model. Numbers have their functions on their domain, as in `Interval.exp(a)`. */
export interface WithAlgebra<T> {
  readonly algebra: Algebra<T>;
}

export const algebraOf = <T>(name: string, x: WithAlgebra<T>): Algebra<T> => {
  if (x?.algebra === undefined)
    throw new CotensorError("usage", `${name} takes a series or a model. For a number, use its domain's ${name}.`);
  return x.algebra;
};
