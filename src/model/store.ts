/** From a polynomial in t ∈ [−1, 1]ᵈ and its error to the stored format, whose bound covers the printing too. */
import { centerOf, fromUnit, isPoint, radiusOf } from "../box/span.js";
import type { MultiIndex } from "../cotensor/monomial.js";
import { readExact } from "../number/constant.js";
import { printExact } from "../number/fraction/decimal.js";
import type { Enclosing } from "../number/enclosing.js";
import type { Fraction } from "../number/fraction.js";
import { atPrecision, convert } from "../number/precision.js";
import { Real } from "../number/real.js";
import { storeCertified } from "../stored/certified.js";
import type { Stored, StoredFunction } from "../stored/format.js";
import type { ModelBasis } from "./basis.js";
import { nodes } from "../polynomial/chebyshev.js";
import { type Frame } from "../box/frame.js";
import { fromChebyshev } from "../polynomial/newton.js";
import { type Coefficient, termsOf } from "../polynomial/coefficient.js";

/** Π radiusₖ^indexₖ, the largest size of (x − center)^index. */
export const weightIn = <A>(K: Enclosing<A>, { box }: Pick<Frame, "box">): ((index: MultiIndex) => A) => {
  const radii = box.map((side) => K.constant(radiusOf(side)));
  return (index) => index.reduce((w, n, k) => (n === 0 ? w : K.mul(w, K.powInteger(radii[k], n))), K.one);
};

export const storedAs = ({ names, box }: Frame, basis: ModelBasis, f: StoredFunction, at?: Fraction[]): Stored => ({
  format: 1,
  variables: names,
  basis,
  ...(basis === "taylor" ? { center: box.map((side) => printExact(centerOf(side))) } : {}),
  ...(at === undefined ? {} : { nodes: at.map(printExact) }),
  box: box.map(([lo, hi]) => [printExact(lo), printExact(hi)]),
  functions: { f },
});

/** Short decimals near the Chebyshev nodes, in t. A stored polynomial is exact in whatever nodes it lists. */
export const printableNodes = (degree: number): Fraction[] => nodes(Real, degree).map((t) => readExact(t.toFixed(12)));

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

/** Chebyshev coefficients, stored as they are or in the Newton basis, where |Nₖ(x)| ≤ (2·radius)ᵏ. */
export const storeChebyshev = <A>(
  K: Enclosing<A>,
  frame: Frame,
  basis: "chebyshev" | "newton",
  p: readonly A[],
  bound: A,
): Stored => {
  const [side] = frame.box;
  if (isPoint(side)) {
    const atZero = p.reduce((sum, c, k) => (k % 2 === 1 ? sum : k % 4 === 0 ? K.add(sum, c) : K.sub(sum, c)), K.zero);
    return storeTaylor(K, frame, termsOf([atZero]), bound);
  }
  if (basis === "chebyshev")
    return storedAs(
      frame,
      basis,
      storeCertified(K, termsOf(p), () => K.one, bound),
    );
  return atPrecision(bitsToConvert(K.bits, p.length), <B>(L: Enclosing<B>) => {
    const [ts, weight] = [printableNodes(p.length - 1), weightIn(L, frame)];
    const middle = p.map((c) => convert(K, L, K.midpoint(c)));
    const error = p.reduce((sum, c) => K.add(sum, K.radius(c)), K.magnitude(bound));
    const q = fromChebyshev(L, ts.map(L.constant), middle).map((c, k) => L.div(c, weight([k])));
    const f = storeCertified(L, termsOf(q), ([k]) => L.scale2(weight([k]), k), convert(K, L, error));
    return storedAs(
      frame,
      basis,
      f,
      ts.map((t) => fromUnit(side, t)),
    );
  });
};
