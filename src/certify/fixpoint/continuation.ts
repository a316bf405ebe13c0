/**
 * Delimited continuations, on generators. `reset` delimits a computation, and inside it `shift` hands the rest of that
 * computation, as a function, to its argument. A continuation is resumed at most once.
 */

/** What `shift` is given: from the continuation, which waits for a V, to the answer of the enclosing `reset`. */
type Handler<V, Answer> = (continuation: (value: V) => Answer) => Answer;

/** A computation of a T that may shift. `yield*` runs one inside another. */
export type Delimited<T, V, Answer> = Generator<Handler<V, Answer>, T, V>;

export function* shift<V, Answer>(handler: Handler<V, Answer>): Delimited<V, V, Answer> {
  return yield handler;
}

/** Runs a computation to its first shift, or to its end, where `finish` makes the answer. */
export const reset = <T, V, Answer>(computation: Delimited<T, V, Answer>, finish: (value: T) => Answer): Answer => {
  const proceed = (step: IteratorResult<Handler<V, Answer>, T>): Answer =>
    step.done ? finish(step.value) : step.value(resume);
  const resume = (value: V): Answer => proceed(computation.next(value));
  return proceed(computation.next());
};
