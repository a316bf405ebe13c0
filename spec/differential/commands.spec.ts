/**
 * Every certifying command, on random formulas and boxes, against MPFR. What is judged is the printed JSON. Where the
 * formula is regular an answer is due, and where it is undefined a refusal. `RUNS=1000 SEED=2` makes a long run.
 */
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Rational } from "cotensor";
import { json } from "../support/cli.js";
import { atMost } from "../support/mpfr.js";
import { type Box, type Formula, derivative, regularCases, singularCases, textOf, valueOf } from "./formulas.js";

const RUNS = Number(process.env.RUNS ?? 8);
const { add, sub, mul, div, abs, constant: exact, one, zero } = Rational;
const NOISE = exact("1e-120");

const expectInside = (value: Rational, [lo, hi]: string[]) =>
  expect(atMost(exact(lo), add(value, NOISE)) && atMost(sub(value, NOISE), exact(hi)), `outside [${lo}, ${hi}]`).toBe(
    true,
  );

/** The basis functions of a stored result at x, exactly. */
const basisAt = ({ basis, center, nodes, box }: any, x: Rational, degree: number): Rational[] => {
  const [a, b] = box[0].map(exact);
  const s = div(sub(add(x, x), add(a, b)), sub(b, a));
  const values = [one];
  for (let k = 0; k < degree; k++) {
    if (basis !== "chebyshev") values.push(mul(values[k], sub(x, exact(basis === "taylor" ? center[0] : nodes[k]))));
    else values.push(k === 0 ? s : sub(mul(add(s, s), values[k]), values[k - 1]));
  }
  return values;
};

const expectBounded = (out: any, f: Formula, points: number[]) => {
  const [{ terms, bound }] = Object.values<any>(out.functions);
  for (const x of points) {
    const basis = basisAt(out, exact(x), Math.max(0, ...terms.map(({ index }: any) => index[0])));
    const p = terms.reduce(
      (sum: Rational, { index, value }: any) => add(sum, mul(exact(value), basis[index[0]])),
      zero,
    );
    expectInside(abs(sub(valueOf(f, x), p)), ["0", bound]);
  }
};

/** The share of regular cases that may be refused. A short run allows one. */
const REFUSED = 0.05;

/** The same box, 4 times smaller. */
const shrunk = ({ a, b, points }: Box): Box => ({
  a: a / 4,
  b: b / 4,
  on: `x=${a / 4}..${b / 4}`,
  points: points.map((x) => x / 4),
});

/**
 * `variant` is a small number that picks the order, the method and the like. A regular formula may lack a proof because
 * the box is too large for the method, as when a complex pole is near. So a refusal must say `uncertified`, and the same
 * command must succeed on a smaller box.
 */
const holds = async (
  args: (f: Formula, box: Box, variant: number) => string[],
  judge: (out: any, f: Formula, box: Box) => void,
) => {
  const refusals: string[] = [];
  const property = fc.asyncProperty(regularCases, fc.nat(59), async ([f, box], variant) => {
    let out = await json(...args(f, box, variant));
    if (out.error !== undefined) refusals.push(`${args(f, box, variant).join(" ")}: ${out.error.message}`);
    for (let tries = 0; out.error?.code === "uncertified" && tries < 2; tries++) {
      box = shrunk(box);
      out = await json(...args(f, box, variant));
    }
    expect(out.error, args(f, box, variant).join(" ")).toBeUndefined();
    judge(out, f, box);
  });
  await fc.assert(property, { numRuns: RUNS, endOnFailure: true });
  if (process.env.RUNS) console.log([`${RUNS - refusals.length} of ${RUNS} answered`, ...refusals].join("\n"));
  expect(refusals.length, refusals.join("\n")).toBeLessThanOrEqual(Math.ceil(REFUSED * RUNS));
};

const bounded = (out: any, f: Formula, { points }: Box) => expectBounded(out, f, points);
const pick = (variant: number, ...choices: string[]) => choices[variant % choices.length];

/** A nonlinear equation whose solution is f. */
const equationFor = (f: Formula) => `y' = ${textOf(derivative(f))} + sin(y - ${textOf(f)})/2; y(0) = ${textOf(f, "0")}`;

