/**
 * Remez's exchange on a finite set of points in [−1, 1], in binary64. It only proposes: no bound rests on this file.
 *
 * On a reference of n + 2 points, one polynomial of degree n has the errors h, −h, h, …. No polynomial does better than
 * |h| there (de la Vallée Poussin), and moving the reference to larger errors of alternating sign raises |h|.
 */
import type { Tick } from "../../common/budget.js";

export interface Exchanged {
  readonly at: (t: number) => number;
  /** |h|, which the best error on the points is not below. */
  readonly level: number;
  readonly errors: readonly number[];
  readonly worst: number;
  /** Positions among the points. */
  readonly reference: readonly number[];
}

const MOST_EXCHANGES = 60;
const CLOSE_ENOUGH = 1.0005;

/** 1/Π(tᵢ − tⱼ) up to a common factor. Logarithms keep the products in range. */
const barycentricWeights = (ts: readonly number[]): number[] => {
  const logs = ts.map((t, i) => ts.reduce((sum, s, j) => (i === j ? sum : sum - Math.log(Math.abs(t - s))), 0));
  const most = Math.max(...logs);
  return logs.map((log, i) => (i % 2 === 0 ? 1 : -1) * Math.exp(log - most));
};

/** A polynomial of degree n through n + 2 values has Σ wᵢpᵢ = 0, which gives h. */
const levelled = (ts: readonly number[], values: readonly number[]): [(t: number) => number, number] => {
  const w = barycentricWeights(ts);
  const h = w.reduce((sum, x, i) => sum + x * values[i], 0) / w.reduce((sum, x) => sum + Math.abs(x), 0);
  const p = values.map((value, i) => (i % 2 === 0 ? value - h : value + h));
  const at = (t: number): number => {
    let [above, below] = [0, 0];
    for (let i = 0; i < ts.length; i++) {
      if (t === ts[i]) return p[i];
      const c = w[i] / (t - ts[i]);
      above += c * p[i];
      below += c;
    }
    return above / below;
  };
  return [at, h];
};

/** The old points count with the signs that they were given, so the alternation survives h = 0, as for an even f. */
const nextReference = (errors: readonly number[], reference: readonly number[], h: number): number[] => {
  const signs = new Map(reference.map((j, i) => [j, (i % 2 === 0) === h >= 0]));
  const size = (j: number): number => Math.abs(errors[j]);
  const peaks: number[] = [];
  let last: boolean | undefined;
  errors.forEach((error, j) => {
    if (!signs.has(j) && !(size(j) > Math.abs(h))) return;
    const sign = signs.get(j) ?? error > 0;
    if (sign !== last) peaks.push(j);
    else if (size(j) > size(peaks[peaks.length - 1])) peaks[peaks.length - 1] = j;
    last = sign;
  });
  // To keep the signs alternating, an inner peak is dropped together with a neighbour. The largest is never dropped.
  while (peaks.length > reference.length) {
    const end = peaks.length - 1;
    const least = peaks.reduce((best, j, i) => (size(j) < size(peaks[best]) ? i : best), 0);
    if (least === 0 || least === end || end === reference.length)
      peaks.splice(size(peaks[0]) < size(peaks[end]) ? 0 : end, 1);
    else peaks.splice(size(peaks[least - 1]) < size(peaks[least + 1]) ? least - 1 : least, 2);
  }
  return peaks;
};

/** The best polynomial met, which is 0 if rounding spoils them all. The points rise. */
export const exchange = (
  points: readonly number[],
  values: readonly number[],
  start: readonly number[],
  tick: Tick,
): Exchanged => {
  const worstOf = (errors: readonly number[]): number => errors.reduce((most, e) => Math.max(most, Math.abs(e)), 0);
  let best: Exchanged = { at: () => 0, level: 0, errors: values, worst: worstOf(values), reference: start };
  let [reference, level] = [start, 0];
  for (let round = 0; round < MOST_EXCHANGES && best.worst > CLOSE_ENOUGH * level; round++) {
    tick();
    const [ts, ys] = [points, values].map((list) => reference.map((j) => list[j]));
    const [at, h] = levelled(ts, ys);
    const errors = points.map((t, j) => values[j] - at(t));
    const worst = worstOf(errors);
    if (Number.isNaN(worst)) break;
    level = Math.max(level, Math.abs(h));
    if (worst < best.worst) best = { at, level, errors, worst, reference };
    const next = nextReference(errors, reference, h);
    if (next.every((j, i) => j === reference[i])) break;
    reference = next;
  }
  return { ...best, level };
};

/** Points to add beside those of the reference where the error falls off too fast for its peak to have been seen. */
export const pointsMissing = (points: readonly number[], { errors, reference, worst }: Exchanged): number[] =>
  reference.flatMap((j) => {
    const beside = [j - 1, j + 1].filter((i) => i >= 0 && i < points.length);
    const isSharp = beside.some((i) => Math.abs(errors[i] - errors[j]) > worst / 64);
    return isSharp ? beside.map((i) => (points[i] + points[j]) / 2) : [];
  });
