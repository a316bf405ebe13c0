/** The roots and the absolute value. */
import * as Q from "../fraction.js";
import { exactRoot } from "../fraction/root.js";
import { odd } from "./kernel.js";
import { absolute, reciprocalSlope, square } from "./parts.js";
import type { FunctionRecord } from "./record.js";

export const sqrt: FunctionRecord = {
  value: { real: Math.sqrt, complex: (c, z) => c.sqrt(z), exact: [1, 1], rational: (x) => exactRoot(x, 2n) },
  kernel: { at: (k, x) => k.sqrt(x), passesRadius: true },
  domain: { edges: { lo: 0, hi: Infinity, open: false, exactLo: null }, singular: null },
  range: { shape: "increasing", bound: null, limits: [null, Infinity], saturation: null },
  derivative: reciprocalSlope((K, _x, y) => K.add(y, y)),
  growth: { majorant: null, likeIdentity: false, likeExp: null },
  form: { kind: "root", degree: 2 },
  identities: null,
};

export const cbrt: FunctionRecord = {
  value: { real: Math.cbrt, complex: (c, z) => c.cbrt(z), exact: [1, 1], rational: (x) => exactRoot(x, 3n) },
  kernel: { at: odd((k, x) => k.cbrt(x)), passesRadius: true },
  domain: { edges: null, singular: { kind: "point", at: 0 } },
  range: { shape: "increasing", bound: null, limits: [-Infinity, Infinity], saturation: null },
  derivative: reciprocalSlope((K, _x, y) => K.mul(K.constant(3), square(K, y))),
  growth: { majorant: null, likeIdentity: false, likeExp: null },
  form: { kind: "root", degree: 3 },
  identities: null,
};

export const abs: FunctionRecord = {
  value: {
    real: Math.abs,
    complex: (c, z) => c.of(c.modulus(z)),
    exact: [0, 0],
    rational: (x) => (Q.sign(x) < 0 ? Q.neg(x) : x),
  },
  kernel: { at: (k, x) => (k.isNegative(x) ? k.neg(x) : x), passesRadius: false },
  domain: { edges: null, singular: { kind: "point", at: 0 } },
  range: { shape: absolute, bound: null, limits: [Infinity, Infinity], saturation: null },
  derivative: { kind: "kink", left: -1, right: 1 },
  growth: { majorant: null, likeIdentity: false, likeExp: null },
  form: null,
  identities: null,
};
