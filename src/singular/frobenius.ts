/**
 * Frobenius's method. With θ = h·d/dh, a linear ODE of order n is Σ bⱼ·Fⱼ(θ)·y = 0, where bₙ = 1 and Fⱼ is monic of degree j.
 * The point is regular singular, or ordinary, if every bⱼ is bounded.
 *
 * Put y = Σ h^(r + ms)·cₘ(ℓ). The power m gives Q(θ)·cₘ = −Σⱼ Σ_{i ≥ 1} bⱼ,ᵢ·Fⱼ(θ)·cₘ₋ᵢ, for the indicial polynomial
 * Q = Σ bⱼ(0)·Fⱼ. Q is the product of the θ − ρ over its roots, and each factor is undone by `inverseTheta`. Where
 * r + ms is a root, that brings in a logarithm, and gives the leading terms of the other solutions the coefficient 0.
 */
import { CotensorError } from "../common/error.js";
import * as Q from "../number/fraction.js";
import { Fraction } from "../number/fraction.js";
import type { GermFunctions } from "./functions.js";
import { type Germ, germOf } from "./germ.js";
import { indicialRoots } from "./indicial.js";
import { type LogPolynomial, inverseTheta, logPolynomial, theta } from "./log-polynomials.js";
import type { Recorded } from "./numbers.js";
import type { Place } from "./place.js";
import { type Puiseux, type PuiseuxSeries, commonStep, lastOf } from "./puiseux.js";
import { LOGARITHM, powerOfH, summand } from "./scale.js";

export interface FrobeniusSolution {
  /** The leading term is h^exponent·log(h)^log. */
  readonly exponent: Recorded;
  readonly log: number;
  readonly germ: Germ<Puiseux>;
}

/** The bⱼ for j < n. d/dx is side·θ/h at a point and −side·hθ at infinity, and θ·hᵉ = hᵉ·(θ + e). */
const normalised = (
  R: PuiseuxSeries,
  G: GermFunctions<Puiseux>,
  place: Place,
  a: readonly Germ<Puiseux>[],
): Puiseux[] => {
  const [n, e, sign] = [a.length - 1, place.point ? -1 : 1, place.point ? place.side : -place.side];
  return a.slice(0, n).map((coefficient, j) => {
    const scale = R.from([summand(R.numbers.constant(sign ** (n - j)), powerOfH(Fraction.of(BigInt(e * (j - n)))))]);
    const { large, bounded } = R.split(R.mul(G.over(G.algebra.div(coefficient, a[n]), []), scale));
    if (large.length === 0 && bounded.body.value().low >= 0) return bounded;
    throw new CotensorError(
      "domain",
      `this is an irregular singular point: the coefficient of derivative ${j}, over that of derivative ${n}, is too large there. ` +
        "The solutions have no basis of series in powers and logarithms.",
    );
  });
};

/** A basis of the solutions of Σ aⱼ·y⁽ʲ⁾ = 0, with the smallest near the point first. */
export const frobeniusBasis = (
  R: PuiseuxSeries,
  G: GermFunctions<Puiseux>,
  place: Place,
  a: readonly Germ<Puiseux>[],
): FrobeniusSolution[] => {
  const [N, P, e] = [R.numbers, R.space.domain, place.point ? -1 : 1];
  const b = normalised(R, G, place, a);
  const step = b.flatMap((f) => (lastOf(f) < 0 ? [] : [f.shift, f.step])).reduce(commonStep, Q.ZERO);
  const bodies = b.map((f) => (lastOf(f) < 0 ? f.body : R.aligned(f, Q.ZERO, step)));
  // Fⱼ₊₁ = Fⱼ·(θ + ej), so Horner's rule gives Q. Its constant coefficient comes first.
  const indicial = b.reduceRight(
    (q, f, j) => [...q, N.zero].map((c, k) => N.add(N.mul(N.constant(e * j), c), k === 0 ? R.limit(f) : q[k - 1])),
    [N.one],
  );
  const roots = indicialRoots(N, indicial);

  const solution = (r: Recorded, log: number): FrobeniusSolution => {
    const first = logPolynomial(N, log, [N.constant((-1) ** log)]);
    /** Entry j lists the Fⱼ(θ)·cₘ. */
    const images: LogPolynomial[][] = b.map(() => []);
    const extend = (m: number): void => {
      const p = N.add(r, N.constant(Q.mul(step, Fraction.of(BigInt(m)))));
      const [weights, values]: LogPolynomial[][] = [[], []];
      bodies.forEach((body, j) => {
        for (let i = 1; i <= Math.min(m, body.term.support.degree); i++) {
          weights.push(body.coefficient([i]));
          values.push(images[j][m - i]);
        }
      });
      let c =
        m === 0 ? first : roots.reduce((d, root) => inverseTheta(N, N.sub(p, root), d), P.neg(P.dot(weights, values)));
      const own = images.map((_, j) => (j === 0 ? c : (c = theta(N, N.add(p, N.constant(e * (j - 1))), c))));
      own.forEach((image, j) => images[j].push(image));
    };
    const at = (m: number): LogPolynomial => {
      while (images[0].length <= m) extend(images[0].length);
      return images[0][m];
    };
    const shift = N.rationalOf(r);
    const series = { shift: shift ?? Q.ZERO, step, body: R.tabulate(at, Q.sign(step) === 0 ? 0 : Infinity) };
    return { exponent: r, log, germ: germOf(series, shift ? [] : [summand(N.neg(r), LOGARITHM)]) };
  };
  const earlier = (k: number): number => roots.slice(0, k).filter((root) => N.isZero(N.sub(root, roots[k]))).length;
  return roots
    .map((r, k) => solution(r, earlier(k)))
    .sort((y, z) => N.sign(N.sub(z.exponent, y.exponent)) || y.log - z.log);
};
