/** Values to test against: a formula at an exact point, and a stored polynomial read by the format's own definition. */
import { Ball, Rational as Q, type Stored, orThrow, parseFormula } from "cotensor";
import fc from "fast-check";

export const FINE = Ball(1000);

export const valueOf = (formula: string, point: Record<string, Q>) =>
  orThrow(parseFormula(formula)).evaluate(
    FINE,
    Object.fromEntries(Object.entries(point).map(([name, x]) => [name, FINE.constant(x)])),
  );

/** The point a share of the way through a side. */
export const along = ([a, b]: readonly string[], share: string | number) =>
  Q.add(Q.constant(a), Q.mul(Q.sub(Q.constant(b), Q.constant(a)), Q.constant(share)));

export const storedValue = ({ basis, box, center, nodes, functions }: Stored, point: Q[]): Q => {
  const rows = point.map(() => [Q.one]);
  const basisValue = (axis: number, k: number) => {
    const [x, row, [a, b]] = [point[axis], rows[axis], box![axis].map(Q.constant)];
    while (row.length <= k) {
      const n = row.length;
      if (basis === "chebyshev") {
        const t = Q.div(Q.sub(Q.add(x, x), Q.add(a, b)), Q.sub(b, a));
        row.push(n === 1 ? t : Q.sub(Q.mul(Q.add(t, t), row[n - 1]), row[n - 2]));
      } else
        row.push(
          Q.mul(row[n - 1], Q.sub(x, Q.constant(basis === "taylor" ? (center![axis] as string) : nodes![n - 1]))),
        );
    }
    return row[k];
  };
  return functions.f.terms
    .map(({ index, value }) => index.reduce((c, k, axis) => Q.mul(c, basisValue(axis, k)), Q.constant(value as string)))
    .reduce(Q.add, Q.zero);
};

/** The largest error seen at the points, over the bound. Above 1, the bound is false. */
export const errorOverBound = (formula: string, stored: Stored, shares: (string | number)[] = SHARES): number => {
  let points: Q[][] = [[]];
  for (const side of stored.box!) points = points.flatMap((p) => shares.map((share) => [...p, along(side, share)]));
  const bound = FINE.constant(stored.functions.f.bound!);
  const ratios = points.map((point) => {
    const truth = valueOf(formula, Object.fromEntries(stored.variables.map((name, k) => [name, point[k]])));
    const error = FINE.mignitude(FINE.sub(truth, FINE.constant(storedValue(stored, point))));
    if (FINE.isKnownLess(bound, error)) return Infinity;
    return FINE.isKnownZero(error) ? 0 : FINE.toNumber(FINE.div(error, bound));
  });
  return Math.max(...ratios);
};

/** Both ends, and points that crowd towards them. The middle is not among them. */
export const SHARES = Array.from({ length: 32 }, (_, j) => (Math.sin((Math.PI * j) / 62) ** 2).toFixed(4));

/** Formulas that are defined everywhere, over the whole table of functions. */
export const formulas = (...names: string[]) =>
  fc.letrec<{ f: string }>((tie) => ({
    f: fc.oneof(
      { maxDepth: 3, depthSize: "large" },
      fc.constantFrom(...names, ...names.map((x) => `(${x} - 1/3)`), "0.7", "pi"),
      fc.tuple(tie("f"), fc.constantFrom("+", "-", "*"), tie("f")).map(([a, op, b]) => `(${a} ${op} ${b})`),
      fc
        .tuple(
          fc.constantFrom(
            ...[
              "sin(#)",
              "cos(#)",
              "exp(sin(#))",
              "atan(#)",
              "tanh(#)",
              "erf(#)",
              "asinh(#)",
              "sinc(#)",
              "abs(#)",
              "#^3",
            ],
            ...[
              "1/(1 + #^2)",
              "sqrt(1 + #^2)",
              "log(2 + cos(#))",
              "cbrt(-2 + sin(#))",
              "asin(sin(#)/2)",
              "tan(cos(#))",
            ],
            ...[
              "(2 + sin(#))^cos(#)",
              "(1 + #^2)^(-1.5)",
              "atan2(-1, #)",
              "atan2(#, 2)",
              "cosh(atan(#))",
              "exp2(cos(#))",
            ],
          ),
          tie("f"),
        )
        .map(([shape, a]) => `(${shape.replaceAll("#", a)})`),
    ),
  })).f;

export const sides = fc
  .tuple(fc.integer({ min: -15, max: 15 }), fc.integer({ min: 1, max: 15 }))
  .map(([a, width]) => `${a}/10..${a + width}/10`);
