/**
 * Checks an expansion in binary64 against the same one in balls of rising precision, and mends what rounding has spoilt.
 *
 * The balls are forced degree by degree until a count of their arithmetic runs out, so a large expansion is checked at its
 * low degrees only. A loss that shows there earns a larger allowance. The clock decides nothing.
 */
import { type Control, type Tick, startBudget } from "../common/budget.js";
import { type CotensorError, type Result, attempt, hasCode, orThrow } from "../common/error.js";
import { withDefaults } from "../common/limits.js";
import type { Warned } from "../common/warnings.js";
import { type MultiIndex, degreeOf } from "../cotensor/monomial.js";
import { Ball, type BallDomain } from "../number/ball.js";
import type { Domain } from "../number/domain.js";
import { sizeOf } from "../number/zero.js";
import type { Series } from "../series/series.js";
import { space } from "../series/space.js";
import { Expansion } from "./expansion.js";
import { tellingOf } from "./misreadings/misreadings.js";

type Build = <A>(domain: Domain<A>) => Expansion<A>;

/** The products of short balls that one precision may take: for a check, and to mend a loss. */
const WORK = { check: 100_000, mend: 5_000_000 };
/** The third is the first at which a ball round a true zero can lie below the range of binary64. */
const PRECISIONS = [128, 384, 1280, 4096, 16384];
/** Relative errors: one that is replaced where the better value is at hand, and one that is worth time or a warning. */
const ERROR = { replaced: 2 ** -46, lost: 2 ** -33 };

class OutOfWork extends Error {}

/** Balls that stop after so much arithmetic. A call costs a few products, and a long product more than a short one. */
const metered = (K: BallDomain, work: number): BallDomain => {
  let left = work / (1 + (K.bits / 700) ** 1.6);
  const charged =
    <T>(f: (a: T, b: T) => Ball, cost: (a: T) => number) =>
    (a: T, b: T): Ball => {
      if ((left -= cost(a)) >= 0) return f(a, b);
      // What has been forced is still to be read.
      left = Infinity;
      throw new OutOfWork();
    };
  const [add, sub, mul, div] = [K.add, K.sub, K.mul, K.div].map((f) => charged(f, () => 3));
  return { ...K, add, sub, mul, div, dot: charged(K.dot, (a) => a.length + 6) };
};

interface Enclosed {
  readonly K: BallDomain;
  readonly expansion: Expansion<Ball>;
  /** The degree up to which every function is forced. */
  readonly reached: number;
}

/** Undefined if the work does not suffice for the constant terms. */
const enclose = (build: Build, K: BallDomain, order: number, tick: Tick): Result<Enclosed | undefined> => {
  let found: Enclosed | undefined;
  try {
    const built = attempt(() => build(K));
    if (built._tag === "Left") return built;
    const functions = Object.values(built.right.functions);
    for (let reached = 0; reached <= order; reached++) {
      tick();
      const step = attempt(() => functions.forEach((f) => f.truncate(reached)));
      if (step._tag === "Left") return step;
      const isWhole = functions.every((f) => f.term.support.degree <= reached);
      if (isWhole) reached = order;
      found = { K, expansion: built.right, reached };
    }
  } catch (error) {
    if (!(error instanceof OutOfWork)) throw error;
  }
  return { _tag: "Right", right: found };
};

interface Comparison {
  readonly enclosed: Enclosed;
  /** For each function, the better values by their indices. */
  readonly better: readonly Map<string, number>[];
  /** Whether every ball tells its binary64 value. */
  readonly isSharp: boolean;
  /** Whether every ball does, or else lies round 0 and far below the other coefficients. */
  readonly isNarrow: boolean;
  /** The least degree at which digits are lost, or Infinity. Small noise on a zero is no loss. */
  readonly lostAt: number;
}

const compare = <A>(D: Domain<A>, plain: Expansion<A> | undefined, enclosed: Enclosed): Comparison => {
  const { K, expansion, reached } = enclosed;
  let [isSharp, isNarrow, lostAt] = [true, true, Infinity];
  const better = Object.entries(expansion.functions).map(([name, f]) => {
    const [balls, rounded] = [f.truncate(reached), plain?.functions[name].truncate(reached)];
    const largest = balls.terms().reduce((most, { value }) => Math.max(most, K.size(K.mignitude(value))), 0) || 1;
    const values = new Map<string, number>();
    for (const { index } of [...balls.terms(), ...(rounded?.terms() ?? [])]) {
      const ball = balls.coefficient(index);
      const value = K.containsZero(ball) ? 0 : K.toNumber(ball);
      if (!K.isFinite(ball) || !Number.isFinite(value)) {
        isSharp = isNarrow = false;
        continue;
      }
      const radius = K.size(K.radius(ball));
      isSharp &&= radius <= 2 ** -56 * Math.abs(value);
      isNarrow &&= radius <= (value === 0 ? 2 ** -1000 * largest : 2 ** -56 * Math.abs(value));
      const error = sizeOf(D, D.sub(rounded?.coefficient(index) ?? D.zero, D.constant(value)));
      if (error <= 4 * radius + ERROR.replaced * Math.abs(value)) continue;
      values.set(index.join(), value);
      // Underflow takes digits that no precision gives back.
      const scale = value === 0 ? largest : Math.max(Math.abs(value), 2 ** -1000);
      if (error > ERROR.lost * scale) lostAt = Math.min(lostAt, degreeOf(index));
    }
    return values;
  });
  return { enclosed, better, isSharp, isNarrow, lostAt };
};

