/**
 * The field on a box, in intervals of binary64, with a first-order bound on how far errors in its parts move it.
 * It steers a plain flow, and no proof rests on it.
 */
import { ifDefined } from "../../common/error.js";
import { evaluator, perform } from "../../graph/evaluate.js";
import type { Expression } from "../../graph/expression.js";
import { nodesOf } from "../../graph/walk.js";
import { recordOf } from "../../number/functions/index.js";
import { Interval } from "../../number/interval.js";
import { Interval as Ends, WHOLE } from "../../number/interval/value.js";
import { type Dual, duals, fixed } from "../certified/dual.js";
import type { Dynamics } from "../dynamics.js";
import { jumpsOf } from "../singular.js";

export interface Estimate {
  readonly range: Interval;
  readonly error: number;
}

/** Gives the estimate of an operation from those of its operands, or leaves it to the usual rule. */
export type Override = (e: Expression, a: Estimate, b: Estimate) => Estimate | undefined;

/** The whole line unless lo and hi are the ends of an interval. */
export const between = (lo: number, hi: number): Interval =>
  lo <= hi && lo < Infinity && hi > -Infinity ? new Ends(lo, hi) : WHOLE;

export const widthOf = ({ lo, hi }: Interval): number => hi - lo;

export const sizeOf = ({ lo, hi }: Interval): number => Math.max(-lo, hi);

export const exactly = (x: number): Estimate => ({ range: between(x, x), error: 0 });

const DUALS = /* @__PURE__ */ duals(Interval);

/** An operand without what lies past an edge of the domain. A solution may touch an edge, and its box then passes it. */
const withinDomain = (e: Expression, a: Interval): Interval => {
  const edges = e.op === "apply" ? recordOf(e.name).domain.edges : e.op === "pow" ? { lo: 0, hi: Infinity } : null;
  return edges === null ? a : between(Math.max(a.lo, edges.lo), Math.min(a.hi, edges.hi));
};

/** How far the errors of the operands can move the result, by the mean value theorem. */
export const effectOf = (e: Expression, a: Estimate, b: Estimate): number => {
  if (a.error === 0 && b.error === 0) return 0;
  if (e.op === "add" || e.op === "sub") return a.error + b.error;
  if (e.op === "neg" || (e.op === "apply" && recordOf(e.name).derivative.kind === "kink")) return a.error;
  // Steps end at jumps, so between them an error has no effect.
  if (jumpsOf(e) !== undefined) return 0;
  const dual = ({ range, error }: Estimate): Dual<Interval> =>
    error === 0 ? fixed(range) : { value: range, slopes: [between(-error, error)] };
  return sizeOf(ifDefined(() => perform(DUALS, e, dual(a), dual(b)).slopes[0] ?? Interval.zero) ?? WHOLE);
};

/** The derivatives of an operation by its operands at a point. It is 0 by a constant, and where there is none. */
export const slopesOf = (e: Expression, a: number, b: number): number[] => {
  const dual = (x: number, k: number): Dual<Interval> =>
    e.operands[k]?.degree > 0
      ? { value: between(x, x), slopes: k === 0 ? [Interval.one, Interval.zero] : [Interval.zero, Interval.one] }
      : fixed(between(x, x));
  const slopes = ifDefined(() => perform(DUALS, e, dual(a, 0), dual(b, 1)).slopes) ?? [];
  return [0, 1].map((k) => (k in slopes && Interval.isFinite(slopes[k]) ? Interval.toNumber(slopes[k]) : 0));
};

export const rangeOf = (e: Expression, a: Interval, b: Interval): Interval =>
  ifDefined(() => perform(Interval, e, withinDomain(e, a), b)) ?? WHOLE;

const NO_OPERAND = /* @__PURE__ */ exactly(0);

export class FieldEnclosure {
  private readonly nodes: readonly Expression[];
  private readonly places: ReadonlyMap<Expression, number>;
  private readonly operands: readonly (readonly number[])[];
  private readonly constants: readonly (Estimate | undefined)[];

  constructor(private readonly dynamics: Dynamics) {
    const value = evaluator(Interval);
    this.nodes = nodesOf(dynamics.rates);
    const places = (this.places = new Map(this.nodes.map((e, k) => [e, k])));
    this.operands = this.nodes.map((e) => e.operands.map((operand) => places.get(operand) as number));
    this.constants = this.nodes.map((e) =>
      e.degree > 0 ? undefined : { range: ifDefined(() => value(e)) ?? WHOLE, error: 0 },
    );
  }

  /** The number of operations in the field. */
  get size(): number {
    return this.nodes.length;
  }

  /** The estimate of any part of the field. */
  at(t: Estimate, x: readonly Estimate[], override?: Override): (e: Expression) => Estimate {
    const { nodes, operands, constants, dynamics } = this;
    const values: Estimate[] = [];
    for (let k = 0; k < nodes.length; k++) {
      const e = nodes[k];
      const a = values[operands[k][0]] as Estimate | undefined;
      const b = values[operands[k][1]] ?? NO_OPERAND;
      if (e.degree === 0 || a === undefined) values.push(constants[k] ?? dynamics.leafAt(e, t, x));
      else values.push(override?.(e, a, b) ?? { range: rangeOf(e, a.range, b.range), error: effectOf(e, a, b) });
    }
    return (e) => values[this.places.get(e) as number];
  }
}
