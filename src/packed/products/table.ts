/**
 * The index table of one degree: for each coefficient, its pairs of ranks with the lower first. A table costs two bytes
 * for each multiply-add, and spares the kernel every computation of a rank.
 *
 * Coefficients are sorted by their number of pairs and taken four at a time. A group is that number, then the pairs of
 * the four in turn, then the rank and the middle term of each. An entry holds two 16-bit numbers. Each is a rank plus
 * one, and 0 is a cell of zeros that pads.
 */
import { degrees, factorsOf, monomialsOf } from "../../cotensor/support.js";
import type { Layout } from "../layout.js";
import { Pairs } from "./pairs.js";

/** The most monomials that an entry can tell apart. */
export const MOST_TABLE_RANKS = 0xffff;

const GROUP = 4;

export const buildTable = (layout: Layout, degree: number): Uint32Array => {
  const all = degrees(layout.dimension);
  const pairs = new Pairs(layout);
  const first = layout.start(degree);
  const outputs = monomialsOf(all, degree).map((gamma, place) => {
    const terms = gamma.reduce((product, exponent) => product * (exponent + 1), 1);
    return { gamma, rank: first + place, length: terms >> 1 };
  });
  outputs.sort((p, q) => q.length - p.length);
  let size = 0;
  for (let g = 0; g < outputs.length; g += GROUP) size += 1 + GROUP * (outputs[g].length + 1);
  const table = new Uint32Array(size);
  for (let g = 0, at = 0; g < outputs.length; g += GROUP) {
    const longest = (table[at++] = outputs[g].length);
    outputs.slice(g, g + GROUP).forEach(({ gamma, rank }, lane) => {
      const { runs, end } = pairs.list(gamma, factorsOf(gamma, all, all));
      let [entry, middle] = [at + lane, 0];
      for (let r = 0; r < end; r += 3)
        for (let i = runs[r] + 1, j = runs[r + 1] + 1, stop = i + runs[r + 2]; i < stop && i <= j; i++, j--) {
          if (i === j) middle = i;
          else table[(entry += GROUP) - GROUP] = i | (j << 16);
        }
      table[at + GROUP * longest + lane] = (rank + 1) | (middle << 16);
    });
    at += GROUP * (longest + 1);
  }
  return table;
};
