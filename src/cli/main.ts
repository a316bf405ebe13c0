#!/usr/bin/env node
import { isatty } from "node:tty";
import { CotensorError } from "../common/error.js";
import { errorCodeOf, writeAll } from "../common/files.js";
import { supervise } from "./supervisor.js";

/** A reader such as `head` may close the pipe early, which is no failure. */
const READER_GONE = ["EPIPE", "ECONNRESET", "EOF"];

/** Node's stream overlooks a short write to a file, so it serves only a terminal, whose encoding it knows. */
const out = (text: string): void => {
  if (isatty(1)) return void process.stdout.on("error", () => process.exit(2)).write(text);
  try {
    writeAll(1, Buffer.from(text));
  } catch (error) {
    if (READER_GONE.includes(errorCodeOf(error))) return;
    throw new CotensorError(
      "usage",
      `cannot write to standard output, which is incomplete: ${(error as Error).message}.`,
    );
  }
};

// If a warning is lost, the status is the only way left to say so.
process.stderr.on("error", (error) => {
  if (!READER_GONE.includes(errorCodeOf(error))) process.exitCode ||= 2;
});

const err = (text: string): void => void process.stderr.write(text);

void supervise(process.argv.slice(2), { out, err, isInteractive: isatty(2) }).then((status) => {
  if (status !== 0) process.exitCode = status;
});
