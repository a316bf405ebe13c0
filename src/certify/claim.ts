/** What is being certified, and the work kept with it from one call to the next. */
import { CotensorError } from "../common/error.js";
import { memoized } from "../common/once.js";
import type { Warned } from "../common/warnings.js";
import { Expansion } from "../formula/expansion.js";
import { warningsLeft } from "../formula/misreadings/misreadings.js";
import { type Expression, ZERO } from "../graph/expression.js";
import { type Enclosing, isEnclosing } from "../number/enclosing.js";
import { Series } from "../series/series.js";
import { type NamedSeries, seriesIn } from "../formula/lazy-value.js";
import type { ByName, Variables } from "../series/variables.js";
import type { ErrorModel } from "./fixpoint/error-domain.js";
import { type TaylorModel, taylorModelOf } from "./pairs/taylor-model.js";
import type { TailAssumption } from "./replay/assumption.js";
import type { Replay } from "./replay/node.js";
import { replay } from "./replay/replay.js";

/** The definitions in one domain of enclosures, with every coefficient and pair that has been forced there. */
export interface KeptReplay<B> {
  readonly replayed: Replay<B>;
  readonly taylorModel: (errors: ErrorModel) => TaylorModel<B>;
}

export interface Claim<A> extends Warned {
  readonly names: readonly string[];
  readonly series: readonly Series<A, Variables>[];
  readonly center: readonly Expression[];
  readonly replayIn: <B>(K: Enclosing<B>) => KeptReplay<B>;
}

/** Replays hang on the user's own value, so they last just as long as it does. */
const REPLAYS = Symbol("replays");

interface Kept<A> {
  readonly series: readonly Series<A, Variables>[];
  readonly assumptions: readonly TailAssumption<A, Variables>[];
  readonly byDomain: Map<string, object>;
}

const areSame = <A>(p: Kept<A>["assumptions"], q: Kept<A>["assumptions"]): boolean =>
  p.length === q.length &&
  p.every((a, k) => a.series === q[k].series && a.bound === q[k].bound && a.radius === q[k].radius);

const nameOf = <A>({ expression: d }: Series<A, Variables>): string =>
  d.op === "knot" && /^\p{L}[\p{L}\d_]*$/u.test(d.name) ? d.name : "f";

export type Certifiable<A, V extends Variables> = Series<A, V> | Expansion<A, V> | ByName<string, Series<A, V>>;

const functionsOf = <A, V extends Variables>(given: Certifiable<A, V>): NamedSeries<A>[] => {
  if (given instanceof Series) return [[nameOf(given.erased), given.erased]];
  const functions = seriesIn<A>(given instanceof Expansion ? given.functions : given);
  if (functions !== undefined) return functions;
  throw new CotensorError(
    "usage",
    "certify takes a series, a record of series, or the expansion in the Right of expand or solve.",
  );
};

/** A series on its own is a function of its offsets, wherever its centre is. */
const offsetWarnings = <A>({ space: S }: Series<A, Variables>): string[] => {
  const center = S.centerValue?.map((c, k) => `${S.names[k]} = ${S.domain.show(c)}`);
  const wayOut = "For the variables themselves, certify the whole expansion, or a record such as { y }";
  return center
    ? [
        `the series is centred at ${center.join(", ")}, and the box and the result are in offsets from there. ${wayOut}.`,
      ]
    : [];
};

export const claimOf = <A, V extends Variables>(
  given: Certifiable<A, V>,
  assume: readonly TailAssumption<A, V>[],
): Claim<A> => {
  const functions = functionsOf(given);
  const series = functions.map(([, f]) => f);
  if (!Array.isArray(assume)) throw new CotensorError("usage", "assume takes a list of { series, bound, radius }.");
  const { domain, names: variables } = series[0].space;
  if (domain.numbers !== "real" && !isEnclosing(domain))
    throw new CotensorError(
      "usage",
      `a bound needs a series over Real, Rational, Interval or Ball, not ${domain.name}.`,
    );
  // Copies, so that a later change to an assumption is seen as one.
  const assumptions = assume.map((a) => ({
    ...a,
    series: a?.series?.erased,
    radius: Array.isArray(a?.radius) ? [...a.radius] : a?.radius,
  }));
  // A record may be frozen or changed, so its replays hang on its first series.
  const holder: object = given instanceof Expansion ? given : series[0];
  let kept = (holder as { [REPLAYS]?: Kept<A> })[REPLAYS];
  const isOfThese = kept?.series.length === series.length && kept.series.every((f, k) => f === series[k]);
  if (kept === undefined || !isOfThese || !areSame(kept.assumptions, assumptions)) {
    kept = { series, assumptions, byDomain: new Map() };
    Reflect.defineProperty(holder, REPLAYS, { value: kept, configurable: true });
  }
  const { byDomain } = kept;
  return {
    names: functions.map(([name]) => name),
    series,
    center:
      given instanceof Series
        ? variables.map(() => ZERO)
        : given instanceof Expansion
          ? given.exactCenter
          : series[0].space.center,
    warnings:
      given instanceof Series
        ? offsetWarnings(series[0])
        : given instanceof Expansion
          ? warningsLeft(given.misreadings, variables)
          : [],
    replayIn: <B>(K: Enclosing<B>) => {
      const written = series.map((f) => f.expression);
      if (!byDomain.has(K.name)) {
        const replayed = replay(K, series[0].space, written, assumptions);
        const taylorModel = memoized((errors: ErrorModel) => errors(K, (domain) => taylorModelOf(replayed, domain)));
        byDomain.set(K.name, { replayed, taylorModel });
      }
      return byDomain.get(K.name) as KeptReplay<B>;
    },
  };
};
