/** The zeros of a function, which a polynomial must share if its relative error is to be finite. They only steer. */
import { showPlace } from "../../box/frame.js";
import { type BoxFunction, withExpression } from "../../box/function.js";
import { type Span, halvesOf, pointSpan, simplestIn } from "../../box/span.js";
import { CotensorError, ifDefined } from "../../common/error.js";
import { subdivide } from "../../common/subdivision.js";
import type { Expression } from "../../graph/expression.js";
import { Ball } from "../../number/ball.js";
import type { Fraction } from "../../number/fraction.js";
import { expanderOf, valueAt, valuesOn } from "../expansion.js";
import { rangeOf } from "../local.js";

/** f = Π (x − zⱼ)·g, with a zero listed as often as its multiplicity. */
export interface Factors {
  readonly zeros: readonly Fraction[];
  /** g, which has no zero. */
  readonly rest: BoxFunction;
  /** 1/g */
  readonly inverse: Expression;
}

const [BITS, MOST_HALVINGS, MOST_SPLITS] = [384, 72, 4000];
/** Taylor forms of this order separate a zero of a lower multiplicity from its surroundings. */
const ORDER = 10;

interface Piece {
  readonly span: Span;
  readonly depth: number;
  readonly zero?: Fraction;
}

/** A piece on which g may vanish, and the simplest number in it if g seems to vanish there. */
const findZero = (g: BoxFunction): Piece | undefined => {
  const K = Ball(BITS);
  const expand = expanderOf(K, g, ORDER);
  const open = (span: Span, depth: number): Piece[] => {
    if (!K.containsZero(ifDefined(() => valuesOn(K, g, [span])) ?? K.zero)) return [];
    const zero = [simplestIn(span), ...span].find((x) => ifDefined(() => K.containsZero(valueAt(K, g, [x]))));
    const local = zero === undefined ? expand([span], -Infinity) : undefined;
    const isClear = local && !K.containsZero(rangeOf(K, { coefficients: local.terms(), remainder: local.error }));
    return isClear ? [] : [{ span, depth, zero }];
  };
  return subdivide<Piece>({
    start: open(g.box[0], 0),
    before: (a, b) => (a.zero === undefined ? b.zero === undefined && a.depth > b.depth : b.zero === undefined),
    isDone: ({ depth, zero }) => zero !== undefined || depth >= MOST_HALVINGS,
    split: ({ span, depth }) => halvesOf(span).flatMap((half) => open(half, depth + 1)),
    budget: MOST_SPLITS,
    tick: g.tick,
  }).pieces[0];
};

/** `most` is the highest degree, which the number of zeros may not pass. */
export const factorsOf = (subject: BoxFunction, most: number): Factors => {
  const { graph, expression: f, names } = subject;
  const [R, [x]] = [graph.algebra, graph.variables];
  const zeros: Fraction[] = [];
  const refuse = (why: string): CotensorError =>
    new CotensorError("domain", `the function ${why} Keep the box away from it, or leave out \`relative\`.`);
  for (let [rest, product] = [subject, R.constant(1)]; ;) {
    const found = findZero(rest);
    if (found === undefined) return { zeros, rest, inverse: R.div(product, f) };
    const { span, zero } = found;
    const place = showPlace(names, [zero === undefined ? span : pointSpan(zero)]);
    if (zero === undefined)
      throw refuse(
        `may vanish or change its sign near ${place}, at no simple fraction, which a polynomial with decimal coefficients cannot follow.`,
      );
    if (zeros.push(zero) > most)
      throw new CotensorError(
        "domain",
        `the function has more zeros in the box than a polynomial of degree ${most}, so no relative error is below 1. Raise the degree, or narrow the box.`,
      );
    product = R.mul(product, R.sub(x, R.constant(zero)));
    const next = (rest = withExpression(subject, R.div(f, product)));
    if (ifDefined(() => valueAt(Ball(BITS), next, [zero])) === undefined)
      throw refuse(`may vanish at ${place} as no polynomial does, so the relative error has no small bound.`);
  }
};
