/**
 * The cutting of a search into chunks. It depends on the request alone, never on the machine or the clock, so that
 * shards and resumed runs agree on it. A first look at each binade also refuses a hopeless search before it starts.
 */
import type { Tick } from "../common/budget.js";
import { CotensorError } from "../common/error.js";
import { bitLength } from "../number/bigint.js";
import { toNumber } from "../number/binary64.js";
import { type Verdict, confirm } from "./confirm.js";
import { extentOf } from "./extent.js";
import { mostUndecided, tooMany, tooManyUndecided } from "./findings.js";
import { type Span, binadesOf, floatAt, hexFloat } from "./format.js";
import { type HardCasesOptions, type Search, readInputs } from "./search.js";
import { checkWhole } from "./subject.js";

export interface Plan {
  readonly inputs: Span;
  /** The shard, as given. */
  readonly shard: readonly [number, number];
  /** A chunk has at most 2 to this power inputs, unless all its images are out of range. */
  readonly chunkBits: number;
  /** The number of chunks in the shard. */
  readonly chunks: number;
  /** The shard's chunks, counted from 0. */
  readonly chunk: (k: number) => Span;
}

/** Part of a binade. If `whole`, all its images are out of range, and it makes one chunk. */
interface Region extends Span {
  readonly whole: boolean;
}

/** How often a binade is halved to find where its images leave the range. */
const SPLITS = 16;

const regionsOf = (search: Search, { start, end }: Span, splits: number): Region[] => {
  const isOut = (first: bigint, last: bigint): boolean =>
    extentOf(search.f, search.format, floatAt(search.format, first), floatAt(search.format, last)) !== undefined;
  const whole = isOut(start, end - 1n);
  if (whole || splits === 0 || isOut(start, start) === isOut(end - 1n, end - 1n)) return [{ start, end, whole }];
  const middle = (start + end) >> 1n;
  return [
    ...regionsOf(search, { start, end: middle }, splits - 1),
    ...regionsOf(search, { start: middle, end }, splits - 1),
  ];
};

/** Places in a region, in 2⁶⁴ths, whose bits follow no pattern. They are multiples of the golden ratio. */
const PROBES = [1n, 2n, 3n, 4n, 5n, 6n].map((k): bigint => BigInt.asUintN(64, k * 0x9e3779b97f4a7c15n));

/**
 * Roughly how many of the region's inputs will be listed. Only a refusal rests on it. It throws if f is undefined at an
 * end, or if it looks undecided throughout.
 */
const expectedCases = (search: Search, { start, end }: Span, shards: number): number => {
  const at = (ordinal: bigint): Verdict => confirm(search, floatAt(search.format, ordinal));
  const size = Number(end - start) / shards;
  const verdicts = [at(start), at(end - 1n)];
  if (verdicts.includes("overflow") || verdicts.includes("underflow")) return 0;
  const probes: Verdict[] = [];
  for (const place of PROBES) {
    probes.push(at(start + (((end - start) * place) >> 64n)));
    if (["easy", "overflow", "underflow"].includes(probes.at(-1) as string)) return size / 2 ** (search.run - 1);
  }
  const where = `from ${hexFloat(toNumber(floatAt(search.format, start)))} on`;
  if (size > 4 * mostUndecided(search) && probes.every((verdict): boolean => verdict === "undecided"))
    throw tooManyUndecided(search, where);
  if (size > 4 * search.maxCases && search.run > 4)
    throw tooMany(search, `nearly every input ${where} is hard or exact`);
  return size;
};

/** A second's work or less in the usual case, and small enough to share a short search among some hundreds. */
const defaultChunkBits = ({ format, run }: Search, live: bigint): number =>
  Math.min(Math.max(bitLength(live) - 9, format.precision - 20, 18), format.precision > 32 ? 37 : 22, run + 10);

const readShard = (shard: HardCasesOptions["shard"] = [1, 1]): readonly [number, number] => {
  if (!Array.isArray(shard) || shard.length !== 2)
    throw new CotensorError("usage", "a shard is [i, n], such as [3, 8].");
  checkWhole(shard[1], "the number of shards", 1, 1_000_000_000);
  checkWhole(shard[0], "the shard's index", 0, shard[1]);
  return shard;
};

export const planOf = (search: Search, options: HardCasesOptions, tick: Tick): Plan => {
  const { format } = search;
  const [inputs, shard] = [readInputs(search, options), readShard(options.shard)];
  const shards = shard[1];
  if (options.chunk !== undefined)
    checkWhole(options.chunk, "log2 of the size of a chunk", Math.max(format.precision - 41, 0), 52);
  const regions: Region[] = [];
  let [live, expected] = [0n, 0];
  for (const binade of binadesOf(format, inputs))
    for (const region of regionsOf(search, binade, SPLITS)) {
      tick(0);
      regions.push(region);
      if (region.whole) continue;
      live += region.end - region.start;
      expected += expectedCases(search, region, shards);
    }
  if (expected > 4 * search.maxCases + 100)
    throw tooMany(search, `about ${expected.toPrecision(2)} cases are to be expected`);

  const chunkBits = options.chunk ?? defaultChunkBits(search, live);
  const size = 1n << BigInt(chunkBits);
  // The number of the first chunk of each region, and then the number of chunks.
  const firsts = [0];
  for (const { start, end, whole } of regions)
    firsts.push(firsts[firsts.length - 1] + (whole ? 1 : Number((end - start + size - 1n) / size)));
  // Shards take the chunks in turn, so that each gets its part of the costly regions.
  const offset = (shard[0] + shards - 1) % shards;
  const chunk = (k: number): Span => {
    const index = offset + k * shards;
    const b = firsts.findLastIndex((first): boolean => first <= index);
    const { end, whole } = regions[b];
    const start = regions[b].start + BigInt(index - firsts[b]) * size;
    return { start, end: whole || start + size > end ? end : start + size };
  };
  return {
    inputs,
    shard,
    chunkBits,
    chunks: Math.max(Math.ceil((firsts[regions.length] - offset) / shards), 0),
    chunk,
  };
};
