/**
 * The plain flow against the certified one, on random fields with kinks, pulses and cancellation.
 * `RUNS=1000 SEED=2` makes a long run.
 */
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { flow } from "cotensor";
import { orThrow } from "../../src/common/error.js";
import { toNumber } from "../../src/number/fraction/binary64.js";

const numRuns = Number(process.env.RUNS ?? 10);
const settings = { numRuns, endOnFailure: true };
const TIMEOUT = 6000 * numRuns;

const tenths = (min: number, max: number) => fc.noBias(fc.integer({ min, max })).map((k) => `(${k / 10})`);
const oneOf = <T>(...values: T[]) => fc.noBias(fc.constantFrom(...values));

/** Formulas that move through 0, or near it. */
const moving = fc
  .tuple(oneOf("t", "t", "y", "y'", "sin(t)", "cos(3*t)", "y*y'", "y - t", "y^2"), tenths(-10, 10))
  .map(([g, c]) => `(${g} - ${c})`);

const kinks = fc
  .tuple(moving, moving, tenths(1, 9))
  .chain(([g, h, c]) =>
    oneOf(
      `abs${g}`,
      `${g}*abs${g}`,
      `abs(abs${g} - ${c})`,
      `(${g} + abs${g})`,
      `abs(abs${g} - abs${h})`,
      `sqrt(abs${g})`,
      `(${g} + abs${g})^2`,
    ),
  )
  .map((term) => `sin(${term})`);

const pulses = fc
  .tuple(moving, oneOf(30, 100, 1000))
  .chain(([g, k]) =>
    oneOf(
      `${k}*exp(-(${k}*${g})^2)/10`,
      `(tanh(30*${g}) - tanh(30*${g} - 3))`,
      `(erf(30*${g}) - erf(30*${g} - 5))`,
      `1/(1 + (${k}*${g})^2)^4`,
      `cos${g}^${2 * k}`,
      `atan(${k}*${g})`,
    ),
  );

const forced = fc
  .record({
    terms: fc.array(fc.tuple(tenths(-10, 10), fc.oneof(kinks, pulses)), { minLength: 1, maxLength: 2 }),
    linear: oneOf("0", "-y", "-sin(y)", "1"),
    start: fc.tuple(tenths(-10, 10), tenths(-10, 10), tenths(-10, 10)),
    to: oneOf(4, 3, -3),
  })
  .map(({ terms, linear, start: [t, y, v], to }) => ({
    text: `y'' = ${linear} + ${terms.map(([c, term]) => `${c}*${term}`).join(" + ")}; y${t} = ${y}; y'${t} = ${v}`,
    to,
  }));

const CANCELLING = [
  "exp(#) - 1",
  "log(1 + #)",
  "sqrt(1 + #) - 1",
  "1 - cos(#)",
  "(1 + #)^3 - 1",
  "sin(#) - #",
  "1 - 1/(1 + #)",
];
const cancelling = fc
  .tuple(
    oneOf(...CANCELLING),
    oneOf(...CANCELLING),
    tenths(3, 20),
    oneOf("0", "1e-3", "1e-9", "1e-20"),
    oneOf("0", "1", "1e-12"),
    oneOf("1e-6", "0.5", "20"),
  )
  .map(([f, g, c, y, size, to]) => ({
    text: `y' = -${c}*(${f.replaceAll("#", "y")}) + ${to === "20" ? 0 : size}*(${g.replaceAll("#", "t")}); y(0) = ${y}`,
    to,
  }));

/** Holds the plain flow to every enclosure that is narrow enough to judge by, and gives the share of those. */
const compare = (
  problems: fc.Arbitrary<{ text: string; to: number | string }>,
  bits: number,
  floor: number,
): number => {
  let judged = 0;
  const property = fc.property(problems, ({ text, to }) => {
    const proof = flow(text, { to, certify: true, bits, steps: 3000 });
    if (proof._tag === "Left") return;
    const ends = Object.entries(proof.right.state).map(
      ([name, { lo, hi }]) => [name, toNumber(lo), toNumber(hi)] as const,
    );
    const scale = Math.max(floor, ...ends.map(([, lo, hi]) => Math.max(-lo, hi)));
    const width = Math.max(...ends.map(([, lo, hi]) => hi - lo));
    if (width > 1e-7 * scale) return;
    judged++;
    const { state, warnings } = orThrow(flow(text, { to }));
    expect(warnings).toEqual([]);
    for (const [name, lo] of ends) expect(Math.abs(state[name] - lo)).toBeLessThanOrEqual(10 * width + 1e-11 * scale);
  });
  fc.assert(property, settings);
  return judged / numRuns;
};

describe("the plain flow agrees with the certified one", () => {
  it("through kinks and pulses", () => expect(compare(forced, 53, 1)).toBeGreaterThan(0.7), TIMEOUT);

  it(
    "to the last digits of a tiny state, where the field cancels",
    () => expect(compare(cancelling, 256, 1e-60)).toBeGreaterThan(0.7),
    TIMEOUT,
  );
});
