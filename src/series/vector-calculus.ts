/** The operators of vector calculus, over variables that are named, so that the time can be left out. */
import { CotensorError } from "../common/error.js";
import { type Series, spaceOf } from "./series.js";
import { type ForEachOf, type Variables, checkNames, forEach } from "./variables.js";

const checkOver = (over: Variables): void =>
  checkNames(over, "variable", 'name the variables to differentiate by, as in ["x", "y"].');

/** ∇f: the derivative by each of the named variables. */
export const gradient = <A, V extends Variables, const Over extends readonly V[number][]>(
  f: Series<A, V>,
  over: Over,
): ForEachOf<Over, Series<A, V>> => {
  spaceOf([f]);
  checkOver(over);
  return forEach<Over, Series<A, V>>(over, (name) => f.diff(name));
};

/** ∇·F, for a field with one component along each of the named variables. */
export const divergence = <A, V extends Variables, const Over extends readonly V[number][]>(
  field: readonly Series<A, V>[] & { readonly length: NoInfer<Over>["length"] },
  over: Over,
): Series<A, V> => {
  const S = spaceOf<A, V>(field);
  checkOver(over);
  if (field.length !== over.length)
    throw new CotensorError("usage", `the field must have one component for each of ${over.join(", ")}.`);
  return field.map((f, k) => f.diff(over[k])).reduce(S.algebra.add);
};

/** Δf = ∇·∇f */
export const laplacian = <A, V extends Variables>(f: Series<A, V>, over: readonly NoInfer<V>[number][]): Series<A, V> =>
  divergence(gradient(f, over), over);
