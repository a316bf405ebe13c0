/**
 * From bounds on the terms of the energy's derivative to a bound on the energy over one step: steps 3 and 4 of
 * `docs/evolve-proofs.md`. It holds for any positive parameters, and `tuning.ts` looks for good ones.
 */
import { Interval } from "../../../number/interval.js";
import { addUp, divUp, mulUp, sqrtUp } from "../../../number/interval/rounding.js";
import type { Jet } from "../equation.js";
import { SAMPLES, type Spectrum, eigenvalue, embedding, isNonPositive, valueAt } from "./spectrum.js";

/** A level is Σ scale·X², where X is the root of the mean square of a jet of the error. */
export interface LevelTerm {
  readonly jet: Jet;
  readonly scale: Interval;
  /** At least the X of the difference of ū at the start from ū before, or from the data. */
  readonly jump: number;
}

/** mean(c·e_a·e_b), where c is the sum over the parts of the weight of a level times a function in the range. */
export interface Product {
  readonly a: Jet;
  readonly b: Jet;
  readonly parts: readonly { readonly level: number; readonly range: Interval }[];
}

/** Half the derivative of the energy, at fixed weights, is at most the products plus weight·size·X_a for each forcing. */
export interface StepBounds {
  readonly levels: readonly (readonly LevelTerm[])[];
  readonly products: readonly Product[];
  readonly forcings: readonly { readonly a: Jet; readonly level: number; readonly size: number }[];
  readonly spectra: readonly Spectrum[];
  readonly top: readonly number[];
  readonly highest: readonly number[];
  readonly length: Interval;
  /** At least the root of the energy at the end of the last step, with the `weights` there. None before the first. */
  readonly before?: { readonly root: number; readonly weights: readonly number[] };
}

export interface Parameters {
  /** The weights of the levels at the start and at the end. They change linearly, and start no higher than they were. */
  readonly weights: readonly [readonly number[], readonly number[]];
  /** The τ of Young's inequality, for each product and then each forcing. */
  readonly shares: readonly number[];
}

export interface EnergyBound {
  /** The rate μ in E′ ≤ 2μE + 2D. */
  readonly rate: number;
  /** At least the root of the energy at the end, and at any time of the step. */
  readonly root: number;
  readonly largestRoot: number;
}

/** Directed for the proof, and plain for the search of its parameters. */
export interface Upward {
  readonly add: (a: number, b: number) => number;
  readonly mul: (a: number, b: number) => number;
  readonly div: (a: number, b: number) => number;
}

const DIRECTED: Upward = { add: addUp, mul: mulUp, div: divUp };

/** ½E′ ≤ Σ P(z)|eₖ|² + D and E = Σ W(z)|eₖ|² at one end of a step, where W lies between `lower` and `upper`. */
export interface Symbols {
  readonly P: number[][];
  readonly lower: number[][];
  readonly upper: number[][];
  readonly D: number;
}

export const weightPolynomials = (
  { levels, top }: StepBounds,
  weights: readonly number[],
  end: "lo" | "hi",
  { mul }: Upward = DIRECTED,
): number[][] => {
  const W = top.map((order) => new Array<number>(order + 1).fill(0));
  const sign = end === "hi" ? 1 : -1;
  // No two levels have the same jet.
  levels.forEach((terms, l) => {
    for (const { jet, scale } of terms) W[jet.component][jet.order] = sign * mul(sign * weights[l], scale[end]);
  });
  return W;
};

/**
 * Young's inequality gives 2·X_a·X_b ≤ τ·X_a² + X_b²/τ, and 2δ·X ≤ τ·X² + δ²/τ. A changing weight adds ½w′·σ·X². Only a
 * square keeps the sign of its coefficient.
 */
