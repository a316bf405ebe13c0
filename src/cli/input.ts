/** The text of `--file`, in whichever encoding it was saved. */
import { closeSync, openSync, readSync } from "node:fs";
import { CotensorError } from "../common/error.js";
import { errorCodeOf, whenReady } from "../common/files.js";
import { type Limits, checkLimit } from "../common/limits.js";

const CHUNK = 1 << 16;
/** No encoding takes more bytes for one character. */
const MOST_BYTES = 4;

/** Windows reports the end of a pipe as an error. */
const readChunk = (descriptor: number, chunk: Buffer): number => {
  try {
    return whenReady(() => readSync(descriptor, chunk));
  } catch (error) {
    if (errorCodeOf(error) === "EOF") return 0;
    throw error;
  }
};

/** Stops after `most` bytes, so that an endless stream is refused too. */
const readBytes = (path: string, most: number): Buffer => {
  const descriptor = path === "-" ? 0 : openSync(path, "r");
  try {
    const chunks: Buffer[] = [];
    for (let total = 0, count = 1; count > 0 && total <= most; total += count) {
      const chunk = Buffer.alloc(CHUNK);
      chunks.push(chunk.subarray(0, (count = readChunk(descriptor, chunk))));
    }
    return Buffer.concat(chunks);
  } finally {
    if (path !== "-") closeSync(descriptor);
  }
};

/** UTF-16 shows by its mark, or by the zero bytes of its ASCII characters. */
const utf16Order = (bytes: Buffer): "utf-16le" | "utf-16be" | undefined => {
  const mark = bytes.length < 2 ? 0 : bytes.readUInt16BE(0);
  if (mark === 0xfffe || mark === 0xfeff) return mark === 0xfffe ? "utf-16le" : "utf-16be";
  const zero = bytes.length % 2 === 0 ? bytes.subarray(0, 64).indexOf(0) : -1;
  return zero < 0 ? undefined : zero % 2 === 1 ? "utf-16le" : "utf-16be";
};

export const decodeText = (bytes: Buffer): string => {
  if (bytes.subarray(0, 64).includes(Buffer.alloc(3)))
    throw new CotensorError("usage", "the file is UTF-32, or is not text. Save it as UTF-8.");
  try {
    return new TextDecoder(utf16Order(bytes) ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Without `stream`, Node 20 reads this encoding as Latin-1, which lacks its dashes and quotes.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
};

export const readInput = (path: string, limits: Limits): string => {
  let bytes: Buffer;
  try {
    bytes = readBytes(path, MOST_BYTES * limits.text);
  } catch (error) {
    throw new CotensorError("usage", `cannot read ${path}: ${(error as Error).message}`);
  }
  checkLimit(limits, "text", bytes.length / MOST_BYTES, "the least length of the text");
  return decodeText(bytes);
};
