import { expect, it } from "vitest";
import { asShown } from "../support/output.js";

it.each([
  ["y = [1.25, 1.35]", "y = [1.2, 1.3]"],
  ["[8.01e434294481, 8.02e434294481]", "[8.015e434294481, 8.03e434294481]"],
  ["at most 0.0104 for 0 ≤ x ≤ 0.5", "at most 0.01 for 0 ≤ x ≤ 0.5"],
  ["9.9e-9", "1.018e-8"],
  ["in 9 pieces, at 120 bits", "in 8 pieces, at 112 bits"],
  ["0.9958006771243685", "0.9958006771243683"],
  ["1.7533877\n  + x, within 0.001", "1.75338772086 + x, within 0.001"],
  ["a\nb\nc\nd", "a\n…\nd"],
])("%j passes for %j", (actual, shown) => expect(asShown(actual, shown)).toBe(shown));

it.each([
  ["y = [1.31, 1.35]", "y = [1.2, 1.3]"],
  ["y = [1.1, 1.4]", "y = [1.2, 1.3]"],
  ["at most 0.012", "at most 0.01"],
  ["at most 0", "at most 0.01"],
  ["at most 0.01 for x ≤ 0.50001", "at most 0.01 for x ≤ 0.5"],
  ["0.995800677125", "0.9958006771243683"],
  ["-0.25", "0.25"],
  ["4 roots", "3 roots"],
  ["1/7*x", "1/6*x"],
  ["0x1.000004p+0", "0x1.000002p+0"],
  ["is estimated: 0.5", "is proved: 0.5"],
])("%j does not pass for %j", (actual, shown) => expect(asShown(actual, shown)).not.toBe(shown));
