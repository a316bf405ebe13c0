/** The ranges of the coefficients of the energy's derivative over a step, from interval arithmetic on cells. */
import { segmentOver } from "../../box/segments.js";
import { Evaluator } from "../../box/values.js";
import { ifDefined } from "../../common/error.js";
import { type Expression, variable } from "../../graph/expression.js";
import { Graph } from "../../graph/graph.js";
import { withLeaves } from "../../graph/substitute.js";
import { variablesIn } from "../../graph/walk.js";
import { Interval } from "../../number/interval.js";
import type { Approximation } from "./approximation.js";
import type { Equation, Jet } from "./equation.js";
import { gridFor } from "./slab/cells.js";
import { widened } from "./slab/slab.js";

/** The share of its size by which a jet varies on a cell: at first, and again if a formula may be singular there. */
const SHARES = [1 / 16, 1 / 512];

export class Coefficients {
  /** Those that the formulas have. */
  readonly jets: readonly Jet[];
  readonly #evaluator: Evaluator<Interval>;
  /** The formulas, and the parts of the rates that may be singular, with a variable for each jet. */
  readonly #formulas: readonly Expression[];
  readonly #partialParts: readonly Expression[];
  readonly #has: { readonly space: boolean; readonly time: boolean };

  constructor(
    equation: Equation,
    private readonly formulas: readonly Expression[],
  ) {
    const { partialParts, graph: given } = equation;
    this.jets = [...new Set(equation.jetsIn(...formulas, ...partialParts))];
    const graph = new Graph([...given.names, ...this.jets.map((_, k) => `#${k}`)]);
    const done = new Map<Expression, Expression>();
    const nameOf = (e: Expression): Expression | undefined =>
      e.op === "unknown" ? variable(`#${this.jets.indexOf(equation.jetOf(e))}`) : undefined;
    const renamed = (root: Expression): Expression => graph.share(withLeaves(root, nameOf, done));
    [this.#formulas, this.#partialParts] = [formulas.map(renamed), partialParts.map(renamed)];
    this.#evaluator = new Evaluator(Interval, graph);
    const names = variablesIn([...formulas, ...partialParts]);
    this.#has = { space: names.includes(given.names[0]), time: names.includes(given.names[1]) };
  }

  /**
   * The range of each formula, when each jet is within its `reach` of that of ū. It is undefined unless the rates are
   * analytic at all these values.
   */
  ranges(ū: Approximation, reach: (jet: Jet) => number): Map<Expression, Interval> | undefined {
    for (const share of SHARES) {
      const found = ifDefined(() => this.#onCells(ū, reach, share));
      if (found?.every(Interval.isFinite)) return new Map(this.formulas.map((e, k) => [e, found[k]]));
    }
    return undefined;
  }

  #onCells(ū: Approximation, reach: (jet: Jet) => number, share: number): Interval[] | undefined {
    const { geometry } = ū;
    const slabs = this.jets.map(ū.jet);
    const sizes = { leastAngles: this.#has.space ? 16 / share : 0, leastTimes: this.#has.time ? 0.5 / share : 0 };
    const grid = gridFor(slabs, share, !geometry.isCircle, sizes);
    const columns = [
      geometry.positions(grid),
      geometry.cells.enclose(ū.time, grid),
      ...slabs.map((f, k) => geometry.cells.enclose(widened(f, reach(this.jets[k])), grid)),
    ];
    const ranges: Interval[] = [];
    const varying = this.#formulas.flatMap((e, k) => (e.degree > 0 ? [k] : []));
    const count = varying.length + this.#partialParts.length > 0 ? columns[0].length : 1;
    for (let cell = 0; cell < count; cell++) {
      const values = this.#evaluator.on(columns.map((column) => segmentOver(Interval, column[cell])));
      if (!this.#partialParts.every((e) => values.isSmooth(e))) return undefined;
      if (cell === 0) ranges.push(...this.#formulas.map((e) => values.value(e)));
      else for (const k of varying) ranges[k] = Interval.hull(ranges[k], values.value(this.#formulas[k]));
    }
    return ranges;
  }
}
