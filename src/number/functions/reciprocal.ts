/** The reciprocals of the circular and the hyperbolic functions. */
import type { Complex } from "../complex/value.js";
import { applySpecial } from "./apply.js";
import type { ComplexKernel } from "../complex/kernel.js";
import { type KernelFormula, even, odd, plus } from "./kernel.js";
import {
  ANALYTIC_ON_THE_LINE,
  NO_GROWTH,
  absolute,
  betweenEnds,
  everywhere,
  one,
  partnerSlope,
  slope,
  square,
} from "./parts.js";
import type { Formula, FunctionRecord, RangeRule } from "./record.js";

const [SIN, COS]: Formula[] = [(K, x) => K.sin(x), (K, x) => K.cos(x)];
const SINH: Formula = (K, x) => K.sinh(x);

const poles = (numerator: Formula, denominator: Formula): FunctionRecord["domain"] => {
  return { edges: null, singular: { kind: "poles", numerator, denominator } };
};

/** The values of 1/f. */
const reciprocal = (
  real: (x: number) => number,
  complex: (c: ComplexKernel, z: Complex) => Complex,
  exact: FunctionRecord["value"]["exact"] = null,
): FunctionRecord["value"] => ({
  real: (x) => 1 / real(x),
  complex: (c, z) => (z.im === 0 ? c.of(1 / real(z.re)) : c.div(c.of(1), complex(c, z))),
  exact,
  rational: null,
});

/** The range of 1/f, for an f that turns. A point is rounded only once. */
const oneOver =
  (f: Formula): RangeRule =>
  (K, P, a) => {
    const [lo, hi] = P.ends(a);
    return lo === hi ? P.value(lo) : K.div(K.one, f(K, a));
  };

const PERIODIC = { bound: null, limits: [null, null], saturation: null } as const;

const cotAt: KernelFormula = (k, x) => {
  const [sin, cos] = k.sinCos(x);
  return k.div(cos, sin);
};

export const cot: FunctionRecord = {
  value: reciprocal(Math.tan, (c, z) => c.turned(c.tanh, z)),
  kernel: { at: cotAt, passesRadius: true },
  domain: poles(COS, SIN),
  range: { shape: "decreasing", ...PERIODIC },
  derivative: slope((K, _x, y) => K.neg(K.add(one(K), square(K, y))), null),
  growth: NO_GROWTH,
  form: null,
  identities: null,
};

export const sec: FunctionRecord = {
  value: reciprocal(Math.cos, (c, z) => c.cosh(c.of(-z.im, z.re)), [0, 1]),
  kernel: { at: (k, x) => k.div(k.of(1), k.sinCos(x)[1]), passesRadius: true },
  domain: poles(one, COS),
  range: { shape: oneOver(COS), ...PERIODIC },
  derivative: partnerSlope("tan", (K, _x, y, z) => K.mul(y, z)),
  growth: NO_GROWTH,
  form: null,
  identities: null,
};

export const csc: FunctionRecord = {
  value: reciprocal(Math.sin, (c, z) => c.turned(c.sinh, z)),
  kernel: { at: (k, x) => k.div(k.of(1), k.sinCos(x)[0]), passesRadius: true },
  domain: poles(one, SIN),
  range: { shape: oneOver(SIN), ...PERIODIC },
  derivative: partnerSlope("cot", (K, _x, y, z) => K.neg(K.mul(y, z))),
  growth: NO_GROWTH,
  form: null,
  identities: null,
};

/** coth x = −(2 + u)/u for u = e⁻²ˣ − 1. */
const cothAt: KernelFormula = (k, x) => {
  const u = k.expm1(k.neg(k.scale2(x, 1)));
  return k.div(plus(k, 2, u), k.neg(u));
};

export const coth: FunctionRecord = {
  value: reciprocal(Math.tanh, (c, z) => c.tanh(z)),
  kernel: { at: odd(cothAt), passesRadius: "positive" },
  domain: poles((K, x) => K.cosh(x), SINH),
  range: { shape: "decreasing", bound: null, limits: [-1, 1], saturation: 2000 },
  derivative: slope(
    (K, _x, y) => K.sub(one(K), square(K, y)),
    (K, x) => K.neg(square(K, applySpecial(K, "csch", x))),
  ),
  growth: NO_GROWTH,
  form: null,
  identities: null,
};

/** sech x = 2u/(1 + u²) for u = e⁻ˣ. */
const sechAt: KernelFormula = (k, x) => {
  const u = k.exp(k.neg(x));
  return k.div(k.scale2(u, 1), plus(k, 1, k.mul(u, u)));
};

export const sech: FunctionRecord = {
  value: reciprocal(Math.cosh, (c, z) => c.cosh(z), [0, 1]),
  kernel: { at: even(sechAt), passesRadius: "positive" },
  domain: ANALYTIC_ON_THE_LINE,
  range: { shape: (K, P, a) => betweenEnds(K, P, absolute(K, P, a)), bound: one, limits: [0, 0], saturation: 2000 },
  derivative: partnerSlope("tanh", (K, _x, y, z) => K.neg(K.mul(y, z))),
  growth: NO_GROWTH,
  form: null,
  identities: everywhere((K, x) => K.div(one(K), K.cosh(x))),
};

/** csch x = 2e⁻ˣ/(1 − e⁻²ˣ) */
const cschAt: KernelFormula = (k, x) => k.div(k.scale2(k.exp(k.neg(x)), 1), k.neg(k.expm1(k.neg(k.scale2(x, 1)))));

export const csch: FunctionRecord = {
  value: reciprocal(Math.sinh, (c, z) => c.sinh(z)),
  kernel: { at: odd(cschAt), passesRadius: "positive" },
  domain: poles(one, SINH),
  range: { shape: "decreasing", bound: null, limits: [0, 0], saturation: 2000 },
  derivative: partnerSlope("coth", (K, _x, y, z) => K.neg(K.mul(y, z))),
  growth: NO_GROWTH,
  form: null,
  identities: null,
};
