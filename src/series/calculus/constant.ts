/** Constant series. */
import type { Engine } from "../../cotensor/engine.js";
import { origin } from "../../cotensor/monomial.js";
import { degrees, nowhere } from "../../cotensor/support.js";
import { Term } from "../../cotensor/term.js";

export const constant = <A, N extends number>({ domain, dimension, constants }: Engine<A, N>, value: A): Term<A, N> =>
  new Term({ kind: "constant", value: () => value }, [], domain.isKnownZero(value) ? nowhere(dimension) : constants);

/** The constant f(a(0), b(0), …), computed when it is first needed. */
export const ofConstants = <A, N extends number>(
  operands: readonly Term<A, N>[],
  f: (...constants: A[]) => A,
): Term<A, N> =>
  new Term({ kind: "constant", value: (constants) => f(...constants) }, operands, degrees(operands[0].dimension, 0, 0));

export const isKnownConstant = <A, N extends number>(a: Term<A, N>): boolean => a.support.degree <= 0;

/** Forces a(0). */
export const constantTerm = <A, N extends number>(engine: Engine<A, N>, a: Term<A, N>): A =>
  engine.coefficient(a, origin(engine.dimension));
