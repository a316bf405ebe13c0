/**
 * The search of one span of inputs. Every input ends in exactly one of four ways: in a block proved out of range, in a
 * block or at an index proved far from the integers, as plainly easy, or before `confirm`. A block that allows none of
 * these is halved, so zeros, kinks and changes of binade need no treatment of their own.
 */
import type { Tick } from "../../common/budget.js";
import { fromDyadic, toNumber } from "../../number/fraction/binary64.js";
import * as Q from "../../number/fraction.js";
import { type Block, LONGEST_BLOCK, approximateBlock, distanceBounds, tuningOf } from "./block.js";
import { confirm, isPlainlyEasy } from "../verdict/confirm.js";
import { type Extent, extentOf } from "../verdict/extent.js";
import { filter } from "./filter.js";
import { type Findings, appendRange, checkSize, noFindings } from "./findings.js";
import { type Ordinals, binadesOf, gridOf } from "../format.js";
import { type Grid, gridPoint } from "../scheme/level-one.js";
import type { Search } from "./search.js";

/** A block that keeps within 2^−NEAR_INTEGERS of the integers would pass the filter whole. */
const NEAR_INTEGERS = 24;

/** `tick` gets the share of the span that is done. */
export const sweep = (search: Search, span: Ordinals, tick: Tick): Findings => {
  const { f, format, run } = search;
  const found = noFindings();
  const { narrow, shortest, accuracy } = tuningOf(search);
  const total = Number(span.end - span.start);
  let done = 0;
  // The inputs since the last polynomial. Where none has worked for long, short blocks are not worth a try.
  let sincePolynomial = 0;

  const examine = (grid: Grid, first: number, step: number, m: number): void => {
    // m·step and the sum are floats of the format, and so exact.
    const x = first + m * step;
    if (narrow && isPlainlyEasy(search, x)) return;
    tick((done + m) / total);
    const verdict = confirm(search, gridPoint(grid, m));
    if (verdict === "easy") return;
    if (verdict === "overflow" || verdict === "underflow") appendRange(format, found[verdict], [x, x]);
    else if (verdict === "exact" || verdict === "undecided") found[verdict].push(x);
    else found.cases.push({ x, ...verdict });
    checkSize(search, found);
  };

  /** The filter cannot tell the points of such a block apart, but a polynomial as accurate as the run can. */
  const approximate = (grid: Grid): Block | Extent | "clear" | undefined => {
    const block = approximateBlock(search, grid, accuracy);
    if (typeof block !== "object" || run + 4 <= accuracy) return block;
    if (Q.compare(distanceBounds(block.P)[1], fromDyadic(1n, -NEAR_INTEGERS)) > 0) return block;
    const fine = approximateBlock(search, grid, run + 4);
    if (typeof fine !== "object") return fine;
    const [least, most] = distanceBounds(fine.P);
    return Q.compare(least, fine.window) > 0 ? "clear" : Q.compare(most, fine.window) <= 0 ? block : undefined;
  };

  /** Deals with the whole grid, or else does nothing and says so. */
  const settle = (grid: Grid): boolean => {
    const [first, step, last] = [toNumber(grid.start), toNumber(grid.step), gridPoint(grid, grid.count - 1)];
    const candidate = (m: number): void => examine(grid, first, step, m);
    const few = grid.count <= Math.min(shortest + sincePolynomial / 8, 64 * shortest);
    const block =
      extentOf(f, format, grid.start, last) ??
      (few ? "points" : grid.count <= LONGEST_BLOCK ? approximate(grid) : undefined);
    if (block === "points") for (let m = 0; m < grid.count; m++) candidate(m);
    else if (block === "overflow" || block === "underflow") appendRange(format, found[block], [first, toNumber(last)]);
    else if (typeof block === "object")
      filter(block.P, block.window, { candidate, reached: (m) => tick((done + m) / total) });
    if (block !== undefined) sincePolynomial = block === "points" ? sincePolynomial + grid.count : 0;
    return block !== undefined;
  };

  const cover = (grid: Grid): void => {
    tick(done / total);
    if (settle(grid)) return void (done += grid.count);
    const half = Math.floor(grid.count / 2);
    cover({ ...grid, count: half });
    cover({ ...grid, start: gridPoint(grid, half), count: grid.count - half });
  };

  for (const binade of binadesOf(format, span)) cover(gridOf(format, binade));
  return found;
};
