/** A partition of [−1, 1] into pieces on which some formulas are smooth. It finds their kinks, jumps and pulses. */
import { memoized } from "../../common/once.js";
import type { Expression } from "../../graph/expression.js";
import { type Arrays, largestOf } from "../grid/arrays.js";
import { vectorised } from "../grid/program.js";

/** The nodes of one piece. */
export const PANEL_SIZE = 32;
/** The first partition is this fine, so a feature is seen if it is about a 10,000th of the range wide. */
const FIRST_PANELS = 128;
const MOST_SPLITS = 2000;
const SHORTEST = 2 ** -48;
/** Other variables are held at each of these in turn, as shares of their range. No symmetry hides anything there. */
const LINES = [0.07, 0.31, 0.53, 0.74, 0.96];
/** A point is singular if no piece of this half width about it is smooth. */
const NEIGHBOURHOOD = 2 ** -10;

export interface Panels {
  /** From −1 to 1. */
  readonly ends: readonly number[];
  /** Those of the ends near which a formula is not smooth. */
  readonly singular: readonly number[];
}

interface Panel {
  readonly a: number;
  readonly b: number;
  /** For each formula, the size of its last coefficients, and its integral. */
  readonly tails: readonly number[];
  readonly integrals: readonly number[];
}

/** The function that samples a piece, and the largest value of each formula that it has seen. */
const samplerOf = (
  arrays: Arrays<number>,
  formulas: readonly Expression[],
  along: string,
  time: string,
): { readonly panelOn: (a: number, b: number) => Panel; readonly scales: readonly number[] } => {
  const { nodes, toCoefficients } = arrays.basis(false, PANEL_SIZE);
  const own = new Float64Array(PANEL_SIZE * LINES.length);
  const work: (() => void)[] = [];
  let others = 0;
  const valuesOf = memoized((name: string): Float64Array => {
    if (name === along) return own;
    const stride = ++others;
    const shares = own.map((_, k) => LINES[(stride * Math.floor(k / PANEL_SIZE)) % LINES.length]);
    return name === time ? shares : shares.map((share) => 2 * share - 1);
  });
  const sample = vectorised(
    arrays,
    ({ name }) => valuesOf(name),
    (step) => work.push(step),
  );
  const outputs = formulas.map((e) => sample(e));
  const [line, coefficients] = [new Float64Array(PANEL_SIZE), new Float64Array(PANEL_SIZE)];
  const scales = formulas.map(() => 0);
  const panelOn = (a: number, b: number): Panel => {
    for (let k = 0; k < own.length; k++) {
      const x = (a + b) / 2 + ((b - a) / 2) * nodes[k % PANEL_SIZE];
      own[k] = along === time ? (x + 1) / 2 : x;
    }
    for (const step of work) step();
    const [tails, integrals] = [scales.map(() => 0), scales.map(() => 0)];
    outputs.forEach((values, i) => {
      // A formula without a value is left to the solver, which tells where that happens.
      for (let at = 0; at + PANEL_SIZE <= values.length; at += PANEL_SIZE) {
        for (let k = 0; k < PANEL_SIZE; k++) line[k] = Number.isFinite(values[at + k]) ? values[at + k] : 0;
        scales[i] = Math.max(scales[i], largestOf(line));
        toCoefficients(line, coefficients);
        for (let k = PANEL_SIZE - 4; k < PANEL_SIZE; k++) tails[i] = Math.max(tails[i], Math.abs(coefficients[k]));
        for (let k = 0; k < PANEL_SIZE; k += 2) integrals[i] += ((b - a) * coefficients[k]) / (1 - k * k);
      }
    });
    return { a, b, tails, integrals };
  };
  return { panelOn, scales };
};

/**
 * Pieces are split until they are smooth, and then joined as long as that loses nothing of the integrals. The time, which
 * runs from 0 to 1, is mapped to [−1, 1] here. `accuracy` is relative to each formula's largest value.
 */
export const panelsOf = (
  arrays: Arrays<number>,
  formulas: readonly Expression[],
  along: string,
  time: string,
  accuracy: number,
): Panels => {
  if (formulas.length === 0) return { ends: [-1, 1], singular: [] };
  const { panelOn, scales } = samplerOf(arrays, formulas, along, time);
  const areSmall = (errors: readonly number[]): boolean =>
    errors.every((e, i) => !(Math.abs(e) > accuracy * scales[i]));
  // A piece has no nodes at its very ends, so those are looked at apart.
  const isSmoothAt = (x: number, reach: number): boolean =>
    areSmall(panelOn(Math.max(x - reach, -1), Math.min(x + reach, 1)).tails);
  const waiting = Array.from({ length: FIRST_PANELS }, (_, k) =>
    panelOn(1 - (2 * k + 2) / FIRST_PANELS, 1 - (2 * k) / FIRST_PANELS),
  );
  const ends = [-1];
  let before: readonly number[] | undefined;
  for (let splits = 0, panel = waiting.pop(); panel !== undefined; panel = waiting.pop()) {
    const { a, b, tails, integrals } = panel;
    const isSmooth = areSmall(tails) && [a, b].every((end) => isSmoothAt(end, (b - a) / 16));
    if (!isSmooth && b - a >= SHORTEST && ++splits <= MOST_SPLITS) {
      waiting.push(panelOn((a + b) / 2, b), panelOn(a, (a + b) / 2));
      continue;
    }
    const sums = integrals.map((integral, i) => integral + (before?.[i] ?? 0));
    const joined = panelOn(ends[ends.length - 1], b);
    const fits = areSmall(joined.tails) && areSmall(joined.integrals.map((integral, i) => integral - sums[i]));
    if (before !== undefined && !fits) ends.push(a);
    before = fits ? sums : integrals;
  }
  return { ends: [...ends, 1], singular: ends.slice(1).filter((x) => !isSmoothAt(x, NEIGHBOURHOOD)) };
};
