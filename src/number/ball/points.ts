/** The functions at points, for balls of p bits. */
import { shift } from "../fraction/bigint.js";
import { isSquareRoot } from "../functions/facts.js";
import type { FunctionRecord } from "../functions/record.js";
import { angleAt, powerAt } from "../functions/kernel.js";
import type { Points } from "../functions/ranges.js";
import { pi } from "./constants.js";
import { kernelAt } from "./kernel.js";
import { equals, hull, lower, upper } from "./order.js";
import { type Ball, WHOLE, approximate, isPoint, isWhole, neg, ofNumber, rounded, shortPoint, top } from "./value.js";

/** Bits that the kernel works with beyond those it returns. */
const GUARD = 24;

const ROUGH = kernelAt(40 + GUARD);

/** The value at the point x where it is a whole number. 10ⁿ is the odd 5ⁿ times 2ⁿ. */
const exactValue = ({ value: { exact }, form }: FunctionRecord, x: Ball): Ball | undefined => {
  if (exact !== null && equals(x, ofNumber(exact[0]))) return ofNumber(exact[1]);
  if (form?.kind !== "logarithm" || form.base === "e") return undefined;
  const { mantissa, exponent: n, length } = shortPoint(x.mantissa, x.exponent);
  if (form.base === 2) return mantissa === 1n ? ofNumber(n) : undefined;
  return n > 0 && n < length && mantissa === 5n ** BigInt(n) ? ofNumber(n) : undefined;
};

export const pointsAt = (p: number): Points<Ball> => {
  // An exponential turns the leading bits of its argument, up to 50, into an exponent.
  const [k, longer] = [kernelAt(p + GUARD), kernelAt(p + GUARD + 56)];
  return {
    ends: (a) => (isWhole(a) || isPoint(a) ? [a, a] : [lower(a), upper(a)]),
    valuesOf: (f) => (x) => (isWhole(x) ? WHOLE : (exactValue(f, x) ?? rounded(f.kernel.at(k, x), p))),
    roughly: (f, x) => exactValue(f, x) ?? f.kernel.at(ROUGH, x),
    sinCos: (x) => {
      const [s, c] = k.sinCos(x);
      return [rounded(s, p), rounded(c, p)];
    },
    angle: (y, x) => (isWhole(y) || isWhole(x) ? hull(neg(pi(p)), pi(p), p) : rounded(angleAt(k, y, x), p)),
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
    shortened: ({ kernel, form }, range) => {
      // A square root has no scale of its own, so a small relative radius is enough.
      const isNarrow = (a: Ball): boolean =>
        !isPoint(a) && a.noise < a.length - 40 && (a.noise + a.exponent < -40 || isSquareRoot(form));
      const isPassed =
        kernel.passesRadius === "positive" ? (a: Ball): boolean => a.mantissa > 0n && isNarrow(a) : isNarrow;
      return kernel.passesRadius ? (a) => (isPassed(a) ? rounded(kernel.at(k, a), p) : range(a)) : range;
    },
  };
};
