import { expectTypeOf, it } from "vitest";
import { Interval } from "../../src/number/interval.js";
import { type Uniform, type WithRemainder, sum } from "../../src/polynomial/remainder.js";

declare const uniform: Uniform<Interval>;
declare const l1: WithRemainder<Interval, "l1">;
declare const signed: WithRemainder<Interval, "signed">;

it("a uniform remainder never passes for an ℓ¹ one", () => {
  expectTypeOf(sum(Interval, l1, l1)).toEqualTypeOf(l1);
  expectTypeOf(uniform).not.toMatchTypeOf(l1);
  // @ts-expect-error The norms differ.
  sum(Interval, l1, uniform);
  // @ts-expect-error A signed remainder is no bound on a norm.
  sum(Interval, signed, signed);
});
