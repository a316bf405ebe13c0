/** The value of a function in a file at a point, as an enclosure. */
import { attemptWithin } from "../common/budget.js";
import { CotensorError, type Result, orThrow } from "../common/error.js";
import { type PointInput, readPoint } from "../formula/box.js";
import type { Expression } from "../graph/expression.js";
import { Enclosure } from "../number/enclosure.js";
import { loadStored } from "./file.js";
import type { Stored } from "./format.js";

import { type EvaluateStoredOptions, storedValue } from "./value.js";

/**
 * With a bound in the file, the enclosure holds the function itself, and the point must lie in the box. Without one it
 * holds only the polynomial's value.
 */
export const evaluateStored = (
  source: Stored,
  point: PointInput,
  options: EvaluateStoredOptions = {},
): Result<Enclosure> =>
  attemptWithin(options, "evaluating a stored function", () => {
    const stored = orThrow(loadStored(source));
    const { variables } = stored;
    const given = readPoint(point, { limits: options.limits });
    if (given.size !== variables.length || variables.some((name) => !given.has(name)))
      throw new CotensorError("usage", `the point needs a value for ${variables.join(", ")}, and for nothing else.`);
    return storedValue(
      stored,
      variables.map((name) => given.get(name) as Expression),
      options,
    );
  });