/** The expansion with the better values. Its series hold only up to the order that was compared. */
const mended = <A>(D: Domain<A>, plain: Expansion<A> | undefined, { enclosed, better }: Comparison): Expansion<A> => {
  if (plain !== undefined && better.every((values) => values.size === 0)) return plain;
  const { space: T, exactCenter, functions, misreadings } = enclosed.expansion;
  const S = space<A, string[]>(D, [...T.names], T);
  const sources = Object.entries(functions).map(([name, f], j): [string, Series<A, string[]>] => {
    const rounded = plain?.functions[name].truncate(enclosed.reached);
    const at = (index: MultiIndex): A => {
      const value = better[j].get(index.join());
      return value === undefined ? (rounded?.coefficient([...index]) ?? D.zero) : D.constant(value);
    };
    return [name, S.source("with more bits", at, f.term.support)];
  });
  return new Expansion(S, exactCenter, sources, plain?.misreadings ?? misreadings);
};

/** Whether the balls stand for the same problem. They take the imaginary unit for a variable. */
const isSame = <A>(D: Domain<A>, plain: Expansion<A> | undefined, { space: T }: Expansion<Ball>): boolean =>
  plain === undefined ? D.numbers === "real" : plain.space.names.join() === T.names.join();

/** The same expansion, forced to `order`. A failure tells of what may have been misread. */
export const forced = <A>(expansion: Expansion<A>, order: number, control: Control): Expansion<A> => {
  tellingOf(expansion.misreadings, () => Object.values(expansion.functions).map((f) => f.truncate(order, control)));
  return expansion;
};

export interface Checked<A> extends Warned {
  readonly expansion: Expansion<A>;
}

/** The expansion in `Real` or `Complex`, forced to `order`, with the digits that rounding took or with a warning. */
export const withDigits = <A>(D: Domain<A>, build: Build, order: number, control: Control): Checked<A> => {
  const first = attempt(() => forced(build(D), order, control));
  // Rounding may have made a divisor 0, a condition false, or an intermediate value infinite.
  if (first._tag === "Left" && !first.left.isOverflow && !hasCode(first.left, "domain", "conditions")) throw first.left;
  const plain = first._tag === "Right" ? first.right : undefined;
  const tick = startBudget(control, "checking the digits");
  const limits = withDefaults(control.limits);
  let [best, refusal]: [Comparison?, CotensorError?] = [];
  let lostAt = Infinity;
  const precisions = PRECISIONS.filter((bits) => bits <= limits.precision);
  for (let k = 0; k < precisions.length; k++) {
    const isMending = lostAt < Infinity;
    const K = metered(Ball(precisions[k], { limits }), isMending ? WORK.mend : WORK.check);
    const enclosed = enclose(build, K, order, tick);
    if (enclosed._tag === "Left") {
      refusal = enclosed.left;
      if (precisions[k] > 1000) break;
      continue;
    }
    if (enclosed.right === undefined || !isSame(D, plain, enclosed.right.expansion)) break;
    refusal = undefined;
    const found = compare(D, plain, enclosed.right);
    const isWhole = found.enclosed.reached === order;
    if (plain !== undefined) lostAt = Math.min(lostAt, found.lostAt);
    if (isWhole) best = found;
    if (!isWhole && !isMending && lostAt < Infinity) k--;
    else if (found.isSharp || (!isWhole && (isMending || k > 0))) break;
  }
  if (plain === undefined) return { expansion: best?.isSharp ? mended(D, plain, best) : orThrow(first), warnings: [] };
  const warnings: string[] = [];
  if (lostAt < Infinity && !best?.isNarrow)
    warnings.push(
      `rounding has spoilt coefficients from degree ${lostAt} on, and recomputing them all would take long. Lower \`order\`, or use \`domain: Ball\` with enough \`bits\`.`,
    );
  else if (best === undefined && D.numbers === "real" && hasCode(refusal, "domain", "conditions"))
    warnings.push(`the series may not exist, since ball arithmetic refuses it: ${refusal.message}`);
  return { expansion: best === undefined ? plain : mended(D, plain, best), warnings };
};
