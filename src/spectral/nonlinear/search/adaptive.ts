/** Newton's method in binary64, on a mesh that is refined until it resolves the solution. It proves nothing. */
import { type Span, halvesOf, radiusOf, relativeTo, spanHull } from "../../../box/span.js";
import type { Tick } from "../../../common/budget.js";
import { ifDefined } from "../../../common/error.js";
import { type NewtonOptions, dampedNewton } from "../../../linear/newton.js";
import * as Q from "../../../number/fraction.js";
import { Real } from "../../../number/real.js";
import * as C from "../../../polynomial/chebyshev.js";
import { MOST_PIECES, type Mesh, type MeshPiece, depthOf, mapMesh, scalesOf, variableOn } from "../mesh.js";
import type { FirstOrderProblem } from "../problem/problem.js";
import { CollocatedProblem, type DifferentiableConditions } from "./collocation.js";

export const DEGREE = 16;
/** A piece is resolved if its last coefficients are below this share of each state's size. */
const RESOLVED = 1e-7;
const MOST_DEPTH = 40;

/** The search gives up after this much work, in products of binary64 numbers. It takes a few seconds. */
const MOST_WORK = 3e9;

/** The most linearisations on one mesh, and the most halvings of a step, for starts of different quality. */
export const EFFORT = {
  instant: { steps: 4, halvings: 4 },
  near: { steps: 7, halvings: 4 },
  brief: { steps: 14, halvings: 4 },
  patient: { steps: 50, halvings: 14 },
} satisfies Record<string, Variant["effort"]>;

/** A variant of the problem. */
export interface Variant {
  readonly conditions?: DifferentiableConditions;
  /** The right side of each equation is multiplied by this. */
  readonly share?: number;
  readonly effort?: Pick<NewtonOptions, "steps" | "halvings">;
}

/** The last coefficients of a piece, against the sizes of the states. */
export const roughness = ({ states }: MeshPiece<number>, scales: readonly number[]): number =>
  Math.max(...states.map((p, i) => p.slice(-3).reduce((sum, c) => sum + Math.abs(c), 0) / scales[i]));

export class AdaptiveNewton {
  readonly collocation: CollocatedProblem;
  readonly #interpolation = C.interpolation(Real, DEGREE);
  #work = 0;

  constructor(
    readonly problem: FirstOrderProblem,
    private readonly tick: Tick,
  ) {
    this.collocation = new CollocatedProblem(problem, DEGREE);
  }

  get isSpent(): boolean {
    return this.#work > MOST_WORK;
  }

  /** The polynomial that agrees with f at the nodes. */
  interpolant(f: (tau: number) => number): number[] {
    return this.#interpolation.interpolate(this.#interpolation.nodes.map(f));
  }

  /** The function of some neighbouring pieces, on an interval that they cover. */
  resampled(pieces: Mesh<number>, ends: Span): MeshPiece<number> {
    const frames = pieces.map((piece) => variableOn(Real, relativeTo(piece.ends, ends)));
    const valueAt = (i: number, tau: number): number => {
      const within = frames.map(([middle, h]) => middle + h * tau);
      const k = Math.max(
        0,
        within.findLastIndex((t) => t >= -1),
      );
      return C.clenshaw(Real, pieces[k].states[i], within[k]);
    };
    return { ends, states: pieces[0].states.map((_, i) => this.interpolant((tau) => valueAt(i, tau))) };
  }

  halved(piece: MeshPiece<number>): MeshPiece<number>[] {
    return halvesOf(piece.ends).map((half) => this.resampled([piece], half));
  }

  /** The mesh with no piece longer than 2^−depth of the domain. */
  atLeast(mesh: Mesh<number>, depth: number): Mesh<number> {
    return mesh.flatMap((piece) =>
      depthOf(this.problem.domain, piece.ends) < depth ? this.atLeast(this.halved(piece), depth) : [piece],
    );
  }

