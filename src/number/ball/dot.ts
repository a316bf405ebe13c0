/** Σ aᵢbᵢ on balls, rounded once. */
import { add, mul } from "./arithmetic.js";
import { type Ball, ZERO } from "./value.js";

export const dot = (a: readonly Ball[], b: readonly Ball[], p: number): Ball =>
  a.reduce((sum, x, i): Ball => add(sum, mul(x, b[i], p), p), ZERO);
