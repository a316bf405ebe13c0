/** Replaying a user's expressions in a domain of enclosures, with their exact constants. */
import { once } from "../../common/once.js";
import type { MultiIndex } from "../../cotensor/monomial.js";
import { evaluateConstant, perform } from "../../graph/evaluate.js";
import type { Expression } from "../../graph/expression.js";
import { quotients } from "../../graph/quotients.js";
import { unfolded } from "../../graph/substitute.js";
import { fold } from "../../graph/walk.js";
import type { Constant } from "../../number/constant.js";
import { type Enclosing, isEnclosing } from "../../number/enclosing.js";
import { checkOffCut } from "../../number/functions/cut.js";
import { convert } from "../../number/precision.js";
import { Series, type Space } from "../../series/series.js";
import type { Variables } from "../../series/variables.js";
import { unprovable } from "../region.js";
import { type TailAssumption, checkAssumed, readAssumption } from "./assumption.js";
import { checkCausal } from "./cycles.js";
import { Builder, type Replay, type Replayed } from "./node.js";
import { type Laurent, monomials } from "./vanishing.js";

const MOST_KNOTS = 2000;

const unknownTail = (origin: string): Error =>
  unprovable(
    `nothing is known of the tail of a series made ${origin}. ` +
      "Define it by a formula or an explicit differential equation, or give certify a bound for it in the option assume.",
  );

/** `sources` are expressions of series of S. */
export const replay = <A, B>(
  K: Enclosing<B>,
  S: Space<A, Variables>,
  sources: readonly Expression[],
  assumptions: readonly TailAssumption<A, Variables>[] = [],
): Replay<B> => {
  type L = Laurent<B>;
  const builder = new Builder(K, S.sibling(K, S.names));
  const T = builder.space;
  const denominators = monomials(builder);
  const [R, whole] = [quotients(builder.algebra, denominators), denominators.valueOf];
  const regular = (numerator: Replayed<B>): L => ({ numerator, denominator: denominators.one });
  const given = new Map(assumptions.map((a) => [a?.series?.expression, { ...readAssumption(K, a), series: a.series }]));

  const knots: (() => Replayed<B>)[] = [];
  let isUncertain = false;

  const noted = (value: B): B => {
    isUncertain ||= K.isFinite(value) && K.log2Size(K.radius(value)) > Math.max(K.log2Size(value) - 40, -1000);
    return value;
  };
  const embed = (c: A): B => noted(isEnclosing(S.domain) ? convert(S.domain, K, c) : K.constant(c as Constant));
  const variable = (name: string): L => regular(builder.operate({ op: "variable", name }));

  const rule = (e: Expression, [a, b]: L[]): L => {
    const bounds = given.get(e);
    if (bounds !== undefined) {
      const at = (alpha: MultiIndex): B => checkAssumed(K, bounds, alpha, embed(bounds.series.coefficient(alpha)));
      const origin = "by assumption";
      const source = { op: "source", origin, isGiven: false, at, assumed: bounds } as const;
      return regular(builder.make(source, [], T.source(origin, at)));
    }
    switch (e.op) {
      case "number":
      case "uncertain":
        // The series keeps the exact constant, for the zero test.
        return regular(builder.constant(new Series(T, T.constant(noted(evaluateConstant(K, e))).term, e)));
      case "value":
        return regular(builder.constant(T.constant(embed(e.value as A))));
      case "lift":
        return R.mul(a, variable(e.variable));
      case "diff":
      case "integrate":
      case "set":
        return regular(builder.operate({ op: e.op, variable: e.variable }, whole(a)));
      case "knot": {
        const body = once(() => nodeOf(e.body()));
        if (knots.push(body) > MOST_KNOTS)
          throw unprovable(`the definition unfolds into over ${MOST_KNOTS} lazy values. A proof needs finitely many.`);
        const series = T.lazy(() => body().series, e.name);
        return regular(builder.make({ op: "knot", name: e.name, body }, [], series));
      }
      case "source":
      case "composition":
        if (a !== undefined) return a;
        throw unknownTail(e.op === "source" ? e.origin : "by composition");
      case "hadamard":
        throw unknownTail("by a Hadamard product");
      default:
        return perform(R, e, a, b, { variable });
    }
  };

  const done = new Map<Expression, L>();
  const nodeOf = (root: Expression): Replayed<B> =>
    whole(fold(root, done, rule, (e) => (given.has(e) ? [] : unfolded(e))));
  const roots = sources.map(nodeOf);
  for (const body of knots) body();
  const nodes = builder.made.slice();
  for (const { op, series, operands } of nodes) {
    series.value();
    if (op === "atan2") checkOffCut(K, operands[0].series.value(), operands[1].series.value());
  }
  denominators.check();
  const replayed: Replay<B> = {
    K,
    dimension: S.names.length,
    builder,
    nodes,
    roots,

    get isUncertain() {
      return isUncertain;
    },
  };
  checkCausal(replayed);
  return replayed;
};
