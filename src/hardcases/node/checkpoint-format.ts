/**
 * The lines of a checkpoint: a header that names the search, then one for each finished chunk. From version 2 on, a
 * chunk's line ends in a checksum of the header and of itself, so it is valid only unchanged and in a file of its search.
 */
import { createHash } from "node:crypto";
import * as t from "io-ts/lib/index.js";
import type { Findings } from "../search/findings.js";
import type { Plan } from "../search/plan.js";
import type { Search } from "../search/search.js";
import { DoneCodec, decode, isAbout, jobOf } from "./job.js";

const KIND = "cotensor hardcases checkpoint";
export const VERSION = 2;

export interface Entry {
  readonly chunk: number;
  readonly found: Findings;
}

const EntryCodec = t.intersection([t.type({ chunk: t.Int }), DoneCodec]);

/** All that decides the chunks and their findings. `maxCases` does not, so it can be raised on resuming. */
export const headerOf = (
  search: Search,
  { inputs, shard: [i, n], chunkBits, chunks }: Plan,
  version: number,
): string => {
  const { formula, format, run, bits, start, end } = jobOf(search, inputs);
  const request = { formula, format, run, bits, from: start, to: end, shard: `${i || n}/${n}` };
  return `${JSON.stringify({ kind: KIND, version, ...request, chunk: chunkBits ?? "default", chunks })}\n`;
};

const parse = (line: string): unknown => {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
};

/** What a file is, if its first line is not `header`. */
export const describeOther = (firstLine: string, header: string): string => {
  const [other, own] = [decode(t.UnknownRecord, parse(firstLine)), JSON.parse(header) as Record<string, unknown>];
  if (other?.kind !== KIND) return "not a checkpoint, or its first line is damaged";
  if (typeof other.version === "number" && other.version > VERSION)
    return `a checkpoint of version ${other.version}, which needs a newer cotensor`;
  const key = Object.keys(own).find(
    (key) => key !== "version" && JSON.stringify(other[key]) !== JSON.stringify(own[key]),
  );
  return key === undefined
    ? "a checkpoint whose first line is damaged"
    : `the checkpoint of another search, which differs in "${key}"`;
};

/** The checksum is the first 64 bits of the SHA-256 of the header's line, followed by this line without its checksum. */
export const lineOf = (header: string, plan: Plan, { chunk, found }: Entry): string => {
  const { start, end } = plan.chunk(chunk);
  const body = JSON.stringify({ chunk, start: String(start), end: String(end), found });
  const sum = createHash("sha256").update(header).update(body).digest("hex").slice(0, 16);
  return `${body.slice(0, -1)},"sum":"${sum}"}\n`;
};

/** What a line of either version says, if it is about a chunk of this plan. Its checksum is not looked at. */
export const entryIn = (line: string, plan: Plan): Entry | undefined => {
  const entry = decode(EntryCodec, parse(line));
  const isChunk = entry !== undefined && entry.chunk >= 0 && entry.chunk < plan.chunks;
  return isChunk && isAbout(entry, plan.chunk(entry.chunk)) ? entry : undefined;
};
