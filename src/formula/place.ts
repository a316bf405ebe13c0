/** Where a function of one variable is expanded, from the options that name it. */
import { CotensorError } from "../common/error.js";
import { ZERO } from "../graph/expression.js";
import type { Place } from "../singular/place.js";
import { type PointInput, infiniteSign, readPoint } from "./box.js";
import type { ParseOptions } from "./formula.js";

export interface PlaceOptions {
  /** The point, such as `"x=pi/2"`, `"x=inf"` or `{ x: 1 }`. The default is 0. */
  readonly at?: PointInput;
  /** The side from which a finite point is approached. */
  readonly side?: "above" | "below";
}

/** The place, and the name of its variable if that was given. */
export const readPlace = ({ at, side }: PlaceOptions, options: ParseOptions): Place & { readonly name?: string } => {
  if (side !== undefined && side !== "above" && side !== "below")
    throw new CotensorError("usage", `the side is above or below, not ${String(side)}.`);
  const [[name, point] = [undefined, ZERO], more] = readPoint(at ?? {}, { ...options, isUnbounded: true });
  if (more !== undefined) throw new CotensorError("usage", `the point has ${name} and ${more[0]}. Give one variable.`);
  if (point.isUncertain) throw new CotensorError("inexact", "the point is uncertain. Give one number for it.");
  const sign = infiniteSign(point);
  if (sign === 0) return { name, point, side: side === "below" ? -1 : 1 };
  if (side === (sign > 0 ? "above" : "below"))
    throw new CotensorError("usage", `that infinity cannot be approached from ${side}.`);
  return { name, side: sign };
};
