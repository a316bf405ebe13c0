/** The text of `--file`. */
import { readFileSync } from "node:fs";
import { CotensorError } from "../common/error.js";

export const readInput = (path: string): string => {
  try {
    return readFileSync(path === "-" ? 0 : path, "utf8");
  } catch (error) {
    throw new CotensorError("usage", `cannot read ${path}: ${(error as Error).message}`);
  }
};
