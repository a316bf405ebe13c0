/** The asymptotic series of Stirling and of Hankel, which the records of several functions are written with. */
import * as Q from "../fraction.js";
import { Fraction } from "../fraction.js";
import { factorial } from "../fraction/bigint.js";
import { toNumber } from "../fraction/binary64.js";
import type { AsymptoticAlgebra, Sequence } from "./record.js";

const over = (q: Fraction, n: number): Fraction => Q.div(q, Fraction.of(factorial(n)));

/**
 * Σ B₂ₖ₊₂·(s + 2k)!/((2k + 2)!·x^(s+2k+1)), which ends log Γ for s = 0, −ψ for s = 1, and (s − 1)!·ζ(s, x) beyond. For x > 0
 * it errs by at most the next term (DLMF 5.11(ii)). The bⱼ = B₂ⱼ/(2j)! solve Σ bⱼ/(2n − 2j + 1)! = 1/(2·(2n)!) over j ≤ n.
 */
export const stirling = <A>(K: AsymptoticAlgebra<A>, s: number, x: A): A => {
  const coefficient: Sequence = (k, before) => {
    const first = over(Fraction.of(BigInt(2 * k + 1), 2n), 2 * k + 3);
    const b = before.reduce((sum, c, j) => Q.sub(sum, over(over(c, s + 2 * j), 2 * (k - j) + 1)), first);
    return Q.mul(b, Fraction.of(factorial(s + 2 * k)));
  };
  return K.div(K.series(coefficient, K.powInteger(x, -2), 0), K.powInteger(x, s + 1));
};

/** Hankel's coefficient aₖ(ν) over the one before it, times a sign. */
const hankelRatio = (nu: Fraction, k: number, sign: number): Fraction => {
  const gap = Q.sub(Q.mul(nu, nu), Fraction.of(BigInt((2 * k - 1) ** 2), 4n));
  return Q.div(gap, Fraction.of(BigInt(2 * k * sign)));
};

/** e^(sign·z)·Σ (−sign)ᵏ·aₖ(ν)/zᵏ. The one that falls errs by at most the next term from |ν| terms on (DLMF 10.40(ii)). */
export const hankelExponential = <A>(K: AsymptoticAlgebra<A>, nu: Fraction, z: A, sign: number): A => {
  const coefficient: Sequence = (k, before) => (k === 0 ? Q.ONE : Q.mul(before[k - 1], hankelRatio(nu, k, -sign)));
  const from = sign < 0 ? Math.ceil(Math.abs(toNumber(nu))) + 1 : Infinity;
  return K.mul(K.exp(sign < 0 ? K.neg(z) : z), K.series(coefficient, K.powInteger(z, -1), from));
};

/**
 * P·cos ω − Q·sin ω with ω = z + turn·π, where P and Q are the sums of the ±aₖ(ν)/zᵏ over even and over odd k. Each errs by
 * at most the next term from |ν|/2 + 1 terms on (DLMF 10.17(iii)).
 */
export const hankelWave = <A>(K: AsymptoticAlgebra<A>, nu: Fraction, z: A, turn: Fraction): A => {
  const sum = (odd: number): A => {
    const coefficient: Sequence = (k, before) =>
      k > 0
        ? Q.mul(before[k - 1], Q.mul(hankelRatio(nu, 2 * k + odd - 1, 1), hankelRatio(nu, 2 * k + odd, -1)))
        : odd
          ? hankelRatio(nu, 1, 1)
          : Q.ONE;
    return K.series(coefficient, K.powInteger(z, -2), Math.ceil(Math.abs(toNumber(nu)) / 2) + 1);
  };
  const angle = K.add(z, K.mul(K.constant(turn), K.pi()));
  return K.sub(K.mul(sum(0), K.cos(angle)), K.div(K.mul(sum(1), K.sin(angle)), z));
};
