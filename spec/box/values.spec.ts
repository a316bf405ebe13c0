/** What the enclosure of an expression over a box claims beyond its values. */
import { Interval } from "cotensor";
import { expect, it } from "vitest";
import { readBoxFunction } from "../../src/box/function.js";
import { enclosedBox } from "../../src/box/segments.js";
import { Evaluator } from "../../src/box/values.js";

const isSmooth = (text: string, on: string) => {
  const { graph, expression, sides } = readBoxFunction(text, { on }, "a test");
  return new Evaluator(Interval, graph).on(enclosedBox(Interval, sides)).isSmooth(expression);
};

it.each([
  ["abs(x)", "x=-1..1", "x=-1..-0.5"],
  ["sqrt(x)", "x=0..1", "x=0.5..1"],
  ["cbrt(x)", "x=-1..1", "x=-1..-0.5"],
  ["x^1.5", "x=0..1", "x=0.5..1"],
  ["asin(x)", "x=-1..0", "x=-0.5..0.5"],
  ["acos(x)", "x=0..1", "x=-0.5..0.5"],
  ["acosh(x)", "x=1..2", "x=1.5..2"],
  ["atan2(x, -1)", "x=-1..1", "x=0.5..1"],
])("%s is not taken for analytic on %s, but is on %s", (text, singular, regular) =>
  expect([isSmooth(text, singular), isSmooth(text, regular)]).toEqual([false, true]),
);
