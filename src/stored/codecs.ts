/** io-ts codecs of the stored format. Decoding returns the very object it was given, so unknown keys survive. */
import { chain } from "fp-ts/lib/Either.js";
import * as t from "io-ts/lib/index.js";
import { CotensorError, attempt } from "../common/error.js";
import { type Domain, valueIn } from "../number/domain.js";
import { Polynomial } from "../series/polynomial.js";
import { findInconsistency } from "./consistency.js";
import type { Stored, StoredNumber } from "./format.js";
import { checkLiteral, compareLiterals } from "./literals.js";
import { readNumber, storeExactly } from "./numbers.js";
import { polynomialOf, storePolynomial } from "./polynomial.js";

/** The value of `work`, or its error as a failure at this place. */
const trying = <T>(u: unknown, context: t.Context, work: () => T): t.Validation<T> => {
  const result = attempt(work);
  return result._tag === "Right" ? t.success(result.right) : t.failure(u, context, result.left.message);
};

/** A codec that changes nothing, from its check. */
const checking = <T>(name: string, validate: t.Validate<unknown, T>): t.Type<T> =>
  new t.Type<T>(name, (u): u is T => validate(u, [])._tag === "Right", validate, t.identity);

/** The values of `base` that `check` does not throw on. */
const such = <T>(name: string, base: t.Type<T>, check: (value: T) => unknown): t.Type<T> =>
  checking(name, (u, c) => chain((value: T) => trying(u, c, () => (check(value), value)))(base.validate(u, c)));

const NumberText = such('a number in quotes, such as "0.5" or "1/3"', t.string, checkLiteral);
const isNatural = (u: unknown): u is number => Number.isSafeInteger(u) && (u as number) >= 0;
const Natural = checking<number>("a whole number from 0 up", (u, c) => (isNatural(u) ? t.success(u) : t.failure(u, c)));
const list = <T>(item: t.Type<T>): t.Type<readonly T[]> => t.readonlyArray(item, "a list");

const Ordered = such("", t.tuple([NumberText, NumberText]), ([lo, hi]) => {
  if (compareLiterals(lo, hi) > 0)
    throw new CotensorError("usage", "the ends of this enclosure are in the wrong order.");
});
const Ends = checking<readonly [string, string]>('two ends, such as ["0", "1"]', (u, c) =>
  Array.isArray(u) && u.length === 2 ? Ordered.validate(u, c) : t.failure(u, c),
);
const Parts = t.type({ re: NumberText, im: NumberText });

const AnyNumber = checking<StoredNumber>(NumberText.name, (u, c) =>
  (Array.isArray(u) ? Ends : typeof u === "object" ? Parts : NumberText).validate(u, c),
);

const optional = <T>(codec: t.Type<T>): t.Type<T | undefined> =>
  checking<T | undefined>(codec.name, (u, c) => (u === undefined ? t.success(u) : codec.validate(u, c)));

const Version = t.type(
  {
    format: checking<1>("the format's number, 1", (u, c) => {
      if (u === 1) return t.success(u);
      const newer = Number.isInteger(u) && (u as number) > 1;
      return t.failure(
        u,
        c,
        newer ? `format ${String(u)} is newer than this version reads. Upgrade cotensor.` : undefined,
      );
    }),
  },
  "an object",
);

/** Most of a file in many variables is indices, so the slow way, which names the place of an error, is kept for errors. */
const Index = checking<readonly number[]>("a list", (u, c) =>
  Array.isArray(u) && u.findIndex((n) => !isNatural(n)) < 0 ? t.success(u) : list(Natural).validate(u, c),
);

const StoredTermCodec = t.type({ index: Index, value: AnyNumber }, "an object with an index and a value");

const Shape = t.type({
  variables: list(checking<string>("a name", t.string.validate)),
  basis: t.keyof({ taylor: null, chebyshev: null, newton: null }, "taylor, chebyshev or newton"),
  center: optional(list(AnyNumber)),
  nodes: optional(list(NumberText)),
  order: optional(Natural),
  box: optional(list(Ends)),
  warnings: optional(list(checking<string>("a sentence", t.string.validate))),
  functions: t.record(
    t.string,
    t.type(
      { terms: list(StoredTermCodec), bound: optional(NumberText), relativeBound: optional(NumberText) },
      "an object with terms",
    ),
    "an object that names the functions",
  ),
});

/** The stored format. The version is checked first, as a newer file may differ in every other way. */
export const StoredCodec: t.Type<Stored> = checking("an object", (u, c) => {
  for (const codec of [Version, Shape]) {
    const result = codec.validate(u, c);
    if (result._tag === "Left") return result;
  }
  const found = findInconsistency(u as Stored);
  if (found === undefined) return t.success(u as Stored);
  return t.failure(u, [...c, ...found.path.map((key) => ({ key: String(key), type: t.unknown }))], found.why);
});

/** Values of a domain. Decoding what was encoded gives the same value. */
export const numberCodec = <A>(K: Domain<A>): t.Type<A, StoredNumber> =>
  new t.Type<A, StoredNumber>(
    K.name,
    (u): u is A => typeof u === typeof K.zero && attempt(() => valueIn(K, u as A))._tag === "Right",
    (u, c) => chain((x: StoredNumber) => trying(u, c, () => readNumber(K, x)))(AnyNumber.validate(u, c)),
    (value) => storeExactly(K, value),
  );

/** Polynomials over a domain, as the stored format. `name` picks the function of a file that has several. */
export const polynomialCodec = <A>(K: Domain<A>, name?: string): t.Type<Polynomial<A, string[]>, Stored> =>
  new t.Type<Polynomial<A, string[]>, Stored>(
    `a polynomial over ${K.name}`,
    (u): u is Polynomial<A, string[]> => u instanceof Polynomial && u.domain.name === K.name,
    (u, c) => chain((stored: Stored) => trying(u, c, () => polynomialOf(K, stored, name)))(StoredCodec.validate(u, c)),
    (p) => storePolynomial(p, name),
  );
