/** The search for the weights and the parameters of Young's inequality that give the least bound. Nothing here is proved. */
import {
  type Parameters,
  type StepBounds,
  type Symbols,
  type Upward,
  leastWeights,
  rootAtStart,
  symbolsAt,
  weightPolynomials,
} from "./inequality.js";
import { Interval } from "../../../number/interval.js";
import type { Jet } from "../equation.js";
import { SAMPLES, eigenvalue, embedding, valueAt } from "./spectrum.js";

const PLAIN: Upward = { add: (a, b) => a + b, mul: (a, b) => a * b, div: (a, b) => a / b };

/** The largest ratio is smoothed over this share of itself, so that a search along axes does not stall at its corners. */
const SMOOTHING = 0.01;
/** The uniform bound at the end of a step counts at least this much beside the energy that the step hands on. */
const LEAST_URGENCY = 0.02;
/** The weights at the end of a step are judged as if they were kept for this share of the rest, or so many steps. */
const [FORESIGHT, MOST_STEPS_AHEAD] = [0.5, 20];
/** The range of the logarithm of a weight, and of a share. */
const [WEIGHT_RANGE, SHARE_RANGE] = [100, 340];
const MOST_SWEEPS = 80;
/** A search ends when all its moves are shorter than this, in logarithms. */
const LEAST_MOVE = 0.15;
/** A move must lower the logarithm of the energy by this much. */
const LEAST_GAIN = 1e-4;

/** The share of the highest dissipation that the search may spend. The proof needs some left, whatever the rounding does. */
const SPENT = 0.999;

const withReserve = (step: StepBounds): StepBounds => ({
  ...step,
  products: step.products.map(({ a, b, parts }) => {
    const share = a === b && a.order > step.top[a.component] ? SPENT : 1;
    return {
      a,
      b,
      parts: parts.map(({ level, range }) => ({ level, range: Interval.mul(range, Interval.of(share)) })),
    };
  }),
});

const logOfSum = (a: number, b: number): number =>
  a === -Infinity ? b : Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));

/** log((exp x − 1)/x) */
const logOfMean = (x: number): number =>
  x === 0 ? 0 : Math.max(x, 0) + Math.log(-Math.expm1(-Math.abs(x)) / Math.abs(x));

/**
 * Roughly the logarithm of the energy at the end, and of what the weights there will cost: in the factor to a uniform
 * bound, and in the growth over the remaining time.
 */
const costOf = (step: StepBounds, remaining: number): ((parameters: Parameters) => number) => {
  const h = step.length.hi;
  const urgency = Math.max(h / remaining, LEAST_URGENCY);
  const ahead = Math.min(FORESIGHT * Math.max(remaining - h, 0), MOST_STEPS_AHEAD * h);
  const points = step.spectra.map((spectrum) => SAMPLES.map((k) => eigenvalue(spectrum, k)));
  const ratios = new Float64Array(2 * points.length * SAMPLES.length);
  const unforced = { ...step, forcings: [] };
  const rateOf = (all: readonly Symbols[]): number => {
    let [count, most, sum] = [0, -Infinity, 0];
    for (const { P, lower } of all)
      points.forEach((zs, i) => {
        for (const z of zs) most = Math.max(most, (ratios[count++] = valueAt(P[i], z) / valueAt(lower[i], z)));
      });
    const width = SMOOTHING * (Math.abs(most) + 1 / remaining);
    for (let k = 0; k < count; k++) if (ratios[k] > most - 12 * width) sum += Math.exp((ratios[k] - most) / width);
    return most + width * Math.log(sum);
  };
  const factors = new Map<string, number>();
  const logFactor = (weights: readonly number[]): number => {
    const key = weights.join();
    if (!factors.has(key)) {
      const W = weightPolynomials(step, weights, "lo", PLAIN).map((w, i) =>
        w.length > 1 ? embedding(w, 0, step.spectra[i]) : 0,
      );
      factors.set(key, Math.log(Math.max(...W)));
    }
    return factors.get(key) as number;
  };
  return (parameters) => {
    const ends = [symbolsAt(step, parameters, 0, PLAIN), symbolsAt(step, parameters, 1, PLAIN)];
    const [x, D, last] = [2 * h * rateOf(ends), Math.max(ends[0].D, ends[1].D), parameters.weights[1]];
    const later = rateOf([symbolsAt(unforced, { ...parameters, weights: [last, last] }, 1, PLAIN)]);
    const start = 2 * Math.log(rootAtStart(step, parameters.weights[0]));
    const uniform = 0.75 * logFactor(parameters.weights[1]) + 0.25 * logFactor(leastWeights(parameters));
    return logOfSum(x + start, Math.log(2 * D * h + 1e-305) + logOfMean(x)) + urgency * uniform + 2 * later * ahead;
  };
};

