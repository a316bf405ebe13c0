/**
 * Forcing one coefficient at a time, from a work list.
 *
 * A coefficient waits for those just below it in the same series, so what is known is always a staircase. A product
 * then has only the corners of what it reads to ask for, and an endless ascent runs into a coefficient that is waiting.
 */
import { type Demand, notCausal } from "../cotensor/causality.js";
import { type MultiIndex, degreeOf, moved, origin } from "../cotensor/monomial.js";
import { type Support, contains, factorsOf, isEmpty, monomialsOf } from "../cotensor/support.js";
import type { Term } from "../cotensor/term.js";
import type { Machine } from "./machine.js";
import { KNOWN, UNKNOWN, WAITING, storeOf } from "./store.js";

interface Task<A, N extends number> {
  readonly term: Term<A, N>;
  readonly index: MultiIndex;
  readonly degree: number;
  readonly rank: number;
  /** Whether what it needs has been put on the list. */
  opened: boolean;
  /** The stage that a limit waits for. A higher degree forced meanwhile may move the limit on to one not yet computed. */
  stage?: Term<A, N>;
}

const demandsOf = <A, N extends number>(tasks: readonly Task<A, N>[]): Demand[] =>
  tasks.flatMap(({ term: { primitive }, index, opened }) =>
    opened && "series" in primitive && primitive.series !== undefined ? [{ series: primitive.series, index }] : [],
  );

const COEFFICIENTS_PER_TICK = 64;

export class Staircase<A, N extends number> {
  #computed = 0;
  private readonly tasks: Task<A, N>[] = [];

  /** Arrays are made long enough for the degree `goal`. */
  constructor(
    private readonly machine: Machine<A, N>,
    private readonly goal: number,
  ) {}

  force(term: Term<A, N>, index: MultiIndex): void {
    const { tasks, machine } = this;
    try {
      this.#need(term, index);
      while (tasks.length > 0) {
        const task = tasks[tasks.length - 1];
        const store = storeOf(task.term);
        if (store.stateOf(task.rank, task.degree) === KNOWN) tasks.pop();
        else if (!task.opened) {
          task.opened = true;
          store.mark(task.rank, WAITING);
          this.#open(task);
        } else {
          machine.one(task.term, task.index, task.degree, task.rank, this.goal, task.stage);
          store.mark(task.rank, KNOWN);
          if (++this.#computed % COEFFICIENTS_PER_TICK === 0) machine.engine.clock.tick?.();
        }
      }
    } finally {
      for (const task of tasks.splice(0)) if (task.opened) storeOf(task.term).mark(task.rank, UNKNOWN);
    }
  }

  #need(term: Term<A, N>, index: MultiIndex): void {
    const degree = degreeOf(index);
    if (degree < storeOf(term).complete || !contains(term.support, index)) return;
    this.machine.layout.reach(degree);
    const rank = this.machine.layout.rank(index);
    if (this.#isMissing(term, rank, degree)) this.tasks.push({ term, index, degree, rank, opened: false });
  }

  #isMissing(term: Term<A, N>, rank: number, degree: number): boolean {
    const state = storeOf(term).stateOf(rank, degree);
    if (state !== WAITING) return state === UNKNOWN;
    const { tasks } = this;
    const first = tasks.findIndex((task) => task.opened && task.term === term && task.rank === rank);
    throw notCausal(demandsOf(tasks.slice(Math.max(first, 0))), first < 0);
  }

  /** Every monomial of a region lies below one of its highest degree. */
  #needAll(term: Term<A, N>, region: Support): void {
    if (isEmpty(region) || region.degree < storeOf(term).complete) return;
    if (degreeOf(region.high) === region.degree) return this.#need(term, region.high);
    for (const index of monomialsOf(region, region.degree)) this.#need(term, index);
  }

  #open(task: Task<A, N>): void {
    const { term, index, degree, rank } = task;
    const { primitive, operands, support } = term;
    const a = operands[0];
    const b = operands.length > 1 ? operands[1] : a;
    switch (primitive.kind) {
      case "product":
        this.#needAll(a, factorsOf(index, a.support, b.support));
        this.#needAll(b, factorsOf(index, b.support, a.support));
        break;
      case "over":
        this.#need(a, index);
        this.#need(b, origin(index.length));
        break;
      case "set":
      case "lift":
        this.#need(a, moved(index, primitive.variable, primitive.kind === "set" ? 1 : -1));
        break;
      case "knot":
      case "limit":
        this.#need((task.stage = this.machine.inner(term, degree) as Term<A, N>), index);
        break;
      default:
        for (const operand of operands) this.#need(operand, index);
    }
    // These go on last, and so are done first: the list fills from the bottom up.
    for (let k = 0; k < index.length && degree > support.valuation; k++) {
      if (index[k] <= support.low[k]) continue;
      const below = rank + this.machine.layout.stride(index, degree, k, -1);
      if (this.#isMissing(term, below, degree - 1))
        this.tasks.push({ term, index: moved(index, k, -1), degree: degree - 1, rank: below, opened: false });
    }
  }
}
