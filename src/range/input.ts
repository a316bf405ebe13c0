/** What the routines for ranges and roots ask of their input. */
import type { Frame } from "../box/frame.js";
import { type BoxFunction, type BoxOptions, type Takes, readBoxFunction } from "../box/function.js";
import { CotensorError } from "../common/error.js";
import type { FormulaInput } from "../formula/formula.js";
import { functionOf } from "../graph/evaluate.js";
import { exactValueAt } from "../graph/exact/exact.js";
import { exactValue } from "../graph/expression.js";
import * as Q from "../number/fraction.js";

/** Refuses an uncertain end. The ends of a side are one expression if they are known to be equal. */
export const readCertainBox = (f: FormulaInput, options: BoxOptions, task: string, takes?: Takes): BoxFunction => {
  const given = readBoxFunction(f, options, task, takes);
  const sides = given.sides.map(({ name, lo, hi }) => {
    if (lo.isUncertain || hi.isUncertain)
      throw new CotensorError("usage", `an end of the range of ${name} is uncertain. Give one number for it.`);
    const [a, b] = [exactValue(lo), exactValue(hi)];
    const length = a && b ? Q.sub(b, a) : exactValueAt(functionOf(given.graph.algebra.sub(hi, lo)), []);
    return { name, lo, hi: length?.numerator === 0n ? lo : hi };
  });
  return { ...given, sides };
};

export const checkOneVariable = ({ names }: Frame, routine: string): void => {
  if (names.length > 1)
    throw new CotensorError("usage", `${routine} takes one variable, and the box has ${names.length}. Give one range.`);
};
