/** One polynomial of a picture, with what is proved about it. */
import type { Tick } from "../../common/budget.js";
import type { Certificate } from "../../certify/certificate.js";
import type { GenericFunction } from "../../number/algebra.js";
import type { Ball } from "../../number/ball.js";
import { toNumber } from "../../number/fraction/binary64.js";
import * as Q from "../../number/fraction.js";
import type { Polynomial } from "../../series/polynomial.js";
import type { Stored } from "../../stored/format.js";
import { type Range, extent } from "../svg/range.js";
import { trustedRange } from "../sampling/truncation.js";
import { ROUGH, type Sum, finestFor, sampleError, sampleFinely, sampleSum } from "../samples.js";
import { type Grid, type Window, overGrid } from "../sampling/window.js";

/** A result as the stored format. A certificate also knows a tube that narrows toward the centre. */
export interface Cut {
  readonly stored: Stored;
  readonly certificate?: Certificate;
  /** Each function as it was cut, where the series is at hand. */
  readonly polynomial?: (name: string) => Pick<Polynomial<unknown, string[]>, "radiusIfDivergent">;
}

export interface Curve extends Sum, Cut {
  readonly name: string;
  readonly label: string;
  readonly color: string;
  readonly bound?: string;
  /** The part of the window on which the bound holds. */
  readonly proved?: Window;
}

export interface Scene {
  readonly window: Window;
  readonly curves: readonly Curve[];
  /** The function itself, if it is known. */
  readonly f?: GenericFunction;
  readonly tick: Tick;
}

const accuracyFor = (curve: Curve, grid: Grid): number => {
  const size = ROUGH.log2Size(ROUGH.constant(curve.bound ?? 0));
  return Number.isFinite(size) ? size - 70 : finestFor(curve, grid);
};

/**
 * The tube at each point of a grid in `curve.proved`: the polynomial's value, and how far the function can be from it.
 * That is the bound, or less where a certificate encloses the function more closely, as it does near the centre.
 */
export const tubeOf = (curve: Curve, grid: Grid, tick: Tick): { readonly middle: number; readonly radius: Ball }[] => {
  const { certificate, name } = curve;
  const bound = ROUGH.constant(curve.bound ?? 0);
  if (certificate === undefined) return sampleSum(curve, grid, tick).map((middle) => ({ middle, radius: bound }));
  const values = sampleFinely(curve, grid, Math.min(accuracyFor(curve, grid), finestFor(curve, grid)), tick);
  return overGrid(grid, (point) => (tick(), certificate.enclose(point, name))).map(({ lo, hi }, k) => {
    const [y] = ROUGH.bounds(values[k]);
    const far = ROUGH.magnitude(ROUGH.fromBounds(Q.sub(lo, y), Q.sub(hi, y)));
    return { middle: ROUGH.toNumber(values[k]), radius: ROUGH.isKnownLess(far, bound) ? far : bound };
  });
};

export const errorOf = (f: GenericFunction, curve: Curve, grid: Grid, tick: Tick): (Ball | undefined)[] =>
  sampleError(f, curve, grid, accuracyFor(curve, grid), tick);

/** The values of a curve that its frame must show: all, but for where it runs away. */
export const coreOf = (curve: Curve, grid: Grid, values: readonly number[], tick: Tick): Range | undefined => {
  const { stored, bound, proved } = curve;
  if (bound === undefined || proved === undefined)
    return stored.basis === "taylor" ? trustedRange(curve, grid, values, tick) : extent(values);
  const isProved = overGrid(grid, (point) =>
    proved.free.every(
      (k) => toNumber(proved.box[k][0]) <= Number(point[k]) && Number(point[k]) <= toNumber(proved.box[k][1]),
    ),
  );
  return extent(values.filter((_, k) => isProved[k]));
};
