/** Constant series. */
import type { Engine } from "../../cotensor/engine.js";
import { origin } from "../../cotensor/monomial.js";
import { degrees, nowhere } from "../../cotensor/support.js";
import { Term } from "../../cotensor/term.js";

export const constant = <A>({ domain, dimension }: Engine<A>, value: A): Term<A> =>
  new Term(
    { kind: "constant", value: () => value },
    [],
    domain.isKnownZero(value) ? nowhere(dimension) : degrees(dimension, 0, 0),
  );

/** The constant f(a(0), b(0), …), computed when it is first needed. */
export const ofConstants = <A>(operands: readonly Term<A>[], f: (...constants: A[]) => A): Term<A> =>
  new Term({ kind: "constant", value: (constants) => f(...constants) }, operands, degrees(operands[0].dimension, 0, 0));

export const isKnownConstant = <A>(a: Term<A>): boolean => a.support.degree <= 0;

/** Forces a(0). */
export const constantTerm = <A>(engine: Engine<A>, a: Term<A>): A => engine.coefficient(a, origin(engine.dimension));
