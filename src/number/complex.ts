/** Complex numbers as a domain. Like `Real`, it rounds to nearest and certifies nothing. */
import { CotensorError } from "../common/error.js";
import { powerBySquaring } from "./algebra.js";
import { ELEMENTARY } from "./complex/elementary.js";
import { COMPLEX_KERNEL } from "./complex/kernel.js";
import * as C from "./complex/value.js";
import type { Constant } from "./constant.js";
import type { SpecialFunctions } from "./algebra.js";
import { specialMembers } from "./functions/members.js";
import { defineDomain } from "./define.js";
import { type Domain, overflow } from "./domain.js";
import { checkPoles } from "./functions/facts.js";
import { type FunctionName, functionsOf } from "./functions/index.js";
import { Real } from "./real.js";

export type Complex = C.Complex;

export interface ComplexDomain extends Domain<Complex>, SpecialFunctions<Complex> {
  readonly of: (re: Constant, im?: Constant) => Complex;
  readonly i: Complex;
}

const { log, exp, sqrt, polar } = ELEMENTARY;
const I = C.of(0, 1);

/** A value may overflow, but is never NaN. */
const checked = (name: FunctionName | string, y: Complex): Complex => {
  if (Number.isNaN(y.re) || Number.isNaN(y.im)) throw overflow(Complex, `the argument or the value of ${name}`);
  return y;
};

/** Every pole lies on the real line. */
const valueOf = (name: FunctionName, z: Complex, y: Complex): Complex => {
  if (!C.isFinite(y) && z.im === 0 && Number.isFinite(z.re)) checkPoles(Real, name, z.re);
  return checked(name, y);
};

const pow = (a: Complex, b: Complex): Complex => {
  if (b.im === 0 && a.im === 0 && (a.re > 0 || Number.isInteger(b.re))) return C.of(Real.pow(a.re, b.re));
  if (b.im === 0 && Number.isSafeInteger(b.re)) return powerBySquaring(Complex, a, b.re);
  if (C.isZero(a)) {
    if (b.re > 0) return a;
    throw new CotensorError(
      "domain",
      `0 has no power ${Complex.show(b)}: the real part of the exponent must be positive.`,
    );
  }
  if (b.im === 0 && Number.isSafeInteger(2 * b.re) && Math.abs(b.re) < 32) return pow(sqrt(a), C.of(2 * b.re));
  return b.im === 0 ? polar(C.modulus(a) ** b.re, b.re * Math.atan2(a.im, a.re)) : exp(C.mul(b, log(a)));
};

/** −i·log((x + iy)/√(x² + y²)), which continues the angle of real points. */
const atan2 = (y: Complex, x: Complex): Complex => {
  if (x.im === 0 && y.im === 0) return C.of(Real.atan2(y.re, x.re));
  const size = C.of(Math.max(C.modulus(x), C.modulus(y)));
  const [u, v] = [C.div(x, size), C.div(y, size)];
  const r = sqrt(C.add(C.mul(u, u), C.mul(v, v)));
  if (C.isZero(r)) throw new CotensorError("domain", "atan2: x² + y² is 0, so there is no angle.");
  const w = log(C.div(C.add(u, C.mul(I, v)), r));
  return C.of(w.im, -w.re);
};

const members = defineDomain<Complex>({
  ...functionsOf<Complex>((f, name) => (z) => valueOf(name, z, f.value.complex(COMPLEX_KERNEL, z))),
  name: "Complex",
  numbers: "complex",
  bits: 53,
  fromInteger: (n) => C.of(Number(n)),
  constant: (c) => C.of(Real.constant(c)),
  pi: () => C.of(Math.PI),
  add: C.add,
  sub: C.sub,
  mul: C.mul,
  div: C.div,
  neg: C.neg,
  conj: (a) => C.of(a.re, -a.im),
  dot: C.dot,
  powInteger: (a, n) => checked("a power", pow(a, C.of(n))),
  pow: (a, b) => checked("a power", pow(a, b)),
  atan2: (y, x) => checked("atan2", atan2(y, x)),
  equals: (a, b) => a.re === b.re && a.im === b.im,
  isKnownZero: C.isZero,
  isFinite: C.isFinite,
  size: C.modulus,
  show: (a) => C.showComplex(String(a.re), String(a.im)),
});

const onReals =
  (f: (a: number, b: number) => number) =>
  (a: Complex, b: Complex): Complex => {
    if (a.im === 0 && b.im === 0) return C.of(f(a.re, b.re));
    throw new CotensorError("domain", "min and max take only real numbers.");
  };

/** Pairs of binary64 numbers. Functions take their principal branches. */
export const Complex: ComplexDomain = Object.freeze({
  ...members,
  ...specialMembers(members, onReals(Math.min), onReals(Math.max)),
  of: (re: Constant, im: Constant = 0) => C.of(Real.constant(re), Real.constant(im)),
  i: I,
});
