/** Proves that a function is defined and bounded on its whole box, or says where it may not be. */
import { CotensorError, hasCode } from "../common/error.js";
import { type Span, isPoint } from "../box/frame.js";
import { Ball } from "../number/ball.js";
import { log2Of } from "../number/binary64.js";
import { printRounded } from "../number/decimal.js";
import { subdivide } from "../common/subdivision.js";
import { simplestIn } from "./anchored.js";
import { halves } from "./local.js";
import { type Subject, valuesOn } from "./subject.js";

/** A piece that still fails when each side has been halved this often is taken for a singularity. */
const MOST_HALVINGS = 160;
const MOST_SPLITS = 20_000;

export const showPlace = (names: readonly string[], box: readonly Span[]): string =>
  names.map((name, k) => `${name} = ${printRounded(simplestIn(box[k]), 10, "nearest")}`).join(", ");

interface Doubt {
  readonly box: readonly Span[];
  readonly depth: number;
  readonly cause: string;
}

export const checkDefined = (subject: Subject): void => {
  const { names, tick } = subject;
  const free = subject.box.flatMap((side, k) => (isPoint(side) ? [] : [k]));
  const far = Math.max(0, ...subject.box.flat().map(log2Of));
  const halvings = MOST_HALVINGS + Math.min(Math.ceil(far), 2000);
  const [K, deepest] = [Ball(MOST_HALVINGS + halvings), halvings * free.length];
  const doubts = (box: readonly Span[], depth: number): Doubt[] => {
    try {
      // Looking for a cancellation costs far more than a halving, so it is not tried at each one.
      const isPlain = depth % 4 !== 0 && depth < deepest;
      const values = isPlain ? subject.f(K, ...box.map((side) => K.fromBounds(...side))) : valuesOn(K, subject, box);
      return K.isFinite(values) ? [] : [{ box, depth, cause: "its value overflows." }];
    } catch (error) {
      if (!hasCode(error, "domain")) throw error;
      return [{ box, depth, cause: error.message }];
    }
  };

  const { pieces, done } = subdivide<Doubt>({
    start: doubts(subject.box, 0),
    before: (a, b) => a.depth > b.depth,
    isDone: ({ depth }) => depth >= deepest,
    split: ({ box, depth }) => halves(box, free[depth % free.length]).flatMap((half) => doubts(half, depth + 1)),
    budget: MOST_SPLITS,
    tick,
  });
  if (pieces.length === 0) return;
  const place = showPlace(names, pieces[0].box);
  // Long decimals would bury the message.
  const cause = pieces[0].cause.replace(/(\.\d{9})\d+/g, "$1…");
  throw done
    ? new CotensorError(
        "domain",
        `the function may have a pole or a branch point, or be undefined, at ${place}: ${cause} Keep the box away from it.`,
      )
    : new CotensorError(
        "uncertified",
        `found no proof that the function is defined near ${place}: ${cause} Narrow the box.`,
      );
};
