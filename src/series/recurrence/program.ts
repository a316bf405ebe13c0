/**
 * A graph of terms in one variable as two straight-line programs: one for the constant terms, the *heads*, and one
 * that is run for each degree from 1 up on the *rows* of the other coefficients.
 *
 * Only supports are consulted, which hold for all inputs. No coefficient is read, so nothing that is true of one input
 * alone can enter the program. Terms that differ only in their heads, such as a and 1 + a, share a row.
 */
import { CotensorError } from "../../common/error.js";
import { define } from "../../cotensor/settle.js";
import type { Term } from "../../cotensor/term.js";
import type { TaylorRule } from "../../number/domain.js";

/** What an instruction writes at degree n ≥ 1. A head `h` belongs to the row a, and `g` to the row b. */
export const Op = {
  /** aₙ + bₙ */
  Sum: 0,
  /** aₙ − bₙ */
  Difference: 1,
  /** g·aₙ */
  Scale: 2,
  /** aₙ/g */
  Over: 3,
  /** h·bₙ + g·aₙ + Σ aᵢbₙ₋ᵢ over 0 < i < n */
  Product: 4,
  /** The same where the two factors are one. */
  Square: 5,
  /** n·aₙ */
  Theta: 6,
  /** aₙ/n */
  InverseTheta: 7,
  /** g·aₙ₋₁/n, where a₀ is h. */
  Integral: 8,
  /** Coefficient n of f(h + a), where g is the position of f among the `rules`. */
  Compose: 9,
} as const;

/** Row 0 and head 0 are zero. Instruction k writes row k + 1. */
export interface Instruction {
  readonly op: number;
  readonly a: number;
  readonly b: number;
  readonly h: number;
  readonly g: number;
  /** Degrees above which the result, a and b vanish. */
  readonly degree: number;
  readonly degreeA: number;
  readonly degreeB: number;
}

/** How one head follows from earlier ones. */
export interface Head<A> {
  readonly kind: Term<A, 1>["primitive"]["kind"];
  /** The rule of a constant. */
  readonly value: ((constants: A[]) => A) | undefined;
  readonly slot: number;
  readonly operands: readonly number[];
}

export interface Program<A> {
  /** Input k is head k + 1. */
  readonly headCount: number;
  readonly headOf: ReadonlyMap<Term<A, 1>, number>;
  /** The heads that no input reaches, and the others. */
  readonly fixed: readonly Head<A>[];
  readonly varying: readonly Head<A>[];
  /** The knots' checks. They read heads only. */
  readonly checks: readonly (() => void)[];
  readonly instructions: readonly Instruction[];
  /** The Taylor coefficients of the functions that are composed. */
  readonly rules: readonly TaylorRule[];
  /** The leading outputs of one degree need only this many instructions of that degree. */
  readonly needed: number;
  readonly outputs: readonly { readonly head: number; readonly row: number }[];
}

/** The two primitives that a recorded definition has beyond those of the calculus. Each is a source with operands. */
export const INTEGRAL = { name: "a scaled integral" };
export class Composed {
  readonly name = "a composition";
  constructor(readonly rule: TaylorRule) {}
}

/** Stands for an unbounded degree, as a small integer. */
const ENDLESS = 1 << 29;

const hasHead = <A>(term: Term<A, 1>): boolean => term.support.valuation === 0;
const hasRow = <A>(term: Term<A, 1>): boolean => term.support.degree > 0;

const unsupported = <A>({ primitive }: Term<A, 1>): CotensorError =>
  new CotensorError("usage", `a prepared recurrence cannot hold the primitive "${primitive.kind}".`);

/** Appends to `order` what `roots` need, each term after those that it needs. It works from a list, not the stack. */
const schedule = <T>(roots: Iterable<T>, needs: (t: T) => readonly T[], order: Set<T> = new Set()): Set<T> => {
  const open = new Set<T>();
  for (const root of roots)
    for (const work = [root]; work.length > 0;) {
      const t = work[work.length - 1];
      const next = order.has(t) ? undefined : needs(t).find((u) => !order.has(u));
      if (next === undefined) order.add(work.pop() as T);
      else if (open.has(next)) throw new CotensorError("not-causal", "a coefficient of a recurrence needs itself.");
      else {
        open.add(next);
        work.push(next);
      }
    }
  return order;
};

/** The term that has the same head (or row) as this one, if it only passes that on. `has` tells who has one. */
const passesOn = <A>(term: Term<A, 1>, has: (t: Term<A, 1>) => boolean): Term<A, 1> | undefined => {
  const { primitive } = term;
  const [a, b] = term.operands;
  if (primitive.kind === "knot") return define(primitive);
  if (primitive.kind === "restriction" && primitive.region.valuation <= 1 && primitive.region.degree === Infinity)
    return a;
  if ((primitive.kind === "sum" || primitive.kind === "difference") && !has(b)) return a;
  return primitive.kind === "sum" && !has(a) ? b : undefined;
};

/** The term that computes the head (or row) of this one, or undefined if that is zero. */
const owner = <A>(term: Term<A, 1> | undefined, has: (t: Term<A, 1>) => boolean): Term<A, 1> | undefined => {
  for (let t = term; t !== undefined && has(t);) {
    const next = passesOn(t, has);
    if (next === undefined) return t;
    t = next;
  }
  return undefined;
};