describe("on random formulas and boxes", { timeout: 15_000 * RUNS }, () => {
  it("expand --on bounds the formula", () =>
    holds((f, { on }, k) => ["expand", textOf(f), "--on", on, "--order", `${k >> 2}`], bounded));

  it("solve --on bounds the solution", () =>
    holds(
      (f, { a, b }, k) => [
        "solve",
        equationFor(f),
        "--on",
        `x=${a / 8}..${b / 8}`,
        "--order",
        `${k >> 3}`,
        "--method",
        pick(k, "best", "fixpoint"),
      ],
      (out, f, { points }) =>
        expectBounded(
          out,
          f,
          points.map((x) => x / 8),
        ),
    ));

  it("approx bounds the formula", () =>
    holds(
      (f, { on }, k) => [
        "approx",
        textOf(f),
        "--on",
        on,
        "--degree",
        `${k >> 2}`,
        "--method",
        pick(k, "best", "direct"),
        "--basis",
        pick(k, "chebyshev", "newton", "taylor"),
      ],
      bounded,
    ));

  it("spectral bounds the solution", () =>
    holds((f, { on }, k) => {
      const [slope, a] = [derivative(f), pick(k, "1", "x", "cos(x)")];
      const equation = `y'' - ${a}*y = ${textOf(derivative(slope))} - ${a}*${textOf(f)}`;
      const second = k % 2 ? `y'(0) = ${textOf(slope, "0")}` : `y(1/8) = ${textOf(f, "1/8")}`;
      return [
        "spectral",
        `${equation}; y(0) = ${textOf(f, "0")}; ${second}`,
        "--on",
        on,
        "--degree",
        `${2 + (k >> 2)}`,
      ];
    }, bounded));

  it("range holds every value", () =>
    holds(
      (f, { on }, k) => ["range", textOf(f), "--on", on, "--tolerance", `1e-${3 + (k >> 1)}`],
      (out, f, { points }) => points.forEach((x) => expectInside(valueOf(f, x), [out.min[0], out.max[1]])),
    ));

  it("roots misses no change of sign, and lists nothing without one", () =>
    holds(
      (f, { on }, k) => [
        "roots",
        `sin(8*${textOf(f)})`,
        "--on",
        on,
        "--form",
        pick(k, "taylor2", "lagrange3", "lagrange4", "hermite4", "hermite4-cheap"),
      ],
      (out, f, { points }) => {
        // A point with 200 bits after the binary point stands for a printed end.
        const near = (text: string) =>
          div(exact((exact(text).numerator << 200n) / exact(text).denominator), exact(1n << 200n));
        const at = (x: number | Rational) => valueOf(["sin", ["mul", 8, f]], x);
        for (const [lo, hi] of out.roots) expect(atMost(mul(at(near(lo)), at(near(hi))), exact("1e-55"))).toBe(true);
        points
          .toSorted((p, q) => p - q)
          .reduce((p, q) => {
            const found = [...out.roots, ...out.undecided].some(([lo, hi]) => Number(lo) <= q && p <= Number(hi));
            expect(found || atMost(zero, mul(at(p), at(q)))).toBe(true);
            return q;
          });
      },
    ));

  it("integral undoes the derivative", () =>
    holds(
      (f, { on }, k) => ["integral", textOf(derivative(f)), "--on", on, "--tolerance", `1e-${3 + (k >> 1)}`],
      (out, f, { a, b }) => expectInside(sub(valueOf(f, b), valueOf(f, a)), out.enclosure),
    ));

  it("flow --certify encloses the solution", () =>
    holds(
      (f, { b }, k) => [
        "flow",
        equationFor(f),
        "--to",
        `${b}`,
        "--certify",
        "--steps",
        "200",
        ...(k % 4 ? [] : ["--tolerance", "1e-20"]),
      ],
      (out, f, { b }) => expectInside(valueOf(f, b), out.state.y),
    ));

  it.each(["expand", "approx --degree 4", "range", "integral"])(
    "%s refuses a formula that is undefined in the box",
    (line) =>
      fc.assert(
        fc.asyncProperty(singularCases, async ([f, { on }]) => {
          const { error } = await json(...line.split(" "), textOf(f), "--on", on);
          expect(["domain", "uncertified"]).toContain(error?.code);
        }),
        { numRuns: Math.ceil(RUNS / 4), endOnFailure: true },
      ),
  );
});
