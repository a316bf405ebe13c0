/**
 * The energy of an error e is E = Σ w·σ·‖∂ᵖeᵢ‖², where ‖·‖ is the root of the mean square in space. Its terms come in
 * levels, and each level has one weight w, which the proof adjusts as it goes. The scales σ are fixed, so that the highest
 * terms of a wave equation cancel.
 */
import { partialDerivative } from "../../../graph/derivative.js";
import { evaluateConstant } from "../../../graph/evaluate.js";
import { type Expression, ONE } from "../../../graph/expression.js";
import { combined, negated } from "../../../graph/simplify.js";
import { Interval } from "../../../number/interval.js";
import type { Equation, Jet } from "../equation.js";

export interface EnergyTerm {
  readonly jet: Jet;
  /** A positive constant. */
  readonly scale: Expression;
}

/** The first level has the weight 1. Each has at most one term for a component. */
export type Level = readonly EnergyTerm[];

export interface EnergyNorm {
  readonly levels: readonly Level[];
  /** The position of the level with extra derivatives, or −1. */
  readonly raised: number;
  /** For each component, the highest order in the energy. The lower ones are bounded uniformly by it. */
  readonly top: readonly number[];
}

/** The highest derivative of component j in the rate of component i, if its coefficient is a constant of known sign. */
const couplingOf = (equation: Equation, i: number, j: number): { order: number; size: Expression } | undefined => {
  const rate = equation.rateOf(i);
  const order = Math.max(...equation.jetsIn(rate).map((jet) => (jet.component === j ? jet.order : -1)));
  if (!(order >= 0)) return undefined;
  const coefficient = partialDerivative(equation.graph, rate, equation.leafOf(equation.jet(j, order)));
  if (coefficient.degree > 0) return undefined;
  const { lo, hi } = evaluateConstant(Interval, coefficient);
  return lo > 0 ? { order, size: coefficient } : hi < 0 ? { order, size: negated(coefficient) } : undefined;
};

/**
 * If uᵢ′ = a·∂ᵖuⱼ + … and uⱼ′ = b·∂^q uᵢ + …, these two terms can cancel in the energy only when uᵢ has (q − p)/2 more
 * derivatives than uⱼ, and σᵢ|a| = σⱼ|b|. Whether they do is found later.
 */
const balancedLevel = (equation: Equation): EnergyTerm[] => {
  const terms: EnergyTerm[] = [];
  for (let first = 0; first < equation.count; first++) {
    if (terms[first] !== undefined) continue;
    const group = new Map([[first, { order: 0, scale: ONE }]]);
    for (const [i, { order, scale }] of group)
      for (let j = 0; j < equation.count; j++) {
        if (group.has(j) || terms[j] !== undefined) continue;
        const [a, b] = [couplingOf(equation, i, j), couplingOf(equation, j, i)];
        if (!a || !b || a.order + b.order === 0 || (a.order + b.order) % 2 === 1) continue;
        const ratio = a.size === b.size ? ONE : combined("div", a.size, b.size);
        group.set(j, { order: order - (b.order - a.order) / 2, scale: combined("mul", scale, ratio) });
      }
    const least = Math.min(...[...group.values()].map(({ order }) => order));
    for (const [i, { order, scale }] of group)
      terms[i] = { jet: equation.jet(i, order - least), scale: equation.graph.share(scale) };
  }
  return terms;
};

/** The balanced level, the same with `extra` more derivatives, and the values of the components that those leave out. */
export const energyNorm = (equation: Equation, extra: number): EnergyNorm => {
  const base = balancedLevel(equation);
  const raised = base.map(({ jet, scale }) => ({ jet: equation.jet(jet.component, jet.order + extra), scale }));
  const values = base.flatMap(({ jet, scale }) =>
    jet.order > 0 ? [{ jet: equation.jet(jet.component, 0), scale }] : [],
  );
  return {
    levels: [base, extra > 0 ? raised : [], values].filter((level) => level.length > 0),
    raised: extra > 0 ? 1 : -1,
    top: raised.map(({ jet }) => jet.order),
  };
};
