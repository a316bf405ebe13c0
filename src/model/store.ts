/** From a polynomial in t ∈ [−1, 1]ᵈ and its error to the stored format, whose bound covers the printing too, and back. */
import type { Frame } from "../box/frame.js";
import { centerOf, fromUnit, isPoint, radiusOf, toUnit } from "../box/span.js";
import type { MultiIndex } from "../cotensor/monomial.js";
import { readExact } from "../number/constant.js";
import type { Domain } from "../number/domain.js";
import type { Enclosing } from "../number/enclosing.js";
import type { Fraction } from "../number/fraction.js";
import { printExact } from "../number/fraction/decimal.js";
import { atPrecision, convert } from "../number/precision.js";
import { Real } from "../number/real.js";
import { atZero, nodes } from "../polynomial/chebyshev.js";
import { type Coefficient, listOf, termsOf, totalDegree } from "../polynomial/coefficient.js";
import { fromChebyshev, toMonomials } from "../polynomial/newton.js";
import { storeCertified } from "../stored/certified.js";
import type { Stored, StoredFunction } from "../stored/format.js";
import { readNumber } from "../stored/numbers.js";
import type { ModelBasis } from "./basis.js";

/** Π radiusₖ^indexₖ, the largest size of (x − center)^index. */
export const weightIn = <A>(K: Domain<A>, { box }: Pick<Frame, "box">): ((index: MultiIndex) => A) => {
  const radii = box.map((side) => K.constant(radiusOf(side)));
  return (index) => index.reduce((w, n, k) => (n === 0 ? w : K.mul(w, K.powInteger(radii[k], n))), K.one);
};

export const storedAs = ({ names, box }: Frame, basis: ModelBasis, f: StoredFunction, at?: string[]): Stored => ({
  format: 1,
  variables: names,
  basis,
  ...(basis === "taylor" ? { center: box.map((side) => printExact(centerOf(side))) } : {}),
  ...(at === undefined ? {} : { nodes: at }),
  box: box.map(([lo, hi]) => [printExact(lo), printExact(hi)]),
  functions: { f },
});

/** Short decimals near the Chebyshev nodes, in t. A stored polynomial is exact in whatever nodes it lists. */
const printableNodes = (degree: number): Fraction[] => nodes(Real, degree).map((t) => readExact(t.toFixed(12)));

/** Enough bits to change basis, where rounding costs up to 3 bits a degree. */
export const bitsToConvert = (bits: number, degree: number): number => bits + 3 * degree + 32;

/** Monomials in t. On a side that is a point, t is 0. Balls hold the powers of a radius of any size. */
export const storeTaylor = <A>(K: Enclosing<A>, frame: Frame, terms: readonly Coefficient<A>[], bound: A): Stored =>
  atPrecision(K.bits + 32, <B>(L: Enclosing<B>) => {
    const weight = weightIn(L, frame);
    const scaled = terms
      .filter(({ index }) => !L.isKnownZero(weight(index)))
      .map(({ index, value }) => ({ index, value: L.div(convert(K, L, value), weight(index)) }));
    return storedAs(frame, "taylor", storeCertified(L, scaled, weight, convert(K, L, bound)));
  });

/** Chebyshev coefficients, stored in the Newton basis in x. `print` writes its terms. */
export const storeNewton = <A>(
  K: Domain<A>,
  frame: Frame,
  p: readonly A[],
  print: (terms: readonly Coefficient<A>[]) => StoredFunction,
): Stored => {
  const [ts, weight] = [printableNodes(p.length - 1), weightIn(K, frame)];
  const q = fromChebyshev(K, ts.map(K.constant), p).map((c, k) => K.div(c, weight([k])));
  const at = ts.map((t) => printExact(fromUnit(frame.box[0], t)));
  return storedAs(frame, "newton", print(termsOf(q)), at);
};

/** Chebyshev coefficients, stored as they are or in the Newton basis, where |Nₖ(x)| ≤ (2·radius)ᵏ. */
export const storeChebyshev = <A>(
  K: Enclosing<A>,
  frame: Frame,
  basis: "chebyshev" | "newton",
  p: readonly A[],
  bound: A,
): Stored => {
  if (isPoint(frame.box[0])) return storeTaylor(K, frame, termsOf([atZero(K, p)]), bound);
  const one = (): A => K.one;
  if (basis === "chebyshev") return storedAs(frame, basis, storeCertified(K, termsOf(p), one, bound));
  return atPrecision(bitsToConvert(K.bits, p.length), <B>(L: Enclosing<B>) => {
    const weight = weightIn(L, frame);
    const middle = p.map((c) => convert(K, L, K.midpoint(c)));
    const error = p.reduce((sum, c) => K.add(sum, K.radius(c)), K.magnitude(bound));
    return storeNewton(L, frame, middle, (terms) =>
      storeCertified(L, terms, ([k]) => L.scale2(weight([k]), k), convert(K, L, error)),
    );
  });
};

export const storedDegree = ({ functions }: Stored): number => totalDegree(functions.f.terms);

/** What was stored for this frame, read back from its text as monomials in t. So what is certified is what was printed. */
export const monomialsOf = <A>(K: Enclosing<A>, frame: Frame, stored: Stored): Coefficient<A>[] => {
  const { basis, functions, nodes = [] } = stored;
  const weight = weightIn(K, frame);
  const terms = functions.f.terms.map(({ index, value }) => {
    const c = readNumber(K, value);
    return { index, value: basis === "chebyshev" ? c : K.mul(c, weight(index)) };
  });
  if (basis === "taylor") return terms;
  const p = listOf(K.zero, terms, totalDegree(terms));
  const ts = nodes.map((x) => K.constant(toUnit(frame.box[0], readExact(x))));
  return termsOf(basis === "chebyshev" ? fromChebyshev(K, [K.zero], p) : toMonomials(K, ts, p));
};