const owners = <A>(terms: Iterable<Term<A, 1>>, has: (t: Term<A, 1>) => boolean): Term<A, 1>[] =>
  [...terms].map((term) => owner(term, has)).filter((term) => term !== undefined);

/** The operands whose coefficient n is read for coefficient n ≥ 1. */
const readAtOnce = <A>({ primitive, operands }: Term<A, 1>): readonly Term<A, 1>[] => {
  const [a, b] = operands;
  if (primitive.kind === "product") return [...(hasHead(b) ? [a] : []), ...(hasHead(a) ? [b] : [])];
  if (primitive.kind === "source" && primitive.series === INTEGRAL) return [];
  return primitive.kind === "over" ? [a] : operands;
};

const opOf = <A>(term: Term<A, 1>): number => {
  const { primitive: p } = term;
  if (p.kind === "sum") return Op.Sum;
  if (p.kind === "difference") return Op.Difference;
  if (p.kind === "product") return Op.Product;
  if (p.kind === "over") return Op.Over;
  if (p.kind === "weigh" && p.weights === "degree") return p.inverse ? Op.InverseTheta : Op.Theta;
  if (p.kind === "source" && p.series === INTEGRAL) return Op.Integral;
  if (p.kind === "source" && p.series instanceof Composed) return Op.Compose;
  throw unsupported(term);
};

/** Each member's position, from 1. */
const numbered = <T>(order: ReadonlySet<T>): Map<T | undefined, number> => {
  const positions = new Map<T | undefined, number>();
  for (const t of order) positions.set(t, positions.size + 1);
  return positions;
};

/** The outputs after the `leading` ones may run a degree behind. */
export const compile = <A>(
  inputs: readonly Term<A, 1>[],
  outputs: readonly Term<A, 1>[],
  leading: number,
): Program<A> => {
  const terms = new Set(outputs);
  for (const { primitive, operands } of terms) {
    for (const operand of operands) terms.add(operand);
    if (primitive.kind === "knot") terms.add(define(primitive));
  }

  // Every head is computed, also one that a zero factor hides: its function may not be defined there.
  const headOrder = schedule(owners(terms, hasHead), (t) => owners(t.operands, hasHead), new Set(inputs));
  const slots = numbered(headOrder);
  const headOf = new Map<Term<A, 1>, number>();
  const checks: (() => void)[] = [];
  for (const t of terms) {
    headOf.set(t, slots.get(owner(t, hasHead)) ?? 0);
    if (t.primitive.kind === "knot" && t.primitive.check) checks.push(t.primitive.check);
  }
  const head = (t: Term<A, 1> | undefined): number => (t === undefined ? 0 : (headOf.get(t) as number));
  const reached = new Set(inputs.map((_, k) => k + 1));
  const [fixed, varying]: Head<A>[][] = [[], []];
  for (const term of [...headOrder].slice(inputs.length)) {
    if (!["constant", "sum", "difference", "product", "over"].includes(term.primitive.kind)) throw unsupported(term);
    const { primitive } = term;
    const value = primitive.kind === "constant" ? primitive.value : undefined;
    const entry = { kind: primitive.kind, value, slot: head(term), operands: term.operands.map(head) };
    const varies = entry.operands.some((slot) => reached.has(slot));
    if (varies) reached.add(entry.slot);
    (varies ? varying : fixed).push(entry);
  }

  const needs = (t: Term<A, 1>): Term<A, 1>[] => owners(readAtOnce(t), hasRow);
  const rowOrder = schedule(owners(outputs.slice(0, leading), hasRow), needs);
  const needed = rowOrder.size;
  schedule(owners(outputs, hasRow), needs, rowOrder);
  for (const t of rowOrder) schedule(owners(t.operands, hasRow), needs, rowOrder);
  const rows = numbered(rowOrder);
  const row = (t: Term<A, 1> | undefined): number => rows.get(owner(t, hasRow)) ?? 0;
  const degree = (t: Term<A, 1> | undefined): number => Math.min(ENDLESS, Math.max(0, t?.support.degree ?? 0));
  const rules: TaylorRule[] = [];
  const instructions = [...rowOrder].map((term) => {
    let op = opOf(term);
    const swapped = op === Op.Product && row(term.operands[0]) === 0;
    const [x, y] = swapped ? term.operands.toReversed() : term.operands;
    const [a, b, h] = [row(x), row(y), head(x)];
    const source = term.primitive.kind === "source" ? term.primitive.series : undefined;
    const g = source instanceof Composed ? rules.push(source.rule) - 1 : head(y);
    if (op === Op.Product) op = b === 0 ? Op.Scale : a === b && h === g ? Op.Square : op;
    return { op, a, b, h, g, degree: degree(term), degreeA: degree(x), degreeB: degree(y) };
  });

  return {
    headCount: headOrder.size + 1,
    headOf,
    fixed,
    varying,
    checks: checks.reverse(),
    instructions,
    rules,
    needed,
    outputs: outputs.map((t) => ({ head: head(t), row: row(t) })),
  };
};
