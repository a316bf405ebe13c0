/** A result that has a stored form, and prints as it. */
import { Printed } from "../common/printing.js";
import type { Stored } from "./format.js";
import { describeStored } from "./text.js";

export abstract class StoredResult extends Printed {
  abstract toJSON(): Stored;

  /** What may not be as it was meant, and how to settle it. */
  get warnings(): readonly string[] {
    return this.toJSON().warnings ?? [];
  }

  toString(): string {
    return describeStored(this.toJSON());
  }
}
