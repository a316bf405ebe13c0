/** A linearisation from full matrices. */
import { bandedLinearisation } from "./banded.js";
import type { Linearisation } from "./system.js";

/** J and M lie row by row, and M is the identity by default. Zeros at the ends of a row or column cost next to nothing. */
export const denseLinearisation = (n: number, J: Float64Array, M?: Float64Array): Linearisation =>
  bandedLinearisation(n, n, (put) => {
    for (let i = 0; i < n; i++)
      for (let j = 0; j < n; j++) {
        const m = M === undefined ? Number(i === j) : M[i * n + j];
        if (m !== 0 || J[i * n + j] !== 0) put(i, j, J[i * n + j], m);
      }
  });
