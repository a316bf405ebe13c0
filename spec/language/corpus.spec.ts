import { Real, expand, orThrow, solve } from "cotensor";
import { describe, expect, it } from "vitest";
import { failure } from "../support/errors.js";
import { EQUATIONS, FORMULAS, REFUSALS } from "./corpus.js";

/** Every coefficient up to degree 4, by the name of its function and its monomial. */
const coefficientsOf = (read: typeof expand, text: string) => {
  const { space, functions, warnings } = orThrow(read(Real, text));
  const terms = Object.entries(functions).flatMap(([name, f]) =>
    [...f.truncate(4).terms()].map(({ index, value }) => [`${name} ${index}`, value] as const),
  );
  return { names: space.names, warnings, terms: new Map(terms.filter(([, value]) => Math.abs(value) > 1e-12)) };
};

const expectSame = (read: any, text: string, plain: string) => {
  const [found, expected] = [coefficientsOf(read, text), coefficientsOf(read, plain)];
  expect([found.names, found.warnings, [...found.terms.keys()]]).toEqual([
    expected.names,
    expected.warnings.filter((warning) => warning.includes("regular singular point")),
    [...expected.terms.keys()],
  ]);
  for (const [key, value] of expected.terms) expect(found.terms.get(key)! / value).toBeCloseTo(1, 10);
};

describe("text from textbooks, papers and other programs", () => {
  it.each(EQUATIONS)("%s has the solution of its plain spelling", (text, plain) => expectSame(solve, text, plain));

  it.each(FORMULAS)("%s has the series of its plain spelling", (text, plain) => expectSame(expand, text, plain));

  it.each(REFUSALS)("%s is refused with its cause", (text, cause) => {
    const isSystem = /[yuA]\(.?,?0\) =|^d.* = y$|^∂u|DSolve/.test(text);
    expect(failure(() => coefficientsOf((isSystem ? solve : expand) as any, text)).message).toMatch(cause);
  });
});
