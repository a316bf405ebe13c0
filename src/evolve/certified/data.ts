/** The initial data: that they have a finite energy, and the distance of ū from them. */
import { hasCode } from "../../common/error.js";
import { isProvedZero } from "../../graph/exact/proved.js";
import type { Expression } from "../../graph/expression.js";
import { minus } from "../../graph/simplify.js";
import { replaced } from "../../graph/substitute.js";
import { addUp, mulUp, sqrtUp } from "../../number/interval/rounding.js";
import { type Equation, type Jet, outsideTheProof } from "./equation.js";
import { type Geometry, NotPeriodic } from "./geometry.js";
import type { Slab } from "./slab/slab.js";

/** Data that one model does not cover are halved, up to this many parts. */
const MOST_PARTS = 64;

const formulaOf = (equation: Equation, { component, order }: Jet): Expression =>
  equation.inSpace(equation.problem.components[component].initial, order);

const describe = ({ problem, axis }: Equation, { component, order }: Jet): string =>
  problem.components[component].name + (order > 0 ? `_${axis.name.repeat(order)}` : "");

/** A finite energy needs each condition of an order below the top to hold at the start. */
export const checkDataAtSides = (equation: Equation, top: readonly number[]): void => {
  const { graph, problem } = equation;
  for (const given of equation.sideValues) {
    const there = equation.onSide(formulaOf(equation, given), given.side);
    if (
      given.order < top[given.component] &&
      !isProvedZero(minus(there, replaced(graph, given.value, [[graph.variables[1], problem.start]])))
    )
      throw outsideTheProof(
        `the proof needs the initial data to meet the condition on ${describe(equation, given)} at the ${given.side === 0 ? "lower" : "upper"} end exactly, and could not show that they do`,
      );
  }
};

/** On a circle it needs the derivatives below the top to be the same at both ends. */
const checkDataAtEnds = (equation: Equation, { component, order }: Jet): void => {
  for (let k = 0; k < order; k++) {
    const jet = equation.jet(component, k);
    const [first, last] = [0, 1].map((side) => equation.onSide(formulaOf(equation, jet), side));
    if (!isProvedZero(minus(first, last)))
      throw outsideTheProof(
        `the proof needs the initial ${describe(equation, jet)} to be exactly the same at both ends of the period, and could not show that it is`,
      );
  }
};

/**
 * At least the root of the mean square of a jet of the data less f. A model exists only for an analytic formula, and
 * that of the data themselves is always made, so the formula of the jet is their derivative.
 */
export const distanceFromData = (geometry: Geometry, jet: Jet, f: Slab): number => {
  const { R, equation } = geometry;
  const [data, formula] = [equation.jet(jet.component, 0), jet].map((of) => formulaOf(equation, of));
  const modelBy = (valueOf: (e: Expression) => Slab): Slab => (valueOf(data), valueOf(formula));
  try {
    return geometry.rootMeanSquare(R.sub(modelBy(R.evaluator(geometry.known)), f));
  } catch (error) {
    if (!(error instanceof NotPeriodic) && !hasCode(error, "domain")) throw error;
  }
  if (geometry.isCircle) checkDataAtEnds(equation, jet);
  const meanSquare = (k: number, parts: number): number => {
    const x = geometry.position(k, parts);
    try {
      const model = modelBy(R.evaluator((e) => (e.op === "variable" ? x : undefined)));
      const root = geometry.rootMeanSquare(R.sub(model, geometry.at(f, x)), true);
      return mulUp(root, root);
    } catch (error) {
      if (!hasCode(error, "domain")) throw error;
      if (parts === MOST_PARTS)
        throw outsideTheProof(`the proof needs analytic initial data, but ${error.message.replace(/\.$/, "")}`);
      return mulUp(addUp(meanSquare(2 * k, 2 * parts), meanSquare(2 * k + 1, 2 * parts)), 0.5);
    }
  };
  return sqrtUp(meanSquare(0, 1));
};
