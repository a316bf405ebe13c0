/** Whether the equations, with their coefficients frozen at a state, are well posed and have the right conditions. */
import { memoized } from "../../common/once.js";
import { printExpression } from "../../graph/print.js";
import { type Arrays, type Spectrum, type Vector } from "../grid/arrays.js";
import type { Equations } from "../grid/equations.js";
import { type Face, Program } from "../grid/program.js";
import type { EvolutionProblem } from "../problem/problem.js";
import { type SymbolTerm, conditionsNeeded, growsWithFrequency } from "./symbol.js";

/** A term with the values of its coefficient at the nodes. */
interface SampledTerm extends Omit<SymbolTerm, "value"> {
  readonly values: Vector<number>;
  readonly largest: number;
  readonly isConstant: boolean;
}

/** Inside, a coefficient counts as zero below this share of its largest value. The ripples of rough data are smaller. */
const NEGLIGIBLE_INSIDE = 0.02;
/** On a side it may have either sign below this share. */
const NEGLIGIBLE_ON_SIDE = 1e-7;
/** Directions in the plane, of which one is near any cone of growth that is not narrow. */
const DIRECTIONS = [
  [1, 0],
  [0, 1],
  [1, 1],
  [1, -1],
];

const totalOf = ({ orders }: Pick<SymbolTerm, "orders">): number => orders.reduce((a, b) => a + b);

/** The nodes at which the coefficient of some derivative is least or greatest. */
const extremesOf = (terms: readonly SampledTerm[]): number[] => {
  const nodes = terms
    .filter((term) => totalOf(term) > 0)
    .flatMap(({ values }) => {
      let [least, most] = [0, 0];
      for (let k = 0; k < values.length; k++) {
        if (values[k] < values[least]) least = k;
        if (values[k] > values[most]) most = k;
      }
      return [least, most];
    });
  return [...new Set([0, ...nodes])];
};

/** The terms at one node. A coefficient that is negligible or not finite there is `doubtful` times its usual size. */
const frozenAt = (terms: readonly SampledTerm[], node: number, share: number, doubtful: number): SymbolTerm[] =>
  terms.map(({ row, column, orders, isMass, values, largest, isConstant }) => {
    const value = values[node % values.length];
    const isClear = Number.isFinite(value) && (isConstant || Math.abs(value) > share * largest);
    return { row, column, orders, isMass, value: isClear ? Number(value.toPrecision(15)) : doubtful * (largest || 1) };
  });

/**
 * Freezing is sound only for the highest derivatives: i·(a·u_x)_x is well posed, and its frozen term i·a′·u_x is not.
 * So unless all coefficients are constant, a term is dropped if another of a higher order has the same unknown.
 */
const principalPart = (terms: readonly SampledTerm[]): SampledTerm[] => {
  const areAlike = (a: SampledTerm, b: SampledTerm): boolean =>
    a.row === b.row && a.column === b.column && a.isMass === b.isMass;
  const isUniform = terms.every((term) => term.values.length === 1 || totalOf(term) === 0);
  return terms.filter(
    (a) =>
      a.isMass || (isUniform && a.values.length === 1) || !terms.some((b) => areAlike(a, b) && totalOf(b) > totalOf(a)),
  );
};

const conditions = (n: number): string => (n === 0 ? "no condition" : n === 1 ? "1 condition" : `${n} conditions`);

/** A function that says what is wrong at a time and a state, if anything is. It remembers its counts. */
export const posednessOf = (
  arrays: Arrays<number>,
  problem: EvolutionProblem,
  equations: Equations,
): ((time: number, state: Spectrum<number>) => string | undefined) => {
  const n = equations.components.length;
  const { axes } = problem;
  const grows = memoized((key: string) =>
    (axes.length === 1 ? [[1]] : DIRECTIONS).some((direction) => growsWithFrequency(JSON.parse(key), n, direction)),
  );
  const needs = axes.map((_, axis) => memoized((key: string) => conditionsNeeded(JSON.parse(key), n, axis)));
  // A complex condition is two real ones.
  const unit = problem.quantities.every(({ im }) => im !== undefined) ? 2 : 1;

  const wrongCount = (axis: number, sampled: (face: Face) => SampledTerm[]): string | undefined => {
    const { name, lo, hi, conditions: given } = axes[axis];
    const ranges = [0, 1].map((end) => {
      const terms = sampled({ axis, end });
      const counts = extremesOf(terms).flatMap((node) =>
        [0, 1, -1].map((sign) => needs[axis](JSON.stringify(frozenAt(terms, node, NEGLIGIBLE_ON_SIDE, sign)))?.[end]),
      );
      return counts.every((count) => count !== undefined) ? [Math.min(...counts), Math.max(...counts)] : [0, Infinity];
    });
    const wrong = ranges.findIndex(([least, most], end) => given[end].length < least || given[end].length > most);
    if (wrong < 0) return undefined;
    const isShort = given[wrong].length < ranges[wrong][0];
    const [low, high] = ranges.map(([least, most], end) => Math.min(Math.max(given[end].length, least), most) / unit);
    const [a, b] = [lo, hi].map((end) => `${name} = ${printExpression(end)}`);
    const [here, there] = given.map(({ length }) => length / unit);
    const wayOut =
      here + there === 0
        ? "Add them, or use `periodic: true`."
        : `${isShort ? "Add" : "Drop"} one at ${wrong === 0 ? a : b}.`;
    return `there are too ${isShort ? "few" : "many"} boundary conditions: the equations need ${conditions(low)} at ${a} and ${conditions(high)} at ${b}, and have ${here} and ${there}. ${wayOut}`;
  };

  return (time, { shape, coefficients }) => {
    const program = new Program(arrays, equations, shape);
    const all = equations.rows.slice(0, n).flatMap(({ terms }, row) => terms.map((term) => ({ ...term, row })));
    const inside = all.map(({ coefficient }) => program.values(coefficient));
    const sampled = (face?: Face): SampledTerm[] => {
      const values = all.map(({ coefficient }) => program.values(coefficient, face));
      program.run(time, coefficients);
      return all.map((term, j) => ({
        ...term,
        values: values[j],
        largest: Array.from(inside[j]).reduce((a, b) => (Number.isFinite(b) ? Math.max(a, Math.abs(b)) : a), 0),
        isConstant: term.coefficient.degree === 0,
      }));
    };
    const principal = principalPart(sampled());
    if (extremesOf(principal).some((node) => grows(JSON.stringify(frozenAt(principal, node, NEGLIGIBLE_INSIDE, 0)))))
      return "the problem is ill-posed: ever shorter waves grow ever faster, as when heat runs backward, so any error swamps the solution at once. Check the sign of the highest derivative in space, and the direction of time.";
    for (const [axis, { isPeriodic }] of axes.entries()) {
      const why = isPeriodic ? undefined : wrongCount(axis, sampled);
      if (why !== undefined) return why;
    }
    return undefined;
  };
};
