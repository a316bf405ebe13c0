/**
 * The file of a checkpoint. A search only appends to it, so a kill can damage no more than its last line. On resuming,
 * damaged lines are dropped, which has their chunks done again, and a file of version 1 is brought up to date.
 */
import { closeSync, fdatasyncSync, fstatSync, ftruncateSync, openSync, readSync } from "node:fs";
import type { Tick } from "../../common/budget.js";
import { CotensorError } from "../../common/error.js";
import { saveFile, writeAll } from "../../common/files.js";
import type { ChunkResults } from "../search/chunk-results.js";
import type { Findings } from "../search/findings.js";
import type { Plan } from "../search/plan.js";
import type { Search } from "../search/search.js";
import { recheck } from "../verdict/recheck.js";
import { VERSION, describeOther, entryIn, headerOf, lineOf } from "./checkpoint-format.js";

export interface Checkpoint {
  readonly save: (k: number, found: Findings) => void;
  readonly close: () => void;
}

interface Resumption {
  readonly search: Search;
  readonly plan: Plan;
  /** Gets the chunks that the file holds. */
  readonly results: ChunkResults;
  readonly tick: Tick;
  readonly notify?: (message: string) => void;
}

/** A write outlives the process at once, and a power cut after this long. */
const SYNC_EVERY_MS = 1000;

/** The lines from `position` on that have their line end, each with it. */
function* linesOf(file: number, position: number): Generator<Buffer> {
  const block = Buffer.alloc(1 << 20);
  let rest = Buffer.alloc(0);
  for (let at = position, n; (n = readSync(file, block, 0, block.length, at)) > 0; at += n) {
    rest = Buffer.concat([rest, block.subarray(0, n)]);
    for (let end; (end = rest.indexOf("\n") + 1) > 0; rest = rest.subarray(end)) yield rest.subarray(0, end);
  }
}

/** The version of the file, or undefined if it is empty or holds only a header that a kill cut short. */
const versionOf = (file: number, path: string, { search, plan }: Resumption): number | undefined => {
  if (!fstatSync(file).isFile()) throw new CotensorError("usage", `the checkpoint ${path} must be an ordinary file.`);
  const header = headerOf(search, plan, VERSION);
  const room = Buffer.alloc(Buffer.byteLength(header) + (1 << 16));
  const head = room.subarray(0, readSync(file, room, 0, room.length, 0));
  for (const version of [VERSION, 1]) {
    const expected = Buffer.from(headerOf(search, plan, version));
    if (expected.equals(head.subarray(0, expected.length))) return version;
    if (head.equals(expected.subarray(0, head.length))) return undefined;
  }
  const what = describeOther(head.toString().split("\n")[0], header);
  throw new CotensorError("usage", `${path} is ${what}. It was left as it is. Name another file.`);
};

/** Enters the file's sound chunks in the results, and leaves a file of the current version that holds just those. */
const resume = (file: number, path: string, resumption: Resumption): void => {
  const { search, plan, results, tick, notify } = resumption;
  const [header, version] = [headerOf(search, plan, VERSION), versionOf(file, path, resumption)];
  const kept = [Buffer.from(header)];
  if (version === undefined) {
    ftruncateSync(file, 0);
    return writeAll(file, kept[0]);
  }
  let [size, damaged, unsummed] = [Buffer.byteLength(headerOf(search, plan, version)), 0, 0];
  for (const line of linesOf(file, size)) {
    tick();
    size += line.length;
    const entry = entryIn(line.toString(), plan);
    const sound = entry && Buffer.from(lineOf(header, plan, entry));
    // A line with a checksum answers to it even in a file of version 1, whose version may be what was damaged.
    const isOld = version === 1 && entry !== undefined && !("sum" in entry);
    if (entry && sound && (isOld ? recheck(search, plan.chunk(entry.chunk), entry.found, tick) : sound.equals(line))) {
      results.enter(entry.chunk, entry.found);
      kept.push(sound);
      if (isOld) unsummed++;
    } else damaged++;
  }
  if (version === VERSION && damaged === 0) return ftruncateSync(file, size);
  saveFile(path, Buffer.concat(kept));
  if (damaged > 0)
    notify?.(
      `${path} had ${damaged === 1 ? "a damaged line" : `${damaged} damaged lines`}. What was lost is searched again.`,
    );
  if (unsummed > 0)
    notify?.(
      `${path} had no checksums, and now has. The inputs that it lists were confirmed, but an entry that it had already lost would not be noticed.`,
    );
};

/** Opens or starts the checkpoint at `path`, and enters what it holds in the results. */
export const openCheckpoint = (path: string, resumption: Resumption): Checkpoint => {
  const { search, plan } = resumption;
  const guarded = <T>(work: () => T): T => {
    try {
      return work();
    } catch (error) {
      if (error instanceof CotensorError) throw error;
      throw new CotensorError("usage", `cannot keep a checkpoint in ${path}: ${(error as Error).message}`);
    }
  };
  // Resuming may put a new file in the place of the old one, so it is opened again afterwards.
  const old = guarded(() => openSync(path, "a+"));
  try {
    guarded(() => resume(old, path, resumption));
  } finally {
    closeSync(old);
  }
  const [file, header] = [guarded(() => openSync(path, "a")), headerOf(search, plan, VERSION)];
  let synced = performance.now();
  return {
    save: (chunk, found) =>
      guarded(() => {
        writeAll(file, Buffer.from(lineOf(header, plan, { chunk, found })));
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
