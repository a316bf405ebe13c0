#!/usr/bin/env node
import { run } from "./run.js";

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on("error", () => process.exit());

const terminal = {
  out: (text: string): void => void process.stdout.write(text),
  err: (text: string): void => void process.stderr.write(text),
  isInteractive: process.stderr.isTTY,
};

void run(process.argv.slice(2), terminal).then((status) => void (process.exitCode = status));
