/** The functions at points, for balls of p bits. */
import type { FunctionName } from "../algebra.js";
import { shift } from "../bigint.js";
import { ELEMENTARY } from "../elementary.js";
import { AT_POINT, angleAt, powerAt } from "../kernel.js";
import type { Points } from "../ranges.js";
import { pi } from "./constants.js";
import { UNIT, kernelAt } from "./kernel.js";
import { equals, hull, intersect, lower, upper } from "./order.js";
import {
  type Ball,
  WHOLE,
  approximate,
  isPoint,
  isWhole,
  neg,
  ofNumber,
  rounded,
  scale2,
  shortPoint,
  top,
} from "./value.js";

/** Bits that the kernel works with beyond those it returns. */
const GUARD = 24;

/** Functions whose kernel passes a radius on without overestimating it. */
const DIRECT: ReadonlySet<FunctionName> = new Set([
  "sqrt",
  "cbrt",
  "exp",
  "log",
  "log2",
  "log10",
  "sin",
  "cos",
  "atan",
]);

/** The value of the point x where it is a whole number. */
const exactValue = (name: FunctionName, x: Ball): Ball | undefined => {
  const [at, value] = ELEMENTARY[name].exact;
  if (equals(x, ofNumber(at))) return ofNumber(value);
  if (name !== "log2" && name !== "log10") return undefined;
  const { mantissa, exponent: n, length } = shortPoint(x.mantissa, x.exponent);
  if (name === "log2") return mantissa === 1n ? ofNumber(n) : undefined;
  return n > 0 && n < length && mantissa === 5n ** BigInt(n) ? ofNumber(n) : undefined;
};

export const pointsAt = (p: number): Points<Ball> => {
  // An exponential turns the leading bits of its argument, up to 50, into an exponent.
  const [k, longer] = [kernelAt(p + GUARD), kernelAt(p + GUARD + 56)];
  const within = (a: Ball): Ball => hull(neg(a), a, p);
  const overWholeLine = (name: FunctionName): Ball =>
    name === "atan" ? within(scale2(pi(p), -1)) : name === "tanh" || name === "erf" ? UNIT : WHOLE;
  return {
    ends: (a) => (isWhole(a) || isPoint(a) ? [a, a] : [lower(a), upper(a)]),
    value: (name, x) => (isWhole(x) ? overWholeLine(name) : (exactValue(name, x) ?? rounded(AT_POINT[name](k, x), p))),
    sinCos: (x) => {
      const [s, c] = k.sinCos(x);
      return [rounded(s, p), rounded(c, p)];
    },
    angle: (y, x) => (isWhole(y) || isWhole(x) ? within(pi(p)) : rounded(angleAt(k, y, x), p)),
    power: (a, b) => {
      if (isWhole(a) || isWhole(b)) return WHOLE;
      const near = approximate(b);
      return rounded(powerAt(longer, a, b, Number.isFinite(near) && equals(b, ofNumber(near)) ? near : undefined), p);
    },
    whole: (a) => {
      if (!isPoint(a)) return undefined;
      const { mantissa, exponent } = shortPoint(a.mantissa, a.exponent);
      if (exponent < 0) return undefined;
      return {
        value: top(a) > 60 ? Infinity : Number(shift(mantissa, exponent)),
        odd: exponent === 0 && mantissa !== 0n,
      };
    },
    shortcut: (name, a) => {
      const narrow = !isPoint(a) && a.noise < a.length - 40 && (a.noise + a.exponent < -40 || name === "sqrt");
      if (!narrow || !DIRECT.has(name)) return undefined;
      const y = rounded(AT_POINT[name](k, a), p);
      return (name === "sin" || name === "cos") && top(y) > 0 ? intersect(y, UNIT, p) : y;
    },
  };
};
