import { CotensorError } from "../common/error.js";
import { type Limits, checkLimit, withDefaults } from "../common/limits.js";
import { Ball, type BallDomain } from "../number/ball.js";
import type { Constant } from "../number/constant.js";
import { type Fraction, sign } from "../number/fraction.js";
import { bitsFor } from "../number/precision.js";
import { readConstant } from "./box.js";
import { evaluateConstant } from "../graph/evaluate.js";
import { exactValue } from "../graph/expression.js";

/** A tolerance or a width, which may be a constant formula: a positive fraction at or below it. */
export const readTolerance = (given: Constant, limits?: Partial<Limits>, what: string = "the tolerance"): Fraction => {
  const e = readConstant(given, what, { limits });
  const lowerEnd = (K: BallDomain): Fraction => K.bounds(evaluateConstant(K, e))[0];
  const value = exactValue(e) ?? lowerEnd(Ball(64));
  if (sign(value) <= 0) throw new CotensorError("usage", `${what} must be positive, not ${String(given)}.`);
  checkLimit(withDefaults(limits), "precision", bitsFor(value), `the precision in bits that ${what} needs`);
  return value;
};
