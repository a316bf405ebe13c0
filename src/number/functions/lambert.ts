/** The principal branch of Lambert's W, which solves W·e^W = x from −1/e on. */
import { BRANCH_POINT, lambertw as real } from "../real/lambert.js";
import { NO_GROWTH, one, reciprocalSlope } from "./parts.js";
import type { FunctionRecord } from "./record.js";

export const lambertw: FunctionRecord = {
  value: {
    real,
    complex: (c, z) => (z.im === 0 && z.re >= BRANCH_POINT ? c.of(real(z.re)) : c.lambertw(z)),
    exact: [0, 0],
    rational: null,
  },
  kernel: { at: (k, x) => k.special((s) => s.lambertw(x)), passesRadius: false },
  domain: {
    edges: { lo: BRANCH_POINT, hi: Infinity, open: false, exactLo: (K) => K.neg(K.exp(K.constant(-1))) },
    singular: null,
  },
  range: { shape: "increasing", bound: null, limits: [null, Infinity], saturation: null },
  derivative: reciprocalSlope((K, _x, y) => K.mul(K.exp(y), K.add(one(K), y))),
  growth: NO_GROWTH,
  form: null,
  identities: null,
};
