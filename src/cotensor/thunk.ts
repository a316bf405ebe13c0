/** Memoised suspensions, forced from a work list so that the call stack does not grow with their depth. */
import { type Demand, isEndless, notCausal } from "./causality.js";

/** A computation that yields each thunk it must wait for. Inside one, `yield* thunk` is the thunk's value. */
export type Steps<T> = Generator<Thunk<unknown>, T, void>;

const FIRST_CHECKED_DEPTH = 64;

/** A value that is computed when first forced, and then kept. If that throws, it can be forced again. */
export class Thunk<out T> {
  private running: Steps<T> | undefined = undefined;

  private constructor(
    private start: (() => Steps<T>) | undefined,
    private value: T | undefined,
    private readonly demand: Demand | undefined,
  ) {}

  /** @internal */
  static of<T>(value: T): Thunk<T> {
    return new Thunk(undefined, value, undefined);
  }

  /** @internal `demand` names the coefficient that this is, should it turn out to be on a cycle. */
  static suspend<T>(start: () => Steps<T>, demand?: Demand): Thunk<T> {
    return new Thunk(start, undefined, demand);
  }

  get isForced(): boolean {
    return this.start === undefined;
  }

  force(): T {
    if (this.start !== undefined) Thunk.run(this);
    return this.value as T;
  }

  /** @internal */
  *[Symbol.iterator](): Steps<T> {
    if (this.start !== undefined) yield this;
    return this.value as T;
  }

  private static run(goal: Thunk<unknown>): void {
    const waiting: Thunk<unknown>[] = [];
    const trail = (thunks: Thunk<unknown>[]): Demand[] => thunks.flatMap(({ demand }) => (demand ? [demand] : []));
    // All but finitely many demands of an endless trail repeat an earlier one, so a look at each doubling finds it.
    let nextCheck = FIRST_CHECKED_DEPTH;
    const enter = (thunk: Thunk<unknown>): void => {
      if (thunk.start === undefined) return;
      if (thunk.running !== undefined) {
        const first = waiting.indexOf(thunk);
        throw notCausal(trail(waiting.slice(Math.max(first, 0))), first < 0);
      }
      thunk.running = thunk.start();
      if (waiting.push(thunk) < nextCheck) return;
      nextCheck *= 2;
      if (isEndless(trail(waiting))) throw notCausal(trail(waiting));
    };
    try {
      enter(goal);
      while (waiting.length > 0) {
        const top = waiting[waiting.length - 1];
        const step = (top.running as Steps<unknown>).next();
        if (!step.done) enter(step.value);
        else {
          top.value = step.value;
          top.start = top.running = undefined;
          waiting.pop();
        }
      }
    } finally {
      for (const thunk of waiting) thunk.running = undefined;
    }
  }
}

// Generator functions stand at the top level: one made inside a call is many times slower to start.
function* mapSteps<S, T>(s: Thunk<S>, f: (s: S) => T): Steps<T> {
  return f(yield* s);
}

function* chainSteps<S, T>(s: Thunk<S>, f: (s: S) => Thunk<T>): Steps<T> {
  return yield* f(yield* s);
}

function* bothSteps<S, T, U>(s: Thunk<S>, t: Thunk<T>, f: (s: S, t: T) => U): Steps<U> {
  return f(yield* s, yield* t);
}

export const map = <S, T>(s: Thunk<S>, f: (s: S) => T): Thunk<T> => Thunk.suspend(() => mapSteps(s, f));

export const chain = <S, T>(s: Thunk<S>, f: (s: S) => Thunk<T>): Thunk<T> => Thunk.suspend(() => chainSteps(s, f));

export const both = <S, T, U>(s: Thunk<S>, t: Thunk<T>, f: (s: S, t: T) => U): Thunk<U> =>
  Thunk.suspend(() => bothSteps(s, t, f));

/** A thunk that is not even made until it is forced. */
export const defer = <T>(make: () => Thunk<T>): Thunk<T> => Thunk.suspend(() => make()[Symbol.iterator]());

/** The result of a computation, from outside any other. */
export const run = <T>(steps: Steps<T>): T => {
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    step.value.force();
  }
};
