/** Random series, as programs that can be built in any space. */
import fc from "fast-check";
import * as lib from "cotensor";

export type Program = (S: any, self?: any) => any;

const name = (S: any, k: number) => S.names[k % S.names.length];
const variable = fc.nat(3);

/** Small whole coefficients that depend on the index in no regular way. */
export const scrambled = (seed: number) => (index: readonly number[]) =>
  (index.reduce((hash, exponent) => (hash * 31 + exponent * 17 + 5) % 1009, seed) % 7) - 3;

/** A series times a variable, which has no constant term. */
const vanishing = (S: any, f: any, k: number) => f.mul(S.variables[name(S, k)]);

/** Programs over the whole algebra whose values are rational. `self` is the unknown of the innermost `fix`. */
export const programs: fc.Arbitrary<Program> = fc.letrec<{ program: Program }>((tie) => {
  const p = tie("program");
  const fn = fc.constantFrom(...(["exp", "sin", "cos", "tan", "atan", "asin", "log1p", "tanh", "sinc"] as const));
  return {
    program: fc.oneof(
      { maxDepth: 4, depthSize: "large" },
      fc.oneof(
        fc.integer({ min: -2, max: 2 }).map(
          (c): Program =>
            (S) =>
              S.constant(c),
        ),
        variable.map(
          (k): Program =>
            (S) =>
              S.variables[name(S, k)],
        ),
        fc.nat(99).map(
          (seed): Program =>
            (S) =>
              S.fromCoefficients(scrambled(seed)),
        ),
        fc.constant<Program>((S, self) => self ?? S.constant(1)),
      ),
      fc.tuple(fc.constantFrom("add", "sub", "mul", "mul", "hadamard"), p, p).map(
        ([op, a, b]): Program =>
          (S, u) =>
            a(S, u)[op](b(S, u)),
      ),
      fc.tuple(fc.constantFrom("integrate", "lift"), p, variable).map(
        ([op, a, k]): Program =>
          (S, u) =>
            a(S, u)[op](name(S, k)),
      ),
      // Inside a recursion, these keep to the variables that it does not advance in.
      fc.tuple(fc.constantFrom("diff", "set"), p, variable).map(
        ([op, a, k]): Program =>
          (S, u) =>
            u && k % S.names.length === 0 ? a(S, u) : a(S, u)[op](name(S, k)),
      ),
      fc.tuple(p, p, variable).map(
        ([a, b, k]): Program =>
          (S, u) =>
            a(S, u).div(vanishing(S, b(S, u), k).add(2)),
      ),
      fc.tuple(fn, p, variable).map(
        ([f, a, k]): Program =>
          (S, u) =>
            lib[f](vanishing(S, a(S, u), k)),
      ),
      fc.tuple(p, variable).map(
        ([a, k]): Program =>
          (S, u) =>
            vanishing(S, a(S, u), k).add(1).pow("-1/2"),
      ),
      fc.tuple(p, p).map(
        ([a, b]): Program =>
          (S, u) =>
            S.fix((v: any) => a(S, u).add(b(S, v).integrate(S.names[0]))),
      ),
    ),
  };
}).program;

export const namesOf = (dimension: number): string[] => ["t", "x", "y", "z", "w", "v"].slice(0, dimension);

/** All indices of total degree at most `order`. */
export const indices = (dimension: number, order: number): number[][] =>
  dimension === 0
    ? [[]]
    : Array.from({ length: order + 1 }, (_, k) => indices(dimension - 1, order - k).map((rest) => [k, ...rest])).flat();
