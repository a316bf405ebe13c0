/**
 * The cutting of a search into chunks. It depends on the request alone, never on the machine or the clock, so that
 * shards and resumed runs agree on it. An infeasible search is refused here, before it starts.
 */
import type { Tick } from "../../common/budget.js";
import { CotensorError } from "../../common/error.js";
import { checkInteger } from "../../common/limits.js";
import { bitLength } from "../../number/fraction/bigint.js";
import { extentOf } from "../verdict/extent.js";
import { tooMany } from "./findings.js";
import { costPerInput, expectedCases, fromStartOf } from "./forecast.js";
import { type Ordinals, binadesOf, floatAt } from "../format.js";
import { type HardCasesOptions, type Search, readInputs } from "./search.js";

export interface Plan {
  readonly inputs: Ordinals;
  /** The shard and the size of chunks, as given. */
  readonly shard: readonly [number, number];
  readonly chunkBits?: number;
  /** The number of chunks in the shard. */
  readonly chunks: number;
  /** The shard's chunks, counted from 0. */
  readonly chunk: (k: number) => Ordinals;
}

/** Part of a binade. If `out`, all its images overflow or underflow, and it makes one chunk. */
interface Region extends Ordinals {
  readonly out: boolean;
}

/** How often a binade is halved to find where its images leave the range. */
const SPLITS = 16;
/** The nominal seconds of a chunk: one at most, and down to the least so that a short search still has some hundreds. */
const [LEAST_SECONDS, CHUNKS_WANTED] = [1 / 64, 256];
/** A hundred years of one core. */
const MOST_SECONDS = 3.2e9;

const regionsOf = (search: Search, { start, end }: Ordinals, splits: number): Region[] => {
  const isOut = (first: bigint, last: bigint): boolean =>
    extentOf(search.f, search.format, floatAt(search.format, first), floatAt(search.format, last)) !== undefined;
  const out = isOut(start, end - 1n);
  if (out || splits === 0 || isOut(start, start) === isOut(end - 1n, end - 1n)) return [{ start, end, out }];
  const middle = (start + end) >> 1n;
  return [
    ...regionsOf(search, { start, end: middle }, splits - 1),
    ...regionsOf(search, { start: middle, end }, splits - 1),
  ];
};

/** The regions, each with its cost for one input, and the cost of them all. */
const estimateCosts = (
  search: Search,
  inputs: Ordinals,
  shards: number,
  tick: Tick,
): [(Region & { cost: number })[], number] => {
  const regions = [];
  let [cases, seconds] = [0, 0];
  for (const binade of binadesOf(search.format, inputs))
    for (const region of regionsOf(search, binade, SPLITS)) {
      tick(0);
      if (!region.out) cases += expectedCases(search, region, shards);
      if (cases > 4 * search.maxCases + 100)
        throw tooMany(search, `${cases.toPrecision(2)} cases or more are to be expected`);
      const cost = region.out ? 0 : costPerInput(search, region);
      seconds += cost * Number(region.end - region.start);
      if (seconds > MOST_SECONDS * shards)
        throw new CotensorError(
          "limit",
          `the search would take over a hundred years of one core: ${fromStartOf(search, region)}, the function changes too fast from one float to the next. Narrow the range, or split it with \`shard\`.`,
        );
      regions.push({ ...region, cost });
    }
  return [regions, seconds];
};

const readShard = (shard: HardCasesOptions["shard"] = [1, 1]): readonly [number, number] => {
  if (!Array.isArray(shard) || shard.length !== 2)
    throw new CotensorError("usage", "a shard is [i, n], such as [3, 8].");
  checkInteger(shard[1], "the number of shards", 1, 1_000_000_000);
  checkInteger(shard[0], "the shard's index", 0, shard[1]);
  return shard;
};

export const planOf = (search: Search, options: HardCasesOptions, tick: Tick): Plan => {
  const [inputs, shard, chunkBits] = [readInputs(search, options), readShard(options.shard), options.chunk];
  const shards = shard[1];
  // The lower limit keeps the number of chunks below 2⁵³. The default size is above it.
  if (chunkBits !== undefined)
    checkInteger(chunkBits, "log2 of the size of a chunk", Math.max(search.format.precision - 41, 0), 52);
  const [regions, seconds] = estimateCosts(search, inputs, shards, tick);
  const perChunk = Math.min(Math.max(seconds / CHUNKS_WANTED, LEAST_SECONDS), 1);
  const sizes = regions.map(({ start, end, out, cost }) =>
    out ? end - start : 1n << BigInt(chunkBits ?? Math.max(bitLength(BigInt(Math.floor(perChunk / cost))) - 1, 12)),
  );
  // The number of the first chunk of each region, and then the number of chunks.
  const firsts = [0];
  regions.forEach(({ start, end }, r) => firsts.push(firsts[r] + Number((end - start + sizes[r] - 1n) / sizes[r])));
  // Shards take the chunks in turn, so that each gets its part of every region.
  const offset = (shard[0] + shards - 1) % shards;
  const chunk = (k: number): Ordinals => {
    const index = offset + k * shards;
    const r = firsts.findLastIndex((first) => first <= index);
    const start = regions[r].start + BigInt(index - firsts[r]) * sizes[r];
    return { start, end: start + sizes[r] < regions[r].end ? start + sizes[r] : regions[r].end };
  };
  const chunks = Math.max(Math.ceil((firsts[regions.length] - offset) / shards), 0);
  return { inputs, shard, chunkBits, chunks, chunk };
};
