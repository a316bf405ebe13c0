/**
 * The domain in cells on which the linearised equation can be enclosed. They are found in binary64, and may be far more
 * than the pieces: a stiff equation has fast solutions even where the one that is sought is smooth.
 */
import { segmentOver } from "../../../box/segments.js";
import { centerOf, halvesOf, relativeTo, type Span } from "../../../box/span.js";
import type { BoxValues, Evaluator } from "../../../box/values.js";
import type { Tick } from "../../../common/budget.js";
import { ifDefined } from "../../../common/error.js";
import { once } from "../../../common/once.js";
import type { Matrix } from "../../../linear/matrix.js";
import { Interval as I, type Interval } from "../../../number/interval.js";
import { restrict } from "../../../polynomial/chebyshev/restriction.js";
import { valueAt } from "../../../polynomial/chebyshev/values.js";
import { type Uniform, exactly } from "../../../polynomial/remainder.js";
import { type Subinterval } from "../../setting.js";
import { showPoint } from "../../written.js";
import { proofFailed } from "../failure.js";
import { depthOf } from "../mesh.js";
import type { FirstOrderProblem } from "../problem/problem.js";
import { nameOfState, notRegular } from "../problem/singular.js";
import { FLOATS, gridOf } from "../search/samples.js";
import { type LinearCell, anchorOf, gainOf, linearCell, rangeOn } from "./cell.js";
import { type ModelledPiece } from "./pieces.js";

export interface ProofCell extends LinearCell {
  /** The piece that it is a part of. */
  readonly piece: number;
  /** The values of x, the known models and z̄ on the cell. */
  readonly inputs: readonly Interval[];
  /** The values of each entry of A on the cell. */
  readonly ranges: Matrix<Interval>;
  /** At least |∂Fᵢ/∂zⱼ(x, z̄) − Aᵢⱼ| where F is smooth, if that is known. */
  readonly errors: Matrix<Interval> | undefined;
}

const MOST_CELLS = 8192;
const MOST_DEPTH = 64;
/** The degree of Φ̃, which resolves exp(3τ) to the last place. */
const DEGREE = 20;
/**
 * Short cells make the bounds tight, and long ones are few. Cells are made short while they have fewer than `states` in
 * all.
 */
const TIGHT = { depth: 4, growth: 1.25, states: 384 };
const MOST_GROWTH = 24;
/** A cell is halved this often to confine a kink, and this often for a more accurate Φ. */
const HALVINGS = { kink: 6, accuracy: 2 };

export const valuesOn = (evaluator: Evaluator<Interval>, box: readonly Interval[]): BoxValues<Interval> =>
  evaluator.on(box.map((side) => segmentOver(I, side)));

const squared = <T>(entries: readonly T[]): T[][] => {
  const d = Math.round(Math.sqrt(entries.length));
  return Array.from({ length: d }, (_, i) => entries.slice(i * d, (i + 1) * d));
};

const inputsOn = ({ graph }: FirstOrderProblem, whole: Subinterval<Interval>, ends: Span): Interval[] => {
  const tau = I.fromBounds(...relativeTo(whole.ends, ends));
  return graph.names.map((name) => {
    const f = whole.known.get(name);
    return f === undefined ? I.fromBounds(...ends) : valueAt(I, f, tau);
  });
};

/** A part of a piece, before its Φ is enclosed. */
interface Draft extends Pick<ProofCell, "ends" | "piece"> {
  readonly inputs: () => readonly Interval[];
  readonly models: readonly Uniform<Interval>[] | undefined;
  /** Whether F is defined and smooth along z̄, as far as intervals show. It only steers. */
  readonly regularity: "smooth" | "defined" | "unknown";
  readonly A: Matrix<readonly Interval[]>;
  /** How often it was halved for a kink. */
  readonly kinks: number;
}

export const cellsOf = <A>(
  problem: FirstOrderProblem,
  pieces: readonly ModelledPiece<A>[],
  evaluator: Evaluator<Interval>,
  tick: Tick,
): ProofCell[] => {
  const { field, offset, domain, graph } = problem;
  const draftOn = (piece: number, ends: Span, models: Draft["models"], kinks: number, wasSmooth: boolean): Draft => {
    tick();
    const inputs = once(() => inputsOn(problem, pieces[piece].coarse, ends));
    const values = once(() => valuesOn(evaluator, inputs()));
    const isSmooth = wasSmooth || ifDefined(() => field.map((F) => values().isSmooth(F)).every(Boolean));
    const middle = (slope: Interval): Interval[] => [I.isFinite(slope) ? I.midpoint(slope) : I.zero];
    const A = models
      ? squared(models.map((f) => f.coefficients))
      : field.map((F) => field.map((_, j) => middle(values().slope(F, offset + j))));
    const regularity = isSmooth === undefined ? "unknown" : isSmooth ? "smooth" : "defined";
    return { piece, ends, inputs, models, regularity, A, kinks };
  };
  let count = pieces.length;
  const halves = ({ piece, ends, models, regularity, kinks }: Draft): Draft[] => {
    const near = (): string => `${graph.names[0]} = ${showPoint(centerOf(ends))}`;
    if (depthOf(domain, ends) >= MOST_DEPTH) {
      const { anchor, singular } = anchorOf(problem, ends);
      if (singular.length > 0) throw notRegular(problem, anchor, nameOfState(problem, singular[0]));
      throw proofFailed(`the equations have no value or no bounded derivative near ${near()}.`);
    }
    if (++count > MOST_CELLS)
      throw proofFailed(
        `the linearised equation is too stiff or too oscillatory for ${MOST_CELLS} cells, as near ${near()}. Shorten \`on\`.`,
      );
    return halvesOf(ends).map((half) =>
      draftOn(
        piece,
        half,
        models?.map((f) => restrict(I, f, relativeTo(ends, half))),
        kinks + Number(regularity !== "smooth" || !models),
        regularity === "smooth",
      ),
    );
  };

  const grid = gridOf(FLOATS, DEGREE);
  const finished = (draft: Draft, halvings: number): ProofCell[] => {
    const { piece, ends, inputs, models, regularity, A, kinks } = draft;
    const isRough =
      regularity === "unknown" ||
      ((regularity === "defined" || !models) && kinks < HALVINGS.kink && count < MOST_CELLS / 16);
    const isLong = isRough || depthOf(domain, ends) < TIGHT.depth;
    const gain = isLong
      ? undefined
      : gainOf(problem, ends, A, count * Math.max(field.length, 4) < TIGHT.states ? TIGHT.growth : MOST_GROWTH);
    const cell = gain && linearCell(problem, ends, A, gain, grid);
    if (cell === undefined) return halves(draft).flatMap((half) => finished(half, halvings));
    if (halvings < HALVINGS.accuracy && cell.flow.some((row, i) => row[i].remainder.hi > 2 ** -34))
      return halves(draft).flatMap((half) => finished(half, halvings + 1));
    const ranges = A.map((row) => row.map((p) => rangeOn(exactly(I, p))));
    return [
      { ...cell, piece, inputs: inputs(), ranges, errors: models && squared(models.map(({ remainder }) => remainder)) },
    ];
  };
  return pieces.flatMap(({ ends, jacobian }, k) => finished(draftOn(k, ends, jacobian, 0, false), 0));
};
