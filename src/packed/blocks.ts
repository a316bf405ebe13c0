/**
 * Forcing whole degrees at a time, from a work list. A term on a cycle advances by one degree, and any other by all
 * that is asked of it. Where a degree turns out to need itself, as under the space derivative of a PDE, the term is
 * handed to the staircase.
 */
import { forEachMonomialOf } from "../cotensor/support.js";
import type { Term } from "../cotensor/term.js";
import type { Machine } from "./machine.js";
import { Staircase } from "./staircase.js";
import { storeOf } from "./store.js";

const isKnownThrough = <A, N extends number>(term: Term<A, N>, degree: number): boolean =>
  degree < term.support.valuation || Math.min(degree, term.support.degree) < storeOf(term).complete;

/** The highest degree of operand k that the term reads, up to its own degree d. */
const reads = <A, N extends number>({ kind, operands }: Term<A, N>, k: number, d: number): number => {
  switch (kind) {
    case "product":
      return d - operands[1 - k].support.valuation;
    case "over":
      return k === 0 ? d : 0;
    case "set":
      return d + 1;
    case "lift":
      return d - 1;
    default:
      return d;
  }
};

const byStaircase = <A, N extends number>(machine: Machine<A, N>, term: Term<A, N>, target: number): void => {
  const [store, staircase] = [storeOf(term), new Staircase(machine, target)];
  for (let d = store.complete; d <= target; d++) {
    forEachMonomialOf(term.support, d, (index) => staircase.force(term, index.slice()));
    store.complete = Math.max(store.complete, d + 1);
  }
};

/** Makes a settled term known through a degree. */
export const forceDegrees = <A, N extends number>(machine: Machine<A, N>, root: Term<A, N>, order: number): void => {
  const terms: Term<A, N>[] = [];
  const targets: number[] = [];
  /** The degree that each will reach in the end, so that its array is made once. */
  const goals: number[] = [];
  const leave = (): void => {
    storeOf(terms.pop() as Term<A, N>).waiting = false;
    targets.pop();
    goals.pop();
  };
  /** Returns true if the term is known that far, and else sets about it. */
  const need = (term: Term<A, N>, degree: number, goal: number): boolean => {
    if (isKnownThrough(term, degree)) return true;
    const store = storeOf(term);
    const target = Math.min(degree, term.support.degree);
    if (!store.waiting) {
      store.waiting = true;
      terms.push(term);
      targets.push(target);
      goals.push(Math.min(goal, term.support.degree));
    } else if (terms.includes(term)) {
      store.staircase = true;
      while (terms[terms.length - 1] !== term) leave();
    } else byStaircase(machine, term, target); // It waits in a call that is still running a user's callback.
    return false;
  };
  try {
    need(root, order, order);
    while (terms.length > 0) {
      const term = terms[terms.length - 1];
      const target = targets[targets.length - 1];
      const goal = goals[goals.length - 1];
      const store = storeOf(term);
      const { kind } = term;
      if (store.staircase || kind === "source") byStaircase(machine, term, target);
      if (store.complete > target) {
        leave();
        continue;
      }
      const first = Math.max(store.complete, term.support.valuation);
      const last = term.cyclic || kind === "limit" ? first : target;
      const inner = kind === "knot" || kind === "limit" ? machine.inner(term, first) : undefined;
      let ready = inner === undefined || need(inner, last, goal);
      for (let k = 0; ready && inner === undefined && k < term.operands.length; k++)
        ready = need(term.operands[k], reads(term, k, last), reads(term, k, goal));
      if (!ready) continue;
      machine.engine.clock.tick?.();
      machine.degrees(term, first, last, goal);
      store.complete = last + 1;
    }
  } finally {
    while (terms.length > 0) leave();
  }
};