  /** Joins the two halves of a piece wherever the whole is well resolved, and so on up. */
  coarsened(mesh: Mesh<number>): Mesh<number> {
    const scales = scalesOf(mesh);
    const kept: MeshPiece<number>[] = [];
    const areHalves = (a: Span, b: Span): boolean =>
      Q.compare(radiusOf(a), radiusOf(b)) === 0 &&
      Q.isInteger(Q.div(Q.sub(a[0], this.problem.domain[0]), Q.sub(b[1], a[0])));
    for (let piece of mesh) {
      for (let left = kept.at(-1); left !== undefined && areHalves(left.ends, piece.ends); left = kept.at(-1)) {
        const whole = this.resampled([left, piece], spanHull(left.ends, piece.ends));
        const again = this.halved(whole);
        const lost = mapMesh([left, piece], (p, i, k) => C.sub(Real, p, again[k].states[i]));
        if (roughness(whole, scales) > RESOLVED / 8 || this.#size(lost, scales) > RESOLVED) break;
        piece = whole;
        kept.pop();
      }
      kept.push(piece);
    }
    return kept;
  }

  /** Newton's method on a fixed mesh. */
  onMesh(
    start: Mesh<number>,
    { conditions = this.collocation.conditions, share = 1, effort = EFFORT.patient }: Variant = {},
  ): Mesh<number> | undefined {
    const { collocation, problem, tick } = this;
    const highest = new Set(problem.functions.map(({ firstState, order }) => firstState + order - 1));
    const weights = problem.field.map((_, i) => (highest.has(i) ? share : 1));
    const size = problem.field.length * DEGREE;
    let scales = scalesOf(start);
    const linearise = (x: Mesh<number>): ((y: Mesh<number>) => Mesh<number> | undefined) | undefined => {
      if (this.isSpent) return undefined;
      this.#work += x.length * size * size * (size / 3 + 60);
      const solve = ifDefined(() => collocation.linearise(x, this.#scalesFor(x, scales), conditions, weights));
      return (y) => {
        this.#work += x.length * size * size * 60;
        const correction = solve && ifDefined(() => solve(collocation.samples.residual(y, conditions, weights)));
        if (correction !== undefined && y === x) scales = scalesOf(x, correction);
        return correction;
      };
    };
    // A solution that is 0 has no size of its own, and is measured against the start.
    const floor = 1e-12 * Math.max(...scales);
    const { point, outcome } = dampedNewton<Mesh<number>>(
      {
        linearise,
        move: (x, correction, step) => mapMesh(x, (p, i, k) => p.map((c, j) => c - step * correction[k].states[i][j])),
        log2Size: (correction) =>
          Math.log2(
            this.#size(
              correction,
              scales.map((s) => Math.max(s, floor)),
            ),
          ),
      },
      start,
      { goal: -30, noise: -16, ...effort, tick },
    );
    if (outcome !== "converged") return undefined;
    return Math.max(...scalesOf(point)) < floor ? mapMesh(point, (p) => p.map(() => 0)) : point;
  }

  isResolved(mesh: Mesh<number>): boolean {
    const scales = scalesOf(mesh);
    return mesh.every((piece) => roughness(piece, scales) <= RESOLVED);
  }

  /** Newton's method, with the roughest pieces halved until none is left. */
  solve(start: Mesh<number>, variant?: Variant): Mesh<number> | undefined {
    for (let mesh = this.onMesh(start, variant); mesh !== undefined && mesh.length <= MOST_PIECES;) {
      const scales = scalesOf(mesh);
      const tails = mesh.map((piece) =>
        depthOf(this.problem.domain, piece.ends) < MOST_DEPTH ? roughness(piece, scales) : 0,
      );
      // A layer that is not resolved disturbs the other pieces, which become smooth once it is.
      const least = Math.max(RESOLVED, Math.max(...tails) / 64);
      if (tails.every((tail) => tail <= RESOLVED)) return mesh;
      mesh = this.onMesh(
        mesh.flatMap((piece, k) => (tails[k] > least ? this.halved(piece) : [piece])),
        variant,
      );
    }
    return undefined;
  }

  /** A start that is 0 gives no sizes, so all states then count alike. */
  #scalesFor(x: Mesh<number>, last: readonly number[]): number[] {
    const own = scalesOf(x);
    return Math.max(...own) > 1e-99 ? own : last.map(() => 1);
  }

  #size(mesh: Mesh<number>, scales: readonly number[]): number {
    let most = 0;
    for (const { states } of mesh)
      states.forEach((p, i) => (most = Math.max(most, Math.sqrt(Real.dot(p, p)) / scales[i])));
    return most;
  }
}