/** One parameter, with its limits and the power with which it follows a move. */
interface Entry {
  readonly list: number[];
  readonly k: number;
  readonly power: number;
  readonly least: number;
  readonly most: number;
}

/** The directions of the search. A weight also moves together with the shares that balance its terms against others. */
const directionsOf = (step: StepBounds, weights: readonly number[][], shares: number[]): Entry[][] => {
  const entry = (list: number[], k: number, power: number, range: number, most: number = Math.exp(range)): Entry => {
    return { list, k, power, least: Math.exp(-range), most };
  };
  const share = (k: number, power: number): Entry[] => (power ? [entry(shares, k, power, SHARE_RANGE)] : []);
  const { products } = step;
  const alone = shares.flatMap((_, k) => (k < products.length && products[k].a === products[k].b ? [] : [share(k, 1)]));
  const ofWeights = step.levels.slice(1).flatMap((terms, before) => {
    const l = before + 1;
    const [start, end] = [
      entry(weights[0], l, 1, WEIGHT_RANGE, step.before?.weights[l]),
      entry(weights[1], l, 1, WEIGHT_RANGE),
    ];
    const has = (jet: Jet): number => Number(terms.some((term) => term.jet === jet));
    const tied = products.flatMap(({ a, b }, k) => share(k, (has(a) - has(b)) / 2));
    return [[start, end, ...tied], [start, end], [start], [end]];
  });
  return [...alone, ...ofWeights];
};

/**
 * Good parameters, by a pattern search in their logarithms from the last ones. `remaining` is the time from the start of
 * the step to the end of the problem.
 */
export const tuned = (step: StepBounds, remaining: number, last?: Parameters): Parameters => {
  const first = step.before?.weights ?? step.levels.map(() => 1);
  const weights: [number[], number[]] = [[...first], [...first]];
  const shares = [...(last?.shares ?? [...step.products, ...step.forcings].map(() => 1))];
  const parameters = { weights, shares };
  const cost = costOf(withReserve(step), remaining);
  let best = cost(parameters);
  const tryMove = (entries: readonly Entry[], move: number): boolean => {
    const old = entries.map(({ list, k }) => list[k]);
    entries.forEach(
      ({ list, k, power, least, most }) =>
        (list[k] = Math.min(Math.max(list[k] * Math.exp(power * move), least), most)),
    );
    const value = entries[0].list[entries[0].k] === old[0] ? best : cost(parameters);
    const isBetter = value < best - LEAST_GAIN;
    if (isBetter) best = value;
    else entries.forEach(({ list, k }, j) => (list[k] = old[j]));
    return isBetter;
  };
  const axes = directionsOf(step, weights, shares).map((entries) => ({ entries, move: 0.5 }));
  for (let sweep = 0, before = best; sweep < MOST_SWEEPS; sweep++) {
    // After a gain the other axes may have somewhere to go again.
    const hasGained = before - best > 30 * LEAST_GAIN;
    before = best;
    const live = axes.filter(({ move }) => hasGained || Math.abs(move) >= LEAST_MOVE);
    if (live.length === 0) break;
    for (const a of live) {
      if (Math.abs(a.move) < LEAST_MOVE) a.move = LEAST_MOVE;
      if (tryMove(a.entries, a.move) || tryMove(a.entries, (a.move = -a.move)))
        while (tryMove(a.entries, 2 * a.move)) a.move *= 2;
      else a.move /= 3;
    }
  }
  return parameters;
};
