/**
 * The fixpoint engine (§7.5 of the paper): errors that are defined through each other.
 *
 * `untie` turns each use of an error into an interruption, and `tie` answers the interruptions. The paper asks the user
 * which errors depend on each other. Here an error that is requested while it is itself interrupted is one of them.
 *
 * What is proved: on every cycle of requests lies a guessed error, and with the guesses g the definitions give values
 * F(g) strictly inside g. Why the true errors then lie in F(g) is for each caller to argue.
 */
import type { Tick } from "../../common/budget.js";
import { CotensorError } from "../../common/error.js";
import { uncertified } from "../region.js";
import { type Delimited, reset, shift } from "./continuation.js";

export type Outcome<Key, E> =
  | { readonly tag: "Done"; readonly value: E }
  | { readonly tag: "Request"; readonly key: Key; readonly resume: (value: E) => Outcome<Key, E> };

/** The computation of a T from other errors. Which errors it requests must not depend on the answers. */
export type Requesting<Key, E, T = E> = Delimited<T, E, Outcome<Key, E>>;

/** The definition of each error. */
export type Errors<Key, E> = (key: Key) => Requesting<Key, E>;

/** What guessing needs of errors. */
export interface Guesses<E> {
  readonly zero: E;
  /** A slightly larger error. */
  readonly inflate: (e: E) => E;
  /** True only if `inner` lies in the interior of `outer`. */
  readonly isInside: (inner: E, outer: E) => boolean;
  /** Roughly log₂ of the size, and Infinity for an unbounded error. It only steers. */
  readonly log2Size: (e: E) => number;
}

const MOST_ROUNDS = 400;
const LARGEST_LOG2 = 1e5;

const noFixpoint = (how: string): CotensorError =>
  uncertified(`the equations for the errors have no fixpoint that could be found: they ${how}`);

/** δ(key) = shift (k ↦ Request(key, k)) */
export const untie = <Key, E>(key: Key): Requesting<Key, E> =>
  shift<E, Outcome<Key, E>>((resume) => ({ tag: "Request", key, resume }));

const done = <Key, E>(value: E): Outcome<Key, E> => ({ tag: "Done", value });

/** An error on the way to being solved. The numbers are those of Tarjan's algorithm. */
interface Visit<Key, E> {
  readonly key: Key;
  readonly number: number;
  /** How many errors had been finished and left open when this one was entered. */
  readonly mark: number;
  reaches: number;
  outcome: Outcome<Key, E>;
  isGuessed: boolean;
  /** The answer to a request for it, for now. */
  value: E;
}

/** Gives each error a value, and remembers it. The call stack does not grow with a chain of requests. */
export const tie = <Key, E>(G: Guesses<E>, errors: Errors<Key, E>, tick: Tick): ((key: Key) => E) => {
  const solved = new Map<Key, E>();
  const start = (key: Key): Outcome<Key, E> => reset(errors(key), done<Key, E>);
  const bounded = (value: E): E => {
    if (G.log2Size(value) < LARGEST_LOG2) return value;
    throw noFixpoint("grow without bound");
  };

  /** Iterates g ← inflate(F(g)) until F(g) is inside g. A member requests only guesses and earlier members. */
  const guess = (members: readonly Visit<Key, E>[], open: ReadonlyMap<Key, Visit<Key, E>>): void => {
    const guessed = members.filter(({ isGuessed }) => isGuessed);
    const evaluate = (key: Key): E => {
      let outcome = start(key);
      while (outcome.tag === "Request")
        outcome = outcome.resume(solved.get(outcome.key) ?? (open.get(outcome.key) as Visit<Key, E>).value);
      return bounded(outcome.value);
    };
    const period = 6 + guessed.length;
    const sizes: number[] = [];
    for (let round = 0; round < MOST_ROUNDS; round++) {
      tick();
      for (const member of guessed) member.value = G.inflate(member.value);
      const images: E[] = [];
      for (const member of members)
        if (member.isGuessed) images.push(evaluate(member.key));
        else member.value = evaluate(member.key);
      const holds = guessed.every(({ value }, k) => G.isInside(images[k], value));
      guessed.forEach((member, k) => void (member.value = images[k]));
      if (holds) return;
      if (round % period > 0) continue;
      // The steps of a contraction shrink. Giving up is always sound.
      sizes.push(images.reduce((most, e) => Math.max(most, G.log2Size(e)), -Infinity));
      const [a, b, c] = sizes.slice(-3);
      if (sizes.length > 3 && c > b && 2 ** (c - b) - 1 >= 1 - 2 ** (a - b)) break;
    }
    throw noFixpoint("do not contract");
  };

  return (goal) => {
    const open = new Map<Key, Visit<Key, E>>();
    const [path, finished]: Visit<Key, E>[][] = [[], []];
    let count = 0;
    const enter = (key: Key): void => {
      tick();
      const [number, mark, outcome] = [count++, finished.length, start(key)];
      path.push({ key, number, mark, reaches: number, outcome, isGuessed: false, value: G.zero });
      open.set(key, path[path.length - 1]);
    };
    const close = (members: readonly Visit<Key, E>[]): void => {
      if (members.some(({ isGuessed }) => isGuessed)) guess(members, open);
      for (const { key, value } of members) {
        solved.set(key, value);
        open.delete(key);
      }
    };
    if (!solved.has(goal)) enter(goal);
    while (path.length > 0) {
      const visit = path[path.length - 1];
      const { outcome } = visit;
      if (outcome.tag === "Done") {
        visit.value = bounded(outcome.value);
        finished.push(path.pop() as Visit<Key, E>);
        if (visit.reaches === visit.number) close(finished.splice(visit.mark));
        continue;
      }
      const known = solved.get(outcome.key);
      const other = known === undefined ? open.get(outcome.key) : undefined;
      if (known !== undefined) visit.outcome = outcome.resume(known);
      else if (other === undefined) enter(outcome.key);
      else {
        other.isGuessed ||= other.outcome.tag === "Request";
        visit.reaches = Math.min(visit.reaches, other.reaches);
        visit.outcome = outcome.resume(other.value);
      }
    }
    return solved.get(goal) as E;
  };
};

/** fixpoint expr = tie (expr untie) */
export const fixpoint = <Key, E>(
  G: Guesses<E>,
  expr: (self: Errors<Key, E>) => Errors<Key, E>,
  tick: Tick,
): ((key: Key) => E) => tie(G, expr(untie), tick);
