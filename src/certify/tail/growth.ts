/** How fast the data of a linear equation grow, read from their formulas. */
import { degreeOf, moved, origin } from "../../cotensor/monomial.js";
import { type Enclosing, larger } from "../../number/enclosing.js";
import { type FunctionName, recordOf } from "../../number/functions/index.js";
import type { Series } from "../../series/series.js";
import type { Variables } from "../../series/variables.js";
import { largest, total } from "../region.js";
import { type Replay, type Replayed, isApplication } from "../replay/node.js";
import { type Degrees, degreesOf } from "./exponential.js";

/** With z = Σ xₖ, the series is at most size·(1 + z)^degree·exp(Σ ratesₖ·xₖ + square·z²), coefficient by coefficient. */
export interface Growth<A> {
  readonly size: A;
  readonly degree: number;
  readonly rates: readonly A[];
  readonly square: A;
}

const HIGHEST_DEGREE = 1000;

/** The sizes of the first derivatives at the centre. */
const slopesOf = <A>(K: Enclosing<A>, series: Series<A, Variables>): A[] => {
  const zero = origin(series.space.names.length);
  return zero.map((_, k) => K.abs(series.coefficient(moved(zero, k, 1))));
};

/**
 * A function of a polynomial v + h, by its majorant in h. A linear h is majorised by ρz, for its largest slope ρ. If the
 * majorant is a plain exponential, h may be quadratic: in z², a square has the coefficient 1 and a mixed term 2.
 */
const ofPolynomial = <A>(
  K: Enclosing<A>,
  name: FunctionName,
  series: Series<A, Variables>,
  degree: number,
): Growth<A> | undefined => {
  const f = degree <= 2 ? recordOf(name).growth.majorant?.(K, series.value()) : undefined;
  if (f === undefined) return undefined;
  const slopes = slopesOf(K, series);
  const rates = slopes.map((slope) => K.mul(f.rate, slope));
  if (!K.isKnownZero(f.linear) || !K.isKnownZero(f.square)) {
    if (degree > 1) return undefined;
    const rho = largest(K, slopes);
    const size = larger(K, f.size, K.mul(f.linear, rho));
    return { size, degree: 1, rates, square: K.mul(f.square, K.mul(rho, rho)) };
  }
  const terms = series.truncate(degree).terms();
  const second = terms.filter(({ index }) => degreeOf(index) === 2);
  const shares = second.map(({ index, value }) => (index.includes(2) ? value : K.scale2(value, -1)));
  return { size: f.size, degree: 0, rates, square: K.mul(f.rate, largest(K, shares)) };
};

/** The growth of a node that is not recursive, from those of its operands. */
const growthOf = <A>(
  { K, dimension }: Replay<A>,
  node: Replayed<A>,
  [a, b]: readonly Growth<A>[],
  degreeOfOperand: number,
): Growth<A> | undefined => {
  const one = { size: K.one, degree: 0, rates: origin(dimension).map(() => K.zero), square: K.zero };
  const exponents = (f: (p: A, q: A) => A): Pick<Growth<A>, "rates" | "square"> => ({
    rates: a.rates.map((rate, k) => f(rate, b.rates[k])),
    square: f(a.square, b.square),
  });
  switch (node.op) {
    case "value":
      return { ...one, size: K.abs(node.series.value()) };
    case "variable":
      return { ...one, degree: 1 };
    case "neg":
      return a;
    case "add":
    case "sub":
      return {
        size: K.add(a.size, b.size),
        degree: Math.max(a.degree, b.degree),
        ...exponents((p, q) => larger(K, p, q)),
      };
    case "mul":
      return { size: K.mul(a.size, b.size), degree: a.degree + b.degree, ...exponents(K.add) };
    case "diff":
    case "set":
    case "divide": {
      const factor = K.add(K.add(K.constant(a.degree), a.rates[node.axis]), K.scale2(a.square, 1));
      return { ...a, size: K.mul(a.size, factor), degree: a.degree + (K.isKnownZero(a.square) ? 0 : 1) };
    }
    case "integrate":
      return { ...a, degree: a.degree + 1 };
    case "apply":
    case "reciprocal": {
      const [g] = node.operands;
      // What is left of the divisor x in sin(x)/x is such a constant.
      if (g.series.term.support.degree <= 0) return { ...one, size: K.abs(node.series.value()) };
      return node.op === "apply" ? ofPolynomial(K, node.name, g.series, degreeOfOperand) : undefined;
    }
    default:
      return undefined;
  }
};

/**
 * The growth of a node that is c·exp(h) or a polynomial, from its own first coefficients. In the first case c is its value
 * and h = log(node/c). In the second, each monomial of degree d or less has a coefficient of at least 1 in (1 + z)ᵈ.
 */
const byDegrees = <A>(
  K: Enclosing<A>,
  { series }: Replayed<A>,
  { polynomial, exponential }: Degrees,
): Growth<A> | undefined => {
  if (polynomial <= 2) {
    const size = total(
      K,
      series
        .truncate(polynomial)
        .terms()
        .map(({ value }) => K.abs(value)),
    );
    return { size, degree: polynomial, rates: series.space.names.map(() => K.zero), square: K.zero };
  }
  const [c, S] = [series.value(), series.space];
  if (exponential > 2 || K.containsZero(c)) return undefined;
  const growth = ofPolynomial(K, "exp", S.algebra.log(series.div(S.constant(c))), exponential);
  return growth && { ...growth, size: K.abs(c) };
};

/**
 * The growth of every node that is not recursive, if it is known and the recursion is linear. With `asWritten`, an
 * exponential counts only where it is written as one.
 */
export const growthOfData = <A>(
  replayed: Replay<A>,
  asWritten: boolean = false,
): Map<Replayed<A>, Growth<A>> | undefined => {
  const data = new Map<Replayed<A>, Growth<A>>();
  const degrees = new Map<Replayed<A>, Degrees>();
  for (const node of replayed.nodes) {
    if (node.isRecursive) {
      if (isApplication(node) || (node.op === "mul" && node.operands.every((a) => a.isRecursive))) return undefined;
      continue;
    }
    const parts = node.operands.map((a) => data.get(a) as Growth<A>);
    const inner = node.operands.map((a) => degrees.get(a) as Degrees);
    const own = degreesOf(node, inner);
    const growth =
      growthOf(replayed, node, parts, inner[0]?.polynomial) ??
      (asWritten ? undefined : byDegrees(replayed.K, node, own));
    if (growth === undefined || growth.degree > HIGHEST_DEGREE) return undefined;
    data.set(node, growth);
    degrees.set(node, own);
  }
  return data;
};
