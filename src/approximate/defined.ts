/** Proves that a function is defined and bounded on its whole box, or says where it may not be. */
import { showPlace } from "../box/frame.js";
import type { BoxFunction } from "../box/function.js";
import { findSingularity } from "../box/singularity.js";
import type { Box } from "../box/span.js";
import { CotensorError, hasCode } from "../common/error.js";
import { Ball } from "../number/ball.js";
import { log2Of } from "../number/fraction/binary64.js";
import { valuesOn } from "./expansion.js";

/** A piece that still fails when each side has been halved this often is taken for a singularity. */
const MOST_HALVINGS = 160;
const MOST_SPLITS = 20_000;

/** A small box in which the function may be undefined, and the error that says so. There is none if it is defined. */
export const singularityOf = (
  subject: BoxFunction,
): { box: Box; isLocated: boolean; error: CotensorError } | undefined => {
  const far = Math.max(0, ...subject.box.flat().map(log2Of));
  const halvings = MOST_HALVINGS + Math.min(Math.ceil(far), 2000);
  const K = Ball(MOST_HALVINGS + halvings);
  const test = (box: Box, depth: number, isLast: boolean): string | undefined => {
    try {
      // Looking for a cancellation costs far more than a halving, so it is not tried at each one.
      const isPlain = depth % 4 !== 0 && !isLast;
      const values = isPlain ? subject.f(K, ...box.map((side) => K.fromBounds(...side))) : valuesOn(K, subject, box);
      return K.isFinite(values) ? undefined : "its value overflows.";
    } catch (error) {
      if (!hasCode(error, "domain")) throw error;
      return error.message;
    }
  };
  const found = findSingularity(subject.box, { test, halvings, budget: MOST_SPLITS, tick: subject.tick });
  if (found === undefined) return undefined;
  const place = showPlace(subject.names, found.box);
  // Long decimals would bury the message.
  const cause = found.cause.replace(/(\.\d{9})\d+/g, "$1…");
  const error = found.isLocated
    ? new CotensorError(
        "domain",
        `the function may have a pole or a branch point, or be undefined, at ${place}: ${cause} Keep the box away from it.`,
      )
    : new CotensorError(
        "uncertified",
        `found no proof that the function is defined near ${place}: ${cause} Narrow the box.`,
      );
  return { ...found, error };
};

export const checkDefined = (subject: BoxFunction): void => {
  const found = singularityOf(subject);
  if (found !== undefined) throw found.error;
};
