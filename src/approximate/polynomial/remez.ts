/**
 * Remez's exchange on a finite set of points in [−1, 1]. It only proposes: no bound rests on this file.
 *
 * On a reference of n + 2 points, one polynomial of degree n has the errors h, −h, h, …. No polynomial does better than
 * |h| there (de la Vallée Poussin), and moving the reference to larger errors of alternating sign raises |h|.
 */
import type { Tick } from "../../common/budget.js";
import { extrema } from "../sampling.js";

/** The polynomial whose errors on a reference are h, −h, h, …, and its errors on all the points. */
export interface Fit<P> {
  readonly polynomial: P;
  readonly h: number;
  readonly errors: readonly number[];
}

export interface Exchanged<P> extends Fit<P> {
  /** The largest |h| met, which the best error on the points is not below. */
  readonly level: number;
  readonly worst: number;
  /** Positions among the points. */
  readonly reference: readonly number[];
}

/** Points of the grid from one extremum of the error to the next, and the fewest in all. */
const [DENSITY, LEAST_POINTS] = [10, 128];
const MOST_REFINEMENTS = 24;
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

const worstOf = (errors: readonly number[]): number => errors.reduce((most, e) => Math.max(most, Math.abs(e)), 0);

/** The best polynomial met, or `first` if none is better. */
export const exchange = <P>(
  fit: (reference: readonly number[]) => Fit<P>,
  start: readonly number[],
  tick: Tick,
  first: Fit<P> = fit(start),
): Exchanged<P> => {
  let best = { ...first, worst: worstOf(first.errors), reference: start };
  let [reference, level] = [start, 0];
  for (let round = 0; round < MOST_EXCHANGES && best.worst > CLOSE_ENOUGH * level; round++) {
    tick();
    const found = round === 0 && first.h !== 0 ? first : fit(reference);
    const worst = worstOf(found.errors);
    if (Number.isNaN(worst)) break;
    level = Math.max(level, Math.abs(found.h));
    if (worst < best.worst) best = { ...found, worst, reference };
    const next = nextReference(found.errors, reference, found.h);
    if (next.every((j, i) => j === reference[i])) break;
    reference = next;
  }
  return { ...best, level };
};

/** The exchange for the absolute error of values at rising points. The polynomial is 0 if rounding spoils all others. */
export const exchangeOn = (
  points: readonly number[],
  values: readonly number[],
  start: readonly number[],
  tick: Tick,
): Exchanged<(t: number) => number> => {
  const fit = (reference: readonly number[]): Fit<(t: number) => number> => {
    const [ts, ys] = [points, values].map((list) => reference.map((j) => list[j]));
    const [at, h] = levelled(ts, ys);
    return { polynomial: at, h, errors: points.map((t, j) => values[j] - at(t)) };
  };
  return exchange(fit, start, tick, { polynomial: () => 0, h: 0, errors: values });
};

/** Points to add beside those of the reference where the error falls off too fast for its peak to have been seen. */
const pointsMissing = <P>(points: readonly number[], { errors, reference, worst }: Exchanged<P>): number[] =>
  reference.flatMap((j) => {
    const beside = [j - 1, j + 1].filter((i) => i >= 0 && i < points.length);
    const isSharp = beside.some((i) => Math.abs(errors[i] - errors[j]) > worst / 64);
    return isSharp ? beside.map((i) => (points[i] + points[j]) / 2) : [];
  });

/** A grid, and a first reference: all but one extremum of Tₙ₊₂. A symmetric one would give an even or odd function h = 0. */
export const gridFor = (degree: number): { readonly grid: number[]; readonly start: number[] } => {
  const density = Math.max(DENSITY, Math.ceil(LEAST_POINTS / (degree + 2)));
  const grid = extrema(density * (degree + 2));
  return { grid, start: grid.filter((_, j) => j % density === 0).slice(1) };
};

/** An exchange on points that are refined round sharp peaks. `run` is given them rising, and a reference among them. */
export const refined = <P>(
  first: readonly number[],
  start: readonly number[],
  run: (points: readonly number[], from: readonly number[]) => Exchanged<P>,
): Exchanged<P> => {
  for (let [given, reference, round] = [first, start, 0]; ; round++) {
    const points = [...new Set(given)].sort((s, t) => s - t);
    const positions = new Map(points.map((t, j) => [t, j]));
    const found = run(
      points,
      reference.map((t) => positions.get(t) as number),
    );
    const missing = pointsMissing(points, found).filter((t) => !positions.has(t));
    if (missing.length === 0 || round === MOST_REFINEMENTS) return found;
    [given, reference] = [[...points, ...missing], found.reference.map((j) => points[j])];
  }
};
