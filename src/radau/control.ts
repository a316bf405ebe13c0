/** The length and the number of stages of the next step, for the least work in a unit of time. */

/** What a step showed. Sizes are in units of the tolerance. */
export interface Observation {
  readonly stages: number;
  readonly error: number;
  readonly iterations: number;
  /** The size of each Chebyshev coefficient of the step's polynomial. */
  readonly sizes: readonly number[];
}

export interface Proposal {
  readonly stages: number;
  /** The next length, as a multiple of the last. */
  readonly growth: number;
}

/** The error that a step aims at. A smaller one costs steps, and a larger one rejections. */
const AIM = 0.25;
const MOST_GROWTH = 8;
/** Steps do not grow past the length at which the iteration needs this many corrections. */
const AIMED_ITERATIONS = 12;
/** The number of stages at which combining them costs as much as evaluating and solving. */
const STAGES_OF_EQUAL_COST = 24;
const FEWEST_STAGES = 4;
/** Tries of one step. All but the first few shrink it tenfold. */
export const MOST_FAILURES = 60;

/** The error of s stages goes as hˢ⁺¹. */
const growthFor = (error: number, stages: number): number => (AIM / error) ** (1 / (stages + 1));

/**
 * The growth that an error allows to a step of so many stages. A step that is far too short has an error of rounding
 * alone, and its lower coefficients then tell how far it may grow.
 */
export const growthOf = (error: number, sizes: readonly number[], stages: number): number => {
  let growth = growthFor(error, stages);
  for (let k = sizes.length - 1, tail = error; k >= 2; k--) {
    tail = Math.max(tail, sizes[k]);
    if (k <= stages && tail < AIM) growth = Math.max(growth, (AIM / tail) ** (1 / k));
  }
  return Math.min(growth, MOST_GROWTH);
};

/** Repeated failures show a layer, where the error does not fall as the order says. */
export const shrinkAfter = (error: number, stages: number, earlierFailures: number): number => {
  const shrink = Number.isFinite(error) ? Math.max(growthFor(error, stages), 0.1) : 0.4;
  return earlierFailures < 2 ? shrink : Math.min(shrink, earlierFailures < 4 ? 0.4 : 0.1);
};

/** A step of about this length, with the sign of the way. It is the whole way if that is near, and leaves no sliver. */
export const lengthTowards = (way: number, length: number): number =>
  Math.abs(way) <= 1.02 * length ? way : Math.abs(way) < 2 * length ? way / 2 : Math.sign(way) * length;

/** Two more stages divide the error by as much as the last two degrees divided the coefficients. */
export const propose = ({ stages, error, iterations, sizes }: Observation, mostStages: number): Proposal => {
  const top = (k: number): number => Math.hypot(sizes[k], sizes[k - 1] / 4);
  const decay = stages < FEWEST_STAGES ? 0 : Math.min(top(stages) / top(stages - 2) || 0, 1);
  const limit = Math.max(AIMED_ITERATIONS / iterations, 0.7);
  const option = (s: number): Proposal => {
    const expected = s === stages ? error : error * Math.max(decay, 1e-6) ** ((s - stages) / 2);
    return { stages: s, growth: Math.min(limit, growthOf(expected, sizes, s)) };
  };
  // A change must gain a few per cent, since it needs new factors.
  const work = ({ stages: s, growth }: Proposal): number =>
    ((s + 2) * (1 + s / STAGES_OF_EQUAL_COST) * (s === stages ? 1 : 1.03)) / growth;
  return [stages - 2, stages + 2]
    .filter((s) => (s > stages || s >= FEWEST_STAGES) && s <= mostStages)
    .map(option)
    .reduce((best, other) => (work(other) < work(best) ? other : best), option(stages));
};
