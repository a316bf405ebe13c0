/** A state in the stored format: Chebyshev coefficients, with the digits that the tolerance gives a meaning. */
import type { Stored, StoredFunction, StoredTerm } from "../../stored/format.js";
import { type Arrays, type Spectrum, largestOf, mapped, resized, toBinary64, volumeOf } from "../grid/arrays.js";
import { storedFrame } from "../solution.js";
import type { Setting } from "./leg.js";
import { demandOf, sizeFrom } from "./resolution.js";

/** The Chebyshev coefficients of exp(iωξ) are 2iⁿJₙ(ω). Past ω they fall like Airy's function, and at last faster. */
const degreeFor = (ω: number, bits: number): number => ω + bits ** (2 / 3) * Math.cbrt(ω) + bits / 6;

const inChebyshevBasis = <A>(arrays: Arrays<A>, { shape, coefficients }: Spectrum<A>, axis: number): Spectrum<A> => {
  const size = sizeFrom(degreeFor((Math.PI * shape[axis]) / 2, arrays.bits));
  const { nodes, toCoefficients } = arrays.basis(false, size);
  const values = mapped(arrays, arrays.trigonometricAt(nodes), shape, axis, coefficients, size);
  const wider = shape.with(axis, size);
  return { shape: wider, coefficients: mapped(arrays, toCoefficients, wider, axis, values) };
};

/** The share of the tolerance that is spent on leaving terms out, and again on rounding the others. */
const PRINTING_SHARE = 0.01;
/** A solution that is far smaller than the tolerance still keeps about this share of its size. */
const LEAST_ACCURACY = 1e-4;

/** About what the stored text adds to the error of a state of this size. */
export const printingError = (tolerance: number, size: number): number =>
  PRINTING_SHARE * Math.min(tolerance, LEAST_ACCURACY * size);

export const storeState = <A>({ problem, precision }: Setting<A>, state: Spectrum<A>, tolerance: number): Stored => {
  const { arrays } = precision;
  const all = problem.components.map((_, c) => c);
  const rounded = { ...state, coefficients: toBinary64(arrays, state.coefficients) };
  const size = largestOf(rounded.coefficients);
  const error = printingError(tolerance, size);
  const noise = precision.noise * size;
  const layout = { ...problem, components: [] };
  const needed = demandOf(layout, rounded, all, { tail: error, noise: noise / 4 }, 1).map(
    ({ needed }) => 2 * Math.ceil(needed / 2) || 2,
  );
  const { shape, coefficients } = problem.axes.reduce(
    (spectrum, { isPeriodic }, axis) => (isPeriodic ? inChebyshevBasis(arrays, spectrum, axis) : spectrum),
    resized(arrays, state, needed),
  );
  const volume = volumeOf(shape);
  const sizes = toBinary64(arrays, coefficients).map(Math.abs);

  const store = (parts: readonly number[]): StoredFunction => {
    const totals = sizes.subarray(0, volume).map((_, k) => parts.reduce((sum, c) => sum + sizes[c * volume + k], 0));
    const ascending = totals.toSorted();
    let dropped = 0;
    for (let sum = ascending[0]; dropped < volume && sum <= error; sum += ascending[dropped]) dropped++;
    const least = Math.max(ascending[dropped] ?? Infinity, noise / 4);
    const unit = Math.max(error / (volume - dropped), noise / 100);
    const print = (at: number): string =>
      sizes[at] <= unit ? "0" : arrays.print(coefficients[at], Math.ceil(Math.log10(sizes[at] / unit)) + 1);
    const terms: StoredTerm[] = [];
    totals.forEach((total, k) => {
      if (total < least) return;
      const [re, im] = parts.map((c) => print(c * volume + k));
      const index = shape.length === 1 ? [k] : [Math.floor(k / shape[1]), k % shape[1]];
      terms.push({ index, value: im === undefined ? re : { re, im } });
    });
    return { terms };
  };
  const unknowns = problem.quantities.filter(({ order }) => order === 0);
  const functions = unknowns.map(({ name, re, im }) => [name, store(im === undefined ? [re] : [re, im])]);
  return { ...storedFrame(problem, Math.max(arrays.bits, 64)), functions: Object.fromEntries(functions) };
};
