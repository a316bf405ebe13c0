/** The scale of singular expansions: hᵖ·ℓᵏ as h falls to 0, where ℓ = −log h. All its members are positive near 0. */
import * as Q from "../number/fraction.js";
import type { Fraction } from "../number/fraction.js";
import type { Numbers, Recorded } from "./numbers.js";

export interface Scale {
  readonly power: Fraction;
  readonly log: Fraction;
}

/** A multiple of a member of the scale. A list of these has the largest scale first, and none twice. */
export interface Summand<A = Recorded> extends Scale {
  readonly value: A;
}

export const UNIT: Scale = { power: Q.ZERO, log: Q.ZERO };
export const LOGARITHM: Scale = { power: Q.ZERO, log: Q.ONE };

export const powerOfH = (power: Fraction): Scale => ({ power, log: Q.ZERO });

/** Negative if a/b tends to infinity, and positive if it tends to 0. */
export const compareScales = (a: Scale, b: Scale): number => Q.compare(a.power, b.power) || Q.compare(b.log, a.log);

/** 1 for a scale that tends to infinity, −1 for one that tends to 0, and 0 for 1. */
export const growthOf = ({ power, log }: Scale): number => -Q.sign(power) || Q.sign(log);

export const times = (a: Scale, b: Scale): Scale => ({ power: Q.add(a.power, b.power), log: Q.add(a.log, b.log) });

export const ratio = (a: Scale, b: Scale): Scale => ({ power: Q.sub(a.power, b.power), log: Q.sub(a.log, b.log) });

export const raised = (a: Scale, n: Fraction): Scale => ({ power: Q.mul(a.power, n), log: Q.mul(a.log, n) });

export const summand = <A>(value: A, { power, log }: Scale = UNIT): Summand<A> => ({ power, log, value });

export const opposite = (N: Numbers, a: readonly Summand[]): Summand[] => a.map((t) => summand(N.neg(t.value), t));

/** The sum of two lists. A sum of two coefficients is left out if it `vanishes`. */
export const merged = (
  N: Numbers,
  a: readonly Summand[],
  b: readonly Summand[],
  vanishes: (c: Recorded) => boolean = N.isKnownZero,
): Summand[] => {
  const sum: Summand[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const order = i === a.length ? 1 : j === b.length ? -1 : compareScales(a[i], b[j]);
    const next = order < 0 ? a[i++] : order > 0 ? b[j++] : summand(N.add(a[i++].value, b[j].value), b[j++]);
    if (order !== 0 || !vanishes(next.value)) sum.push(next);
  }
  return sum;
};
