/** Limits and residues. */
import { CotensorError, type Result, attempt, ifSucceeds, orThrow } from "../common/error.js";
import type { FunctionInput } from "../formula/formula.js";
import { tellingOf } from "../formula/misreadings/misreadings.js";
import { functionOf } from "../graph/evaluate.js";
import { FIRST_ORDER, withGerm } from "../model/germ/near.js";
import { Reach } from "../model/germ/reach.js";
import { Ball } from "../number/ball.js";
import type { Domain } from "../number/domain.js";
import { NotReal } from "../singular/germ.js";
import { OtherExpansion, fromBothSides, laurentAt } from "../singular/laurent.js";
import { type Recorded, Undecided, recomputedIn } from "../singular/numbers.js";
import type { Place } from "../singular/place.js";
import { readerAt } from "../singular/reading.js";
import { type AsymptoticOptions, type Subject, readSubject } from "./asymptotic.js";

export type Limit<A> = A | "inf" | "-inf";

/** Bounds are tried within 2⁻ⁿ of the point, for each of these n. */
const DEPTHS = [8, 64, 1024];

/** A function without a series, such as x·sin(1/x), may still have a limit that bounds on it show. */
const byBounds = ({ expression, name }: Subject, place: Place): Recorded | number | undefined => {
  const [K, f] = [Ball(128), functionOf(expression, [name])];
  for (const depth of DEPTHS) {
    const found = ifSucceeds(() =>
      withGerm(f, place, new Reach(K, K.scale2(K.one, -depth)), FIRST_ORDER, ({ G, germ }) => {
        const limit = G.limit(germ);
        if (limit === undefined) throw new Undecided("domain", "no limit was found.");
        return limit;
      }),
    );
    if (found !== undefined) return found;
  }
  return undefined;
};

const oneSided = <A>(K: Domain<A>, subject: Subject, place: Place): Limit<A> =>
  readerAt(
    K,
    place,
    subject.limits,
  )(({ R, G, germOf, valueOf }) => {
    const first = attempt(() => G.limit(germOf(subject.expression)));
    const mayBeBounded = first._tag === "Left" && first.left.code === "domain" && !(first.left instanceof NotReal);
    const bounded = mayBeBounded ? byBounds(subject, place) : undefined;
    const found = typeof bounded === "object" ? recomputedIn(R.numbers)(bounded) : (bounded ?? orThrow(first));
    if (typeof found === "object") return R.numbers.isProvedZero(found) ? K.zero : valueOf(found);
    if (found === undefined || R.numbers.isComplex)
      throw new CotensorError("domain", "the function has no finite limit there.");
    return found === 0 ? K.zero : found < 0 ? "-inf" : "inf";
  });

/** The limit of a function of one variable. Without a `side` it is taken from each side on which the function is real. */
export const limit = <A>(domain: Domain<A>, f: FunctionInput, options: AsymptoticOptions = {}): Result<Limit<A>> =>
  attempt(() => {
    const subject = readSubject(domain, f, options);
    const { place } = subject;
    const sides = place.point && options.side === undefined ? ([1, -1] as const) : [place.side];
    const tried = sides.map((side) => attempt(() => oneSided(domain, subject, { ...place, side })));
    const real = tried.filter((side) => side._tag === "Right" || !(side.left instanceof NotReal));
    const [a, b = a] = tellingOf(subject.misreadings, () => (real.length > 0 ? real : tried).map(orThrow));
    const isInfinite = (y: Limit<A>): y is "inf" | "-inf" => y === "inf" || y === "-inf";
    const both = isInfinite(a) || isInfinite(b) ? (a === b ? a : undefined) : fromBothSides(domain, a, b);
    if (both !== undefined) return both;
    const [above, below] = [a, b].map((y) => (isInfinite(y) ? y : domain.show(y)));
    throw new CotensorError("domain", `the limit is ${above} from above, and ${below} from below. Choose a \`side\`.`);
  });

/** The coefficient of 1/(x − a) in the Laurent series at a. At infinity it is that of −1/x. */
export const residue = <A>(
  domain: Domain<A>,
  f: FunctionInput,
  options: Omit<AsymptoticOptions, "side"> = {},
): Result<A> =>
  attempt(() => {
    const { expression, place, limits, misreadings } = readSubject(domain, f, options);
    try {
      const at = tellingOf(misreadings, () => laurentAt(domain, expression, place.point, limits));
      return place.point ? at(-1) : domain.sub(domain.zero, at(1));
    } catch (error) {
      if (!(error instanceof OtherExpansion)) throw error;
      throw new CotensorError("domain", `the function has no residue there, since ${error.message}.`);
    }
  });
