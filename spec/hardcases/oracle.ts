/** Brute force: MPFR gives the digits of each image, and the run is counted in their text. */
import { init } from "gmp-wasm";

const g: any = (await init()).binding;
const TOWARD_ZERO = 1;

export interface Layout {
  precision: number;
  maxExponent: number;
}

/** The floats in [from, to), by stepping. */
export const floatsIn = ({ precision, maxExponent }: Layout, from: number, to: number): number[] => {
  const gapAbove = (x: number) => {
    let e = Math.min(Math.floor(Math.log2(Math.abs(x))) + 1, maxExponent);
    while (e > 1 - maxExponent && (x > 0 ? 2 ** e > x : 2 ** e >= -x)) e--;
    return 2 ** (Math.max(e, 1 - maxExponent) - precision + 1);
  };
  const largest = (2 - 2 ** (1 - precision)) * 2 ** maxExponent;
  const floats = [];
  for (let x = Math.max(from, -largest); x < to && x <= largest; x += gapAbove(x)) floats.push(x);
  return floats;
};

/** What a search must report for `mpfr_NAME(x, ...more)`. `bits` must hold the longest run. */
export const bruteForce = (
  [name, ...more]: [string, ...number[]],
  format: Layout,
  inputs: number[],
  least: number,
  bits = 128,
) => {
  const [x, y, z] = [g.mpfr_t(), g.mpfr_t(), g.mpz_t()];
  g.mpfr_init2(x, 53);
  g.mpfr_init2(y, bits);
  g.mpz_init(z);
  const found = {
    cases: [] as object[],
    exact: [] as number[],
    overflow: [] as number[][],
    underflow: [] as number[][],
  };
  inputs.forEach((input, k) => {
    const extend = (ranges: number[][]) =>
      k > 0 && ranges.at(-1)?.[1] === inputs[k - 1] ? (ranges.at(-1)![1] = input) : ranges.push([input, input]);
    g.mpfr_set_d(x, input, TOWARD_ZERO);
    const isExact = g[`mpfr_${name}`](y, x, ...more, TOWARD_ZERO) === 0;
    if (g.mpfr_zero_p(y)) return isExact ? found.exact.push(input) : extend(found.underflow);
    const e = g.mpfr_get_exp(y) - 1;
    if (e > format.maxExponent) return extend(found.overflow);
    // The round bit is digit number `kept`, counted from 0. It is −1 when the round bit is a leading zero.
    const kept = format.precision - Math.max(1 - format.maxExponent - e, 0);
    if (kept < -1) return extend(found.underflow);
    g.mpfr_get_z_2exp(z, y);
    const digits = `0${g.mpz_to_string(z, 2).replace("-", "")}`;
    const [roundBit, tail] = [digits[kept + 1], digits.slice(kept + 2)];
    if (isExact && !tail.includes("1")) return found.exact.push(input);
    const run = tail.indexOf(tail[0] === "0" ? "1" : "0");
    if (run < 0) throw new Error(`${bits} bits do not hold the run of ${name}(${input})`);
    if (run >= least) found.cases.push({ x: input, run, rounding: roundBit === tail[0] ? "directed" : "nearest" });
  });
  return { ...found, undecided: [] };
};

export const listsOf = ({ cases, exact, undecided, overflow, underflow }: any) => ({
  cases,
  exact,
  undecided,
  overflow,
  underflow,
});
