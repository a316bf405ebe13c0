/**
 * From a remainder to a theorem about printed text.
 *
 * A remainder is measured from the exact Taylor polynomial p round the exact centre c. Where c is not rational, a decimal
 * c̃ is printed for it, and p is expanded again at c̃ − c. Then the coefficients are printed, and what that moves is added.
 */
import type { Box } from "../box/span.js";
import type { Tick } from "../common/budget.js";
import { warningsKey } from "../common/warnings.js";
import { CotensorError } from "../common/error.js";
import { evaluateConstant } from "../graph/evaluate.js";
import { exactValue } from "../graph/expression.js";
import { printBound, printExact, printNear } from "../number/fraction/decimal.js";
import { nativeOf, overflow } from "../number/domain.js";
import type { Enclosing } from "../number/enclosing.js";
import { enclosureOf } from "../number/enclosure.js";
import type { Variables } from "../series/variables.js";
import type { Polynomial } from "../series/polynomial.js";
import { storeCertified } from "../stored/certified.js";
import type { Stored, StoredFunction } from "../stored/format.js";
import { Certificate } from "./certificate.js";
import { headOf } from "./replay/node.js";
import { type Region, type Remainder, regionOf, tabulatedProduct } from "./region.js";
import type { Claim } from "./claim.js";

/** The box as seen from the centre. */
export const regionFor = <A, B>(K: Enclosing<B>, { center }: Claim<A>, box: Box): Region<B> => {
  const offsets = box.map(([lo, hi], k) => K.sub(K.fromBounds(lo, hi), evaluateConstant(K, center[k])));
  if (!offsets.every(K.isFinite)) throw overflow(K, "the box");
  return regionOf(K, offsets);
};

/**
 * The bound is proved for the replayed expression, and the coefficients that are printed are the series' own. Both are
 * that expression's, one in fractions and the other enclosed. Should the two ways ever part, nothing is certified.
 */
const checkAgreement = <A, B>(
  K: Enclosing<B>,
  own: Polynomial<A, Variables>,
  proved: Polynomial<B, Variables>,
): void => {
  for (const { index } of [...own.terms(), ...proved.terms()]) {
    const printed = own.domain.show(own.coefficient(index));
    if (K.intersect(K.constant(printed), proved.coefficient(index)) === undefined)
      throw new CotensorError(
        "uncertified",
        `the coefficient [${index.join(", ")}] of the series is ${printed}, but its definition gives ${K.show(proved.coefficient(index))}.`,
      );
  }
};

export interface Statement<B> {
  /** For each function, what the widths of its coefficients add to its bound. */
  readonly rounding: readonly B[];
  readonly certificate: (remainders: readonly Remainder<B>[]) => Certificate;
}

export const statementAt = <A, B>(
  K: Enclosing<B>,
  claim: Claim<A>,
  box: Box,
  order: number,
  tick: Tick,
): Statement<B> => {
  const { names, series } = claim;
  const { domain, names: variables } = series[0].space;
  const center = claim.center.map((c) => evaluateConstant(K, c));
  const exact = claim.center.map(exactValue);
  const printed = exact.map((c, k) => (c === undefined ? printNear(K, center[k], K.zero).text : printExact(c)));
  const shift = exact.map((c, k) => (c === undefined ? K.sub(K.constant(printed[k]), center[k]) : K.zero));
  const radii = box.map(([lo, hi], k) => K.magnitude(K.sub(K.fromBounds(lo, hi), K.constant(printed[k]))));
  const weight = tabulatedProduct(K, (k) => radii[k]);
  const heads = claim.replayIn(K).replayed.roots.map((root) => headOf(root, order, tick));
  const isMoved = exact.includes(undefined);
  const terms = heads.map((p) => (isMoved ? p.recenter(shift) : p).terms());
  // A series over the rationals keeps its exact coefficients.
  const isExact = nativeOf(domain)?.arithmetic === "exact" && !isMoved;
  const rounding = terms.map((list) => {
    if (isExact) return K.zero;
    const weights = list.map(({ index }) => weight(index));
    const widths = list.map(({ value }) => K.radius(value));
    return K.dot(widths, weights);
  });
  if (!rounding.every(K.isFinite)) throw overflow(K);

  const store = ({ bound }: Remainder<B>, k: number): StoredFunction => {
    if (!K.isFinite(bound)) throw overflow(K, "the bound");
    if (!isExact) return storeCertified(K, terms[k], weight, bound);
    const own = series[k].truncate(order, { onProgress: () => tick() });
    checkAgreement(K, own, heads[k]);
    return {
      terms: own.terms().map(({ index, value }) => ({ index, value: domain.show(value) })),
      bound: printBound(K, bound),
    };
  };
  const certificate = (remainders: readonly Remainder<B>[]): Certificate => {
    const stored: Stored = {
      format: 1,
      variables,
      basis: "taylor",
      center: printed,
      order,
      box: box.map(([lo, hi]) => [printExact(lo), printExact(hi)] as const),
      functions: Object.fromEntries(names.map((name, k) => [name, store(remainders[k], k)])),
      ...warningsKey(claim.warnings),
    };
    return new Certificate(
      stored,
      (k, point) => {
        const x = point.map((c, i) => K.sub(K.constant(c), center[i]));
        return enclosureOf(K, K.add(heads[k].evaluate(x), remainders[k].at(x)));
      },
      series,
    );
  };
  return { rounding, certificate };
};
