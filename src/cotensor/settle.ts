/**
 * Readies a term for forcing: gives each knot below it its body, finds the cycles, narrows the supports round them, and
 * runs the knots' checks. The only coefficients it reads are constant terms, of divisors and of factors of a recursion.
 *
 * A user's rule for coefficients, or a definition that was put off, may close a cycle that the graph does not show. A
 * constant term may then wait for the very call that wants it. Settling does without such a term, and so only forcing
 * decides what is causal.
 */
import { CotensorError, unless } from "../common/error.js";
import { Reentry } from "./causality.js";
import type { Engine } from "./engine.js";
import { origin } from "./monomial.js";
import { areEqual, meet, withoutConstant } from "./support.js";
import { type Knot, type Term, supportFromOperands } from "./term.js";

/** A definition may unfold for ever, as a continued fraction does. Past this many knots, the rest waits for demand. */
const KNOTS_AT_ONCE = 1000;
const MOST_GENERATIONS = 200;
/** Reading a factor may settle the next generation, whose factors settle the next. That ends with this one. */
const LAST_READ_AHEAD = 4;
/** Every round of narrowing is sound, so this may stop early. It must, for u = x·u gains a degree in each. */
const MOST_ROUNDS = 16;

export const define = <A, N extends number>(knot: Knot<A, N>): Term<A, N> => {
  if (knot.body !== undefined) return knot.body;
  if (knot.defining)
    throw new Reentry("not-causal", `${knot.series?.name ?? "a series"} is forced inside its own definition.`);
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

/** A knot of the library reads its settled operands. If one turns out to wait for it, they count as on its cycle. */
const defineOver = <A, N extends number>(knot: Knot<A, N>, operands: readonly Term<A, N>[]): Term<A, N> => {
  if (knot.defining || operands.length === 0) return define(knot);
  try {
    return define(knot);
  } catch (error) {
    if (!(error instanceof Reentry)) throw error;
  }
  const settled = operands.filter((term) => term.settled);
  for (const term of settled) term.settled = false;
  try {
    return define(knot);
  } finally {
    for (const term of settled) term.settled = true;
  }
};

const narrow = <A, N extends number>(members: readonly Term<A, N>[], rounds: number): void => {
  for (let round = 0, changed = true; changed && round < rounds; round++) {
    changed = false;
    for (const term of members) {
      const before = term.support;
      term.support = meet(before, supportFromOperands(term) ?? before);
      changed ||= term.support !== before && !areEqual(term.support, before);
    }
  }
};

/** The factors from outside a component that may be what makes a user's recursion causal. */
const outerFactors = <A, N extends number>(
  members: readonly Term<A, N>[],
  cyclic: boolean,
  generation: number,
): Term<A, N>[] => {
  const isRecursion =
    cyclic && members.some(({ primitive }) => primitive.kind === "knot" && primitive.series !== undefined);
  if (!isRecursion && !members[0].mayHideCycle) return [];
  const readsAll = isRecursion && generation < LAST_READ_AHEAD;
  return members.flatMap(({ kind, operands }) =>
    kind === "product" ? operands.filter((term) => term.settled && (readsAll || !term.mayHideCycle)) : [],
  );
};

/** In u = 1 + a·u, the factor a makes the cycle causal if its constant term is zero, however that comes about. */
const dropZeroConstant = <A, N extends number>(engine: Engine<A, N>, factor: Term<A, N>): boolean => {
  if (factor.support.valuation > 0) return false;
  const constant = unless(["not-causal"], () => engine.coefficient(factor, origin(engine.dimension)));
  if (constant === undefined || !engine.domain.isKnownZero(constant)) return false;
  factor.support = withoutConstant(factor.support);
  return true;
};

/** A check only brings forward the error that forcing the knot gives, so one that cannot be made yet is left to that. */
const check = <A, N extends number>(knot: Knot<A, N>): void => {
  try {
    knot.check?.();
  } catch (error) {
    if (!(error instanceof Reentry)) throw error;
  }
};

const hidesCycle = <A, N extends number>({ primitive, operands }: Term<A, N>): boolean =>
  operands.some((term) => term.mayHideCycle) || (primitive.kind === "knot" && (primitive.body?.mayHideCycle ?? true));

/** Settles one strongly connected component, given with operands before their users as far as cycles allow. */
const close = <A, N extends number>(
  engine: Engine<A, N>,
  members: readonly Term<A, N>[],
  cyclic: boolean,
  generation: number,
): void => {
  if (members.some(hidesCycle)) for (const term of members) term.mayHideCycle = true;
  const [factors, rounds] = [outerFactors(members, cyclic, generation), cyclic ? MOST_ROUNDS : 1];
  narrow(members, rounds);
  // The members can be forced from here on, since a factor may read them through a user's rule.
  for (const term of members) [term.settled, term.cyclic] = [true, term.cyclic || cyclic];
  try {
    if (factors.filter((factor) => dropZeroConstant(engine, factor)).length > 0) narrow(members, rounds);
    for (const { primitive } of members) if (primitive.kind === "knot") check(primitive);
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
      return defineOver(primitive, operands);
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
      if (visit.reaches >= visit.number)
        close(engine, finished.splice(visit.mark), visit.reaches === visit.number, generation);
      else path[path.length - 1].reaches = Math.min(path[path.length - 1].reaches, visit.reaches);
    } else if (!next.settled) {
      const number = numbers.get(next);
      if (number === undefined) enter(next);
      else visit.reaches = Math.min(visit.reaches, number);
    }
  }
  return root;
};
