import { Ball, type Certificate, Interval, Rational, certify, expand, orThrow, solve } from "cotensor";
import { expect } from "vitest";
import { atMost } from "../support/mpfr.js";

const B = Ball(400);
export type Truth = (point: Rational[]) => readonly [Rational, Rational];

/** A closed form, evaluated in balls of 400 bits with no series past its constant term. */
export const closedForm =
  (text: string, variables: readonly string[]): Truth =>
  (point) => {
    const at = Object.fromEntries(variables.map((name, k) => [name, point[k]]));
    return B.bounds(orThrow(expand(B, text, { variables, at })).functions.f.value());
  };

export const generic =
  (f: (K: any, ...x: any[]) => any): Truth =>
  (point) =>
    B.bounds(f(B, ...point.map(B.constant)));

/** The corners of the box, and binary fractions of the way across it. */
export const pointsOf = ({ box }: Certificate): Rational[][] => {
  const shares =
    box.length === 1 ? [0, 1, 3 / 32, 0.25, 0.5, 43 / 64, 15 / 16] : box.length === 2 ? [0, 1, 13 / 32] : [0, 1];
  const along = ([lo, hi]: readonly Rational[]) =>
    shares.map((s) => Rational.add(lo, Rational.mul(Rational.constant(s), Rational.sub(hi, lo))));
  return box.reduce<Rational[][]>((points, side) => points.flatMap((p) => along(side).map((x) => [...p, x])), [[]]);
};

const SLACK = Rational.constant("1e-110");

/** Checks the bound and the enclosures in exact arithmetic. Returns the bound over the largest error seen. */
export const expectContains = (
  certificate: Certificate,
  truth: Truth,
  name?: string,
  points = pointsOf(certificate),
) => {
  const p = certificate.polynomial(name);
  const bound = Object.values(certificate.bounds)[name ? Object.keys(certificate.bounds).indexOf(name) : 0];
  let seen = 0;
  for (const point of points) {
    const [lo, hi] = truth(point);
    // The oracle's own interval is far narrower than any bound here, and the true value is somewhere in it.
    expect(atMost(Rational.sub(hi, lo), SLACK)).toBe(true);
    const value = p.evaluate(point.map((x, k) => Rational.sub(x, certificate.center[k])));
    const enclosure = certificate.enclose(point, name);
    const where = `at ${point}`;
    expect(atMost(Rational.sub(lo, value), bound) && atMost(Rational.sub(value, hi), bound), where).toBe(true);
    expect(atMost(enclosure.lo, hi) && atMost(lo, enclosure.hi), where).toBe(true);
    seen = Math.max(seen, size(Rational.sub(lo, value)));
  }
  return size(bound) / seen;
};

export const size = (q: Rational): number => Rational.size!(q);

export const solved = (equations: string, options: any, variables?: string[]) =>
  certify(orThrow(solve(Interval, equations, { variables })), options);

export const expanded = (formula: string, options: any, at?: string) =>
  certify(orThrow(expand(Interval, formula, { at })), options);
