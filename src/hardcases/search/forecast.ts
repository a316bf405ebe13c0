/**
 * Guesses at what a stretch of inputs will yield and cost, from a few of them. They size the chunks and refuse infeasible
 * searches; no result rests on them. They read no clock, so every machine makes the same guesses.
 */
import { toNumber } from "../../number/fraction/binary64.js";
import { LONGEST_BLOCK, approximateBlock, tuningOf } from "./block.js";
import { type Verdict, confirm } from "../verdict/confirm.js";
import { pieceLength } from "./filter.js";
import { mostUndecided, tooMany, tooManyUndecided } from "./findings.js";
import { type Ordinals, floatAt, gridOf, hexFloat } from "../format.js";
import type { Search } from "./search.js";

/** Places in a span, in 2⁶⁴ths, whose bits follow no pattern. They are multiples of the golden ratio. */
const SAMPLES = [1n, 2n, 3n, 4n, 5n, 6n].map((k) => BigInt.asUintN(64, k * 0x9e3779b97f4a7c15n));

const samplesOf = ({ start, end }: Ordinals): bigint[] =>
  SAMPLES.map((place) => start + (((end - start) * place) >> 64n));

/** The share of inputs that are hard, if the bits of the images are as good as random. */
const density = ({ run }: Search): number => 2 / Number(1n << BigInt(run));

export const fromStartOf = ({ format }: Search, { start }: Ordinals): string =>
  `from ${hexFloat(toNumber(floatAt(format, start)))} on`;

/** How many inputs one shard will list. It throws if f is undefined at a sample, or if no sample is easy. */
export const expectedCases = (search: Search, span: Ordinals, shards: number): number => {
  const at = (ordinal: bigint): Verdict => confirm(search, floatAt(search.format, ordinal));
  const isOut = (verdict: Verdict): boolean => verdict === "overflow" || verdict === "underflow";
  const size = Number(span.end - span.start) / shards;
  if ([at(span.start), at(span.end - 1n)].some(isOut)) return 0;
  let undecided = true;
  for (const sample of samplesOf(span)) {
    const verdict = at(sample);
    if (verdict === "easy" || isOut(verdict)) return size * density(search);
    undecided &&= verdict === "undecided";
  }
  if (undecided && size > 4 * mostUndecided(search)) throw tooManyUndecided(search, fromStartOf(search, span));
  if (size > 4 * search.maxCases && search.run > 4)
    throw tooMany(search, `nearly every input ${fromStartOf(search, span)} is hard or exact`);
  return size;
};

/** Nominal seconds for each kind of step. */
const SECONDS = { block: 1e-3, piece: 3e-7, addition: 3e-8, interval: 3e-6, ball: 5e-5 };

/** Nominal seconds for each input of a span within one binade, from the longest block that works at a sample. */
export const costPerInput = (search: Search, span: Ordinals): number => {
  const { narrow, shortest, accuracy } = tuningOf(search);
  const [[sample], size] = [samplesOf(span), Number(span.end - span.start)];
  const confirming = density(search) * SECONDS.ball;
  for (let count = Math.min(size, LONGEST_BLOCK); count > shortest; count = Math.floor(count / 16)) {
    const end = sample + BigInt(count) < span.end ? sample + BigInt(count) : span.end;
    const block = approximateBlock(search, gridOf(search.format, { start: end - BigInt(count), end }), accuracy);
    if (block === undefined) continue;
    const length = typeof block === "string" ? count : pieceLength(block.P, block.window);
    return confirming + SECONDS.block / count + (length === undefined ? SECONDS.addition : SECONDS.piece / length);
  }
  return confirming + (narrow ? SECONDS.interval : SECONDS.ball);
};
