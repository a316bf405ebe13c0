/** Polynomials in ℓ and 1/ℓ, as a domain. Series over it are logarithmic series, with ℓ held constant. */
import { CotensorError } from "../common/error.js";
import { powerBySquaring } from "../number/algebra.js";
import { type Domain, sumOfProducts } from "../number/domain.js";
import { taylorAt } from "../number/functions/facts.js";
import { algebraFrom } from "../number/functions/index.js";
import type { Numbers, Recorded } from "./numbers.js";

/** Σ coefficients[k]·ℓ^(low + k). The first and the last coefficient are not plainly 0. */
export interface LogPolynomial {
  readonly low: number;
  readonly coefficients: readonly Recorded[];
}

const ZERO: LogPolynomial = { low: 0, coefficients: [] };

export const logPolynomial = (N: Numbers, low: number, coefficients: readonly Recorded[]): LogPolynomial => {
  let [from, to] = [0, coefficients.length];
  while (to > 0 && N.isKnownZero(coefficients[to - 1])) to--;
  while (from < to && N.isKnownZero(coefficients[from])) from++;
  if (to === 0) return ZERO;
  return {
    low: low + from,
    coefficients: to - from < coefficients.length ? coefficients.slice(from, to) : coefficients,
  };
};

/** The same polynomial, in which every coefficient that `vanishes` is plainly 0. */
export const cleaned = (N: Numbers, a: LogPolynomial, vanishes: (c: Recorded) => boolean): LogPolynomial => {
  const coefficients = a.coefficients.map((c) => (vanishes(c) ? N.zero : c));
  return logPolynomial(N, a.low, coefficients);
};

const endOf = (a: LogPolynomial): number => a.low + a.coefficients.length;

export const ofLogarithm = (): CotensorError =>
  new CotensorError(
    "domain",
    "a coefficient of the expansion would be a function of log h that is no polynomial, such as 1/(1 + log h).",
  );

export const logPolynomials = (N: Numbers): Domain<LogPolynomial> => {
  const of = (c: Recorded): LogPolynomial => logPolynomial(N, 0, [c]);
  const constantOf = (a: LogPolynomial): Recorded => {
    if (a.low !== 0 || a.coefficients.length > 1) throw ofLogarithm();
    return a.coefficients[0] ?? N.zero;
  };
  const neg = (a: LogPolynomial): LogPolynomial => ({ low: a.low, coefficients: a.coefficients.map(N.neg) });
  const add = (a: LogPolynomial, b: LogPolynomial): LogPolynomial => {
    if (a === ZERO || b === ZERO) return a === ZERO ? b : a;
    const [low, sums]: [number, Recorded[]] = [Math.min(a.low, b.low), []];
    for (let k = low; k < Math.max(endOf(a), endOf(b)); k++) {
      const [x, y] = [a.coefficients[k - a.low], b.coefficients[k - b.low]];
      sums.push(x && y ? N.add(x, y) : (x ?? y ?? N.zero));
    }
    return logPolynomial(N, low, sums);
  };
  const dot = (as: readonly LogPolynomial[], bs: readonly LogPolynomial[]): LogPolynomial => {
    const low = as.reduce((least, a, i) => Math.min(least, a.low + bs[i].low), 0);
    const factors: [Recorded[], Recorded[]][] = [];
    as.forEach((a, i) => {
      const b = bs[i];
      for (let j = 0; j < a.coefficients.length; j++)
        for (let k = 0; k < b.coefficients.length; k++) {
          const pair = (factors[a.low + j + b.low + k - low] ??= [[], []]);
          pair[0].push(a.coefficients[j]);
          pair[1].push(b.coefficients[k]);
        }
    });
    const sums = Array.from(factors, (pair) => (pair ? sumOfProducts(N, ...pair) : N.zero));
    return logPolynomial(N, low, sums);
  };
  const P: Domain<LogPolynomial> = {
    ...algebraFrom<LogPolynomial>((operation, args) => of(operation(N, ...args.map(constantOf)))),
    name: `polynomials in log h over ${N.name}`,
    zero: ZERO,
    one: of(N.one),
    add,
    sub: (a, b) => add(a, neg(b)),
    neg,
    mul: (a, b) => dot([a], [b]),
    dot,
    div: (a, b) => {
      if (b.coefficients.length > 1) throw ofLogarithm();
      if (b.coefficients.length === 0) throw new CotensorError("domain", "division by zero.");
      const quotients = a.coefficients.map((c) => N.div(c, b.coefficients[0]));
      return logPolynomial(N, a.low - b.low, quotients);
    },
    powInteger: (a, n) => powerBySquaring(P, a, n),
    equals: (a, b) =>
      a.low === b.low && endOf(a) === endOf(b) && a.coefficients.every((c, k) => N.equals(c, b.coefficients[k])),
    isKnownZero: (a) => a.coefficients.length === 0,
    isFinite: (a) => a.coefficients.every(N.isFinite),
    show: (a) => a.coefficients.map(N.show).join(", ") || "0",
    liftTaylor: (rule, c) => {
      const taylor = taylorAt(N, rule, constantOf(c));
      return (k) => of(taylor(k));
    },
  };
  return P;
};

/** θ(hᵖ·c) = hᵖ·(p·c − ∂c/∂ℓ), where θ = h·d/dh. This is the polynomial on the right. */
export const theta = (N: Numbers, p: Recorded, { low, coefficients: c }: LogPolynomial): LogPolynomial => {
  const images = Array.from({ length: c.length + 1 }, (_, k) => {
    const own = k > 0 ? N.mul(p, c[k - 1]) : N.zero;
    return k < c.length && low + k !== 0 ? N.sub(own, N.mul(N.constant(low + k), c[k])) : own;
  });
  return logPolynomial(N, low - 1, images);
};

/** The c with `theta(p, c)` = d. For p = 0 it has no constant term. Its coefficients come from the highest down. */
export const inverseTheta = (N: Numbers, p: Recorded, d: LogPolynomial): LogPolynomial => {
  const { low, coefficients } = d;
  if (N.isZero(p)) {
    const integral = (c: Recorded, k: number): Recorded => {
      if (low + k !== -1) return N.div(c, N.constant(-(low + k + 1)));
      if (N.isZero(c)) return N.zero;
      throw ofLogarithm();
    };
    return logPolynomial(N, low + 1, coefficients.map(integral));
  }
  if (low < 0) throw ofLogarithm();
  const c: Recorded[] = new Array(endOf(d));
  for (let k = c.length - 1; k >= 0; k--)
    c[k] = N.div(N.add(coefficients[k - low] ?? N.zero, N.mul(N.constant(k + 1), c[k + 1] ?? N.zero)), p);
  return logPolynomial(N, 0, c);
};
