/**
 * Readies a term for forcing: gives each knot below it its body, finds the cycles, narrows the supports round them, and
 * runs the knots' checks. The only coefficients it reads are constant terms, of divisors and of factors of a recursion.
 */
import { CotensorError } from "../common/error.js";
import type { Engine } from "./engine.js";
import { origin } from "./monomial.js";
import { areEqual, meet, withoutConstant } from "./support.js";
import { type Knot, type Term, supportFromOperands } from "./term.js";

/** A definition may unfold for ever, as a continued fraction does. Past this many knots, the rest waits for demand. */
const KNOTS_AT_ONCE = 1000;
const MOST_GENERATIONS = 200;
/** Every round of narrowing is sound, so this may stop early. It must, for u = x·u gains a degree in each. */
const MOST_ROUNDS = 16;

export const define = <A, N extends number>(knot: Knot<A, N>): Term<A, N> => {
  if (knot.body !== undefined) return knot.body;
  if (knot.defining)
    throw new CotensorError("not-causal", `${knot.series?.name ?? "a series"} is forced inside its own definition.`);
  knot.defining = true;
  try {
    return (knot.body = knot.define());
  } finally {
    knot.defining = false;
  }
};

/** The body of a settled knot, which is itself settled now if that was put off. */
export const bodyOf = <A, N extends number>(engine: Engine<A, N>, knot: Knot<A, N>): Term<A, N> => {
  if (knot.body?.settled) return knot.body;
  const generation = knot.generation ?? 0;
  if (generation > MOST_GENERATIONS)
    throw new CotensorError(
      "limit",
      `a coefficient needs over ${MOST_GENERATIONS * KNOTS_AT_ONCE} nested lazy definitions.`,
    );
  return settle(engine, define(knot), generation);
};

const narrow = <A, N extends number>(term: Term<A, N>): boolean => {
  const before = term.support;
  term.support = meet(before, supportFromOperands(term) ?? before);
  return term.support !== before && !areEqual(term.support, before);
};

/** In u = 1 + a·u, the factor a makes the cycle causal if its constant term is zero, however that comes about. */
const readFactors = <A, N extends number>(engine: Engine<A, N>, cycle: readonly Term<A, N>[]): void => {
  for (const { primitive, operands } of cycle) {
    const factor = primitive.kind === "product" ? operands.find((term) => term.settled) : undefined;
    if (
      factor?.support.valuation === 0 &&
      engine.domain.isKnownZero(engine.coefficient(factor, origin(engine.dimension)))
    )
      factor.support = withoutConstant(factor.support);
  }
};

/** Settles one strongly connected component, given with operands before their users as far as cycles allow. */
const close = <A, N extends number>(engine: Engine<A, N>, members: readonly Term<A, N>[], cyclic: boolean): void => {
  if (cyclic && members.some(({ primitive }) => primitive.kind === "knot" && primitive.series !== undefined))
    readFactors(engine, members);
  for (let round = 0, changed = true; changed && round < (cyclic ? MOST_ROUNDS : 1); round++) {
    changed = false;
    for (const term of members) changed = narrow(term) || changed;
  }
  for (const term of members) [term.settled, term.cyclic] = [true, cyclic];
  try {
    for (const { primitive } of members) if (primitive.kind === "knot") primitive.check?.();
  } catch (error) {
    for (const term of members) term.settled = false;
    throw error;
  }
};

interface Visit<A, N extends number> {
  readonly term: Term<A, N>;
  readonly number: number;
  /** How many terms had been finished and left open when this one was entered. */
  readonly mark: number;
  /** The least number that this term is known to reach among the open ones. */
  reaches: number;
  edge: number;
}

/** Tarjan's algorithm, from a work list. A knot's last edge leads to its body. */
export const settle = <A, N extends number>(
  engine: Engine<A, N>,
  root: Term<A, N>,
  generation: number = 0,
): Term<A, N> => {
  if (root.settled) return root;
  const numbers = new Map<Term<A, N>, number>();
  const path: Visit<A, N>[] = [];
  const finished: Term<A, N>[] = [];
  let defined = 0;
  const enter = (term: Term<A, N>): void => {
    path.push({ term, number: numbers.size, mark: finished.length, reaches: Infinity, edge: 0 });
    numbers.set(term, numbers.size);
  };
  const successor = ({ primitive, operands }: Term<A, N>, edge: number): Term<A, N> | undefined => {
    if (edge !== operands.length || primitive.kind !== "knot") return operands[edge];
    if (primitive.body !== undefined || primitive.series === undefined || defined++ < KNOTS_AT_ONCE)
      return define(primitive);
    primitive.generation = generation + 1;
    return undefined;
  };
  enter(root);
  while (path.length > 0) {
    const visit = path[path.length - 1];
    const next = successor(visit.term, visit.edge++);
    if (next === undefined) {
      path.pop();
      finished.push(visit.term);
      if (visit.reaches >= visit.number) close(engine, finished.splice(visit.mark), visit.reaches === visit.number);
      else path[path.length - 1].reaches = Math.min(path[path.length - 1].reaches, visit.reaches);
    } else if (!next.settled) {
      const number = numbers.get(next);
      if (number === undefined) enter(next);
      else visit.reaches = Math.min(visit.reaches, number);
    }
  }
  return root;
};
