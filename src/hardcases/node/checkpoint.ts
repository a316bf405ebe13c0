/**
 * A checkpoint is a file of JSON lines: one that names the search, then one for each finished chunk. It is only ever
 * appended to, so a kill can damage no more than its last line, which is dropped and done again.
 */
import { closeSync, fdatasyncSync, fstatSync, ftruncateSync, openSync, readSync, writeFileSync } from "node:fs";
import * as t from "io-ts/lib/index.js";
import { CotensorError } from "../../common/error.js";
import type { Findings } from "../search/findings.js";
import type { Plan } from "../search/plan.js";
import type { Search } from "../search/search.js";
import { DoneCodec, decode, isAbout, jobOf } from "./job.js";
import type { ChunkResults } from "../search/chunk-results.js";

export interface Checkpoint {
  readonly save: (k: number, found: Findings) => void;
  readonly close: () => void;
}

const Entry = t.intersection([t.type({ chunk: t.Int }), DoneCodec]);
const KIND = "cotensor hardcases checkpoint";
/** A write outlives the process at once, and a power cut after this long. */
const SYNC_EVERY_MS = 1000;

/** All that decides the chunks and their findings. `maxCases` does not, so it can be raised on resuming. */
const headerOf = (search: Search, { inputs, shard: [i, n], chunkBits, chunks }: Plan): Record<string, unknown> => {
  const { version, formula, format, run, bits, start, end } = jobOf(search, inputs);
  return {
    kind: KIND,
    version,
    formula,
    format,
    run,
    bits,
    from: start,
    to: end,
    shard: `${i || n}/${n}`,
    chunk: chunkBits ?? "default",
    chunks,
  };
};

const parse = (line: Buffer): unknown => {
  try {
    return JSON.parse(line.toString());
  } catch {
    return undefined;
  }
};

/** The lines from `position` on that have their line end. */
function* linesOf(file: number, position: number): Generator<Buffer> {
  const block = Buffer.alloc(1 << 20);
  let rest = Buffer.alloc(0);
  for (let at = position, n; (n = readSync(file, block, 0, block.length, at)) > 0; at += n) {
    rest = Buffer.concat([rest, block.subarray(0, n)]);
    for (let end; (end = rest.indexOf("\n")) >= 0; rest = rest.subarray(end + 1)) yield rest.subarray(0, end);
  }
}

const refusal = (path: string, firstLine: Buffer, header: Record<string, unknown>): CotensorError => {
  const other = decode(t.UnknownRecord, parse(firstLine));
  const differing = Object.keys(header).filter((key) => JSON.stringify(other?.[key]) !== JSON.stringify(header[key]));
  const what =
    other?.kind === KIND ? `the checkpoint of another search, which differs in "${differing[0]}"` : "not a checkpoint";
  return new CotensorError("usage", `${path} is ${what}. It was left as it is. Name another file.`);
};

/** Enters the file's chunks in the results, and leaves the file ready to be appended to. */
const resume = (
  file: number,
  path: string,
  header: Record<string, unknown>,
  plan: Plan,
  results: ChunkResults,
): void => {
  if (!fstatSync(file).isFile()) throw new CotensorError("usage", `the checkpoint ${path} must be an ordinary file.`);
  const expected = Buffer.from(`${JSON.stringify(header)}\n`);
  const room = Buffer.alloc(expected.length + (1 << 16));
  const head = room.subarray(0, readSync(file, room, 0, room.length, 0));
  // An empty file, or a header that a kill cut short.
  if (head.equals(expected.subarray(0, head.length))) return writeFileSync(file, expected.subarray(head.length));
  if (!expected.equals(head.subarray(0, expected.length)))
    throw refusal(path, head.subarray(0, head.indexOf("\n")), header);
  let [size, number] = [expected.length, 1];
  for (const line of linesOf(file, size)) {
    [size, number] = [size + line.length + 1, number + 1];
    const entry = decode(Entry, parse(line));
    if (
      entry === undefined ||
      entry.chunk < 0 ||
      entry.chunk >= plan.chunks ||
      !isAbout(entry, plan.chunk(entry.chunk))
    )
      throw new CotensorError(
        "usage",
        `line ${number} of ${path} is damaged. Delete that line, and its chunk is done again.`,
      );
    results.enter(entry.chunk, entry.found);
  }
  ftruncateSync(file, size);
};

/** Opens or starts the checkpoint at `path`, and enters what it holds in the results. */
export const openCheckpoint = (path: string, search: Search, plan: Plan, results: ChunkResults): Checkpoint => {
  const guarded = <T>(work: () => T): T => {
    try {
      return work();
    } catch (error) {
      if (error instanceof CotensorError) throw error;
      throw new CotensorError("usage", `cannot keep a checkpoint in ${path}: ${(error as Error).message}`);
    }
  };
  const file = guarded(() => openSync(path, "a+"));
  try {
    guarded(() => resume(file, path, headerOf(search, plan), plan, results));
  } catch (error) {
    closeSync(file);
    throw error;
  }
  let synced = performance.now();
  return {
    save: (chunk, found) =>
      guarded(() => {
        const { start, end } = plan.chunk(chunk);
        writeFileSync(file, `${JSON.stringify({ chunk, start: String(start), end: String(end), found })}\n`);
        if (performance.now() - synced < SYNC_EVERY_MS) return;
        fdatasyncSync(file);
        synced = performance.now();
      }),
    close: () =>
      guarded(() => {
        try {
          fdatasyncSync(file);
        } finally {
          closeSync(file);
        }
      }),
  };
};