export const symbolsAt = (step: StepBounds, { weights, shares }: Parameters, end: 0 | 1, R = DIRECTED): Symbols => {
  const { add, mul, div } = R;
  const w = weights[end];
  const P = step.highest.map((order) => new Array<number>(order + 1).fill(0));
  const put = ({ component, order }: Jet, size: number): void => {
    P[component][order] = add(P[component][order], size);
  };
  step.products.forEach(({ a, b, parts }, k) => {
    const above = parts.reduce((sum, { level, range }) => add(sum, mul(w[level], range.hi)), 0);
    if (a === b) return put(a, above);
    const below = parts.reduce((sum, { level, range }) => add(sum, mul(w[level], -range.lo)), 0);
    const half = mul(Math.max(above, below), 0.5);
    put(a, mul(half, shares[k]));
    put(b, div(half, shares[k]));
  });
  let D = 0;
  step.forcings.forEach(({ a, level, size }, k) => {
    const [half, share] = [mul(w[level], 0.5), shares[step.products.length + k]];
    put(a, mul(half, share));
    D = add(D, mul(half, mul(size, div(size, share))));
  });
  step.levels.forEach((terms, l) => {
    const change = add(weights[1][l], -weights[0][l]);
    const slope = mul(div(change, change > 0 ? step.length.lo : step.length.hi), 0.5);
    for (const { jet, scale } of terms) put(jet, mul(slope, slope > 0 ? scale.hi : scale.lo));
  });
  const [lower, upper] = (["lo", "hi"] as const).map((side) => weightPolynomials(step, weights[end], side, R));
  return { P, lower, upper, D };
};

/** At least the root of the energy at the start, by the triangle inequality. */
export const rootAtStart = ({ levels, before }: StepBounds, weights: readonly number[]): number => {
  const squares = levels.flatMap((terms, l) =>
    terms.map(({ scale, jump }) => mulUp(mulUp(mulUp(weights[l], scale.hi), jump), jump)),
  );
  return addUp(before?.root ?? 0, sqrtUp(squares.reduce(addUp, 0)));
};

/**
 * Whether P ≤ μW at every eigenvalue. P is convex in the time and W is linear, so the two ends of the step decide. An order above
 * the energy's must have a negative coefficient, which the existence of the solution needs.
 */
const isRate = (step: StepBounds, ends: readonly Symbols[], μ: number): boolean =>
  ends.every(({ P, lower, upper }) =>
    P.every((p, i) => {
      const q = p.map((c, n) => addUp(c, mulUp(-μ, (μ > 0 ? lower : upper)[i][n] ?? 0)));
      return (step.highest[i] === step.top[i] || q[step.highest[i]] < 0) && isNonPositive(q, step.spectra[i]);
    }),
  );

/** A proved rate, a little above the largest sample of P/W. `slack` is a change of rate that would hardly matter. */
const leastRate = (step: StepBounds, ends: readonly Symbols[], slack: number): number | undefined => {
  const ratios = ends.flatMap(({ P, lower }) =>
    P.flatMap((p, i) =>
      SAMPLES.map((k) => eigenvalue(step.spectra[i], k)).map((z) => valueAt(p, z) / valueAt(lower[i], z)),
    ),
  );
  let failed = Math.max(...ratios);
  for (let gap = slack + Math.abs(failed) / 512, tries = 0; tries < 24; gap *= 2, tries++) {
    if (isRate(step, ends, failed + gap)) return failed + gap;
    failed += gap;
  }
  return undefined;
};

/**
 * By Gronwall's lemma E(h) ≤ exp(2μh)·E(0) + 2Dh·(exp(2μh) − 1)/(2μh), and that bound is monotone in h. It is undefined
 * if no rate is found, which means that nothing bounds the highest derivatives.
 */
export const energyBound = (step: StepBounds, parameters: Parameters, slack: number): EnergyBound | undefined => {
  const { weights } = parameters;
  if (weights[0].some((w, l) => w > (step.before?.weights[l] ?? Infinity))) return undefined;
  const ends = [symbolsAt(step, parameters, 0), symbolsAt(step, parameters, 1)];
  const rate = leastRate(step, ends, slack);
  if (rate === undefined) return undefined;
  const start = rootAtStart(step, weights[0]);
  const x = mulUp(2 * rate, rate > 0 ? step.length.hi : step.length.lo);
  const point = Interval.of(x, x);
  const mean = x === 0 ? 1 : Interval.div(Interval.expm1(point), point).hi;
  const added = mulUp(mulUp(2 * Math.max(ends[0].D, ends[1].D), step.length.hi), mean);
  const root = sqrtUp(addUp(mulUp(mulUp(Interval.exp(point).hi, start), start), added));
  return { rate, root, largestRoot: Math.max(start, root) };
};

/** A factor that takes the root of the energy to a uniform bound on a jet below the top, for any weights from these up. */
export const uniformFactor = (step: StepBounds, weights: readonly number[], { component, order }: Jet): number =>
  sqrtUp(embedding(weightPolynomials(step, weights, "lo")[component], order, step.spectra[component]));

export const leastWeights = ({ weights: [start, end] }: Parameters): number[] =>
  start.map((w, l) => Math.min(w, end[l]));
