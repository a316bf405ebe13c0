/** Results print as text, in `String` and in `console.log` alike. */

/** The method that Node's `console.log` looks for. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

/** A result whose `console.log` is its text. */
export abstract class Printed {
  abstract toString(): string;

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}

/** The same for plain records: a function that copies one, so that it prints by `text` and has no further key. */
export const printedBy = <T extends object>(text: (record: T) => string): (<U extends T>(record: U) => U) => {
  const prototype = {
    toString(this: T): string {
      return text(this);
    },
    [INSPECT](this: T): string {
      return text(this);
    },
  };
  for (const key of ["toString", INSPECT]) Object.defineProperty(prototype, key, { enumerable: false });
  return (record) => Object.assign(Object.create(prototype) as object, record);
};

/** A line `  name = value` for each entry. */
export const namedLines = (values: Readonly<Record<string, unknown>>): string[] =>
  Object.entries(values).map(([name, value]) => `  ${name} = ${String(value)}`);
