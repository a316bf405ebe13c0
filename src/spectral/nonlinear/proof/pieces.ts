/** What the proof needs of an approximation z̄ on each piece: its residual, and the derivative of the field along it. */
import { centerOf } from "../../../box/span.js";
import type { Tick } from "../../../common/budget.js";
import { hasCode, ifDefined } from "../../../common/error.js";
import { partialDerivative } from "../../../graph/derivative.js";
import type { Expression } from "../../../graph/expression.js";
import { type Enclosing, log2Largest } from "../../../number/enclosing.js";
import { Interval as I, type Interval } from "../../../number/interval.js";
import { convert } from "../../../number/precision.js";
import * as C from "../../../polynomial/chebyshev.js";
import { type Uniform, chopped, exactly } from "../../../polynomial/remainder.js";
import { remainderOf, toUniform } from "../../piece/coefficient.js";
import { modelsOn } from "../../piece/formulas.js";
import { type Subinterval, narrowed, subintervalOn } from "../../setting.js";
import { showPoint } from "../../written.js";
import { proofFailed } from "../failure.js";
import { MOST_PIECES, type Mesh, type MeshPiece, depthOf, halved, leadOn } from "../mesh.js";
import type { FirstOrderProblem } from "../problem/problem.js";

export interface ModelledPiece<A> extends MeshPiece<A> {
  /** The known models and the states z̄ on the piece, by name. */
  readonly inputs: Subinterval<A>;
  /** The same in binary64. */
  readonly coarse: Subinterval<Interval>;
  /** At least |Fᵢ(x, z̄) − ℓᵢ·z̄ᵢ′| on the piece. */
  readonly residual: readonly A[];
  /** Models of ∂Fᵢ/∂zⱼ at z̄, row by row, which hold where F is smooth. There are none near a kink. */
  readonly jacobian: readonly Uniform<Interval>[] | undefined;
}

/** A piece is halved this often for the sake of its residual, and this often for that of its derivative. */
const HALVINGS = { residual: 30, jacobian: 4 };

/** Models of expressions in the inputs of a piece. `log2Unit` is that of `modelsOn`. */
export const modelsAlong = <A>(
  K: Enclosing<A>,
  inputs: Subinterval<A>,
  expressions: readonly Expression[],
  log2Unit: (k: number) => number,
  canSplit: boolean,
): ReturnType<typeof modelsOn<A>> => {
  const longest = Math.max(...[...inputs.known.values()].map(({ coefficients }) => coefficients.length));
  const search = { mostDegree: Math.max(32, Math.min(2 * longest, Math.ceil(K.bits / 2))), canSplit };
  return modelsOn(K, inputs, (_M, valueOf) => expressions.map(valueOf), log2Unit, search);
};

/** The mesh, with a piece halved wherever models of the field need that. */
export const modelledPieces = <A>(
  K: Enclosing<A>,
  problem: FirstOrderProblem,
  mesh: Mesh<A>,
  scales: readonly number[],
  tick: Tick,
): ModelledPiece<A>[] => {
  const { graph, offset, field, domain } = problem;
  const d = field.length;
  const entries = field.flatMap((F) => graph.variables.slice(offset).map((z) => partialDerivative(graph, F, z)));
  const sizes = scales.map(Math.log2);
  let count = mesh.length;

  const modelled = (piece: MeshPiece<A>, known: Subinterval<A>, halvings: number): ModelledPiece<A>[] => {
    tick();
    const { ends } = piece;
    // Coefficients below the last place would only lengthen the products.
    const states = piece.states.map((p, i) => chopped(K, exactly(K, p), sizes[i] - K.bits - 2).coefficients);
    const named = states.map((p, i): [string, Uniform<A>] => [graph.names[offset + i], exactly(K, p)]);
    const inputs = { ends, known: new Map([...known.known, ...named]) };
    const leads = field.map((_, i) => leadOn(K, problem, i, ends));
    // An error in Fᵢ of this size moves zᵢ by its own size across the piece.
    const units = leads.map((lead, i) => sizes[i] + log2Largest(K, lead));
    const mayHalve = (most: number): boolean =>
      halvings < most && count < 2 * MOST_PIECES && depthOf(domain, ends) < K.bits;
    const halves = (): ModelledPiece<A>[] => {
      count++;
      return halved(K, { ends, states }).flatMap((half) => modelled(half, narrowed(K, known, half.ends), halvings + 1));
    };

    let found: ReturnType<typeof modelsAlong<A>>;
    try {
      found = modelsAlong(K, inputs, field, (i) => units[i], mayHalve(HALVINGS.residual));
    } catch (error) {
      if (!hasCode(error, "domain")) throw error;
      if (mayHalve(HALVINGS.residual)) return halves();
      throw proofFailed(
        `the equations may have no value near ${graph.names[0]} = ${showPoint(centerOf(ends))}: ${error.message}`,
      );
    }
    if (!found.isResolved && mayHalve(HALVINGS.residual)) return halves();

    const short = ({ coefficients, remainder }: Uniform<A>): Uniform<Interval> => {
      const p = coefficients.map((c) => convert(K, I, c));
      return chopped(I, { coefficients: p, remainder: convert(K, I, remainder) }, log2Largest(I, p) - I.bits);
    };
    const coarse = { ends, known: new Map([...inputs.known].map(([name, f]) => [name, short(f)])) };
    const unitOf = (k: number): number => units[Math.floor(k / d)] - sizes[k % d];
    const slopes = ifDefined(() => modelsAlong(I, coarse, entries, unitOf, mayHalve(HALVINGS.jacobian)));
    if (!slopes?.isResolved && mayHalve(HALVINGS.jacobian)) return halves();

    const residual = found.models.map((F, i) => {
      const polynomial = C.sub(K, F.l1.coefficients, C.mul(K, leads[i], C.derivative(K, states[i])));
      return K.add(C.norm(K, polynomial), remainderOf(K, F));
    });
    return [{ ends, states, inputs, coarse, residual, jacobian: slopes?.models.map((f) => toUniform(I, f)) }];
  };
  return mesh.flatMap((piece) => modelled(piece, subintervalOn(K, problem.known, piece.ends), 0));
};
