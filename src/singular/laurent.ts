/**
 * The Laurent series of a formula whose parts are singular, such as cos √x or log sin x − log x.
 *
 * An expansion is from one side. It is a Laurent series of the function if it has whole powers alone, and if the other side
 * has the same one or has no real values. That cannot be decided, so it is checked somewhat further than it is read.
 */
import { CotensorError, attempt, orThrow } from "../common/error.js";
import { type Limits, checkLimit } from "../common/limits.js";
import { memoized } from "../common/once.js";
import type { Expression } from "../graph/expression.js";
import { type Domain } from "../number/domain.js";
import * as Q from "../number/fraction.js";
import { Fraction } from "../number/fraction.js";
import { toNumber } from "../number/fraction/binary64.js";
import { isEnclosing } from "../number/enclosing.js";
import { NotReal } from "./germ.js";
import type { Recorded } from "./numbers.js";
import { lastOf, positionOf, powerAt } from "./puiseux.js";
import { type Reading, partsOf, readerAt } from "./reading.js";
import { agree, mayBeZero, sizeOf } from "../number/zero.js";

/** The function has an expansion at the point, which is no series of the kind that was asked for. */
export class OtherExpansion extends CotensorError {}

/** The powers past those that are read through which the form of a series is checked, and those of a finite sum. */
const [AHEAD, MOST_FINITE] = [16, 2000];
/** Past this power the zero test is not asked, and a coefficient that may be 0 is taken to be. */
const MOST_TESTED = 32;

const other = (why: string): CotensorError => new OtherExpansion("domain", why);

/** One value for a number that was found from both sides, unless the two differ by more than their rounding. */
export const fromBothSides = <A>(K: Domain<A>, a: A, b: A): A | undefined => {
  const isSame = K.numbers === "complex" ? agree(K, a, b) : mayBeZero(K, K.sub(a, b), sizeOf(K, a));
  return !isSame ? undefined : isEnclosing(K) && !K.equals(a, b) ? K.hull(a, b) : a;
};

interface Side<A> {
  /** No power is lower, and none that is checked is higher. */
  readonly span: readonly [number, number];
  /** The coefficient of (x − point)ⁿ. */
  readonly at: (n: number) => A;
}

const sideOf = <A>(
  K: Domain<A>,
  e: Expression,
  point: Expression | undefined,
  side: 1 | -1,
  limits: Limits,
): Side<A> => {
  const read = readerAt(K, { point, side }, limits);
  const seriesIn = memoized(({ R, germOf }: Reading<A>) => {
    const [part = { series: R.from([]) }, more] = partsOf(R, germOf(e));
    if (part.offset !== undefined || more !== undefined) throw other("it has an irrational power");
    return { a: part.series, checked: 0 };
  });
  const at = (n: number): A =>
    read((reading) => {
      const [{ R, valueOf }, state, power] = [reading, seriesIn(reading), Fraction.of(BigInt(n))];
      const [{ a }, N] = [state, R.numbers];
      const last = Math.min(positionOf(a, power), lastOf(a));
      checkLimit(limits, "order", last, "the number of terms");
      const isForeign = (value: Recorded): boolean => (n <= MOST_TESTED ? !N.isZero(value) : !mayBeZero(N, value, 1));
      for (; state.checked <= last; state.checked++)
        for (const t of R.termsAt(a, state.checked, N.isKnownZero)) {
          if (Q.sign(t.log) !== 0 && isForeign(t.value)) throw other("it has a logarithm");
          if (!Q.isInteger(t.power) && isForeign(t.value))
            throw other(`it has a branch point, with the power ${t.power}`);
        }
      const isThere = last >= 0 && Q.compare(powerAt(a, last), power) === 0;
      const c = isThere ? R.termsAt(a, last, N.isKnownZero).find(({ log }) => Q.sign(log) === 0)?.value : undefined;
      if (c === undefined || (n <= MOST_TESTED && N.isProvedZero(c))) return K.zero;
      return valueOf(side < 0 && n % 2 !== 0 ? N.neg(c) : c);
    });
  const { a } = read(seriesIn);
  const top = lastOf(a) < Infinity ? toNumber(powerAt(a, Math.max(lastOf(a), 0))) : 0;
  const span = [
    Math.floor(toNumber(a.shift)),
    Math.ceil(Math.min(Math.max(top, toNumber(a.shift)), MOST_FINITE)),
  ] as const;
  return { span, at: memoized(at) };
};

/** The coefficient of each power of x − point, or without a point of 1/x. No power may be below `least`. */
export const laurentAt = <A>(
  K: Domain<A>,
  e: Expression,
  point: Expression | undefined,
  limits: Limits,
  least: number = -Infinity,
): ((n: number) => A) => {
  const tried = ([1, -1] as const).map((side) => attempt(() => sideOf(K, e, point, side, limits)));
  const real = tried.filter((side) => side._tag === "Right" || !(side.left instanceof NotReal));
  const sides = (real.length > 0 ? real : tried).map(orThrow);
  const [first, second = first] = sides;
  let checked = Math.min(...sides.map(({ span }) => span[0]));
  checkLimit(limits, "order", -checked, "the order of the pole");
  const checkThrough = (last: number): void => {
    for (; checked <= last; checked++) {
      const [a, b] = [first.at(checked), second.at(checked)];
      if (checked < least && !K.isKnownZero(a)) throw other("it has a pole");
      if (fromBothSides(K, a, b) === undefined) throw other("its expansions on the two sides differ");
    }
  };
  const known = Math.max(0, ...sides.map(({ span }) => span[1]));
  const at = (n: number): A => {
    // The coefficients ahead need not exist in the domain, and their form is then left unchecked.
    const ahead = attempt(() => checkThrough(Math.max(n, known) + AHEAD));
    if (ahead._tag === "Left" && (ahead.left.code !== "inexact" || checked <= n)) throw ahead.left;
    return fromBothSides(K, first.at(n), second.at(n)) as A;
  };
  at(Math.max(least, -1));
  return at;
};
