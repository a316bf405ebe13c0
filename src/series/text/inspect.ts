/** The method that Node's `console.log` looks for. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");
