/** Formulas in the components and their derivatives, compiled to work on coefficients and on values at the nodes. */
import { evaluateConstant } from "../../graph/evaluate.js";
import { type Expression, type Unknown, ZERO, expression, isZero } from "../../graph/expression.js";
import { combined, negated } from "../../graph/simplify.js";
import { fold } from "../../graph/walk.js";
import {
  type Arrays,
  type LineBasis,
  type LineMap,
  type Shape,
  type Vector,
  along,
  strideOf,
  volumeOf,
} from "./arrays.js";
import { gatheringFactors } from "./factors.js";

/** A side of the box: end 0 is ξ = −1. Its functions have the length 1 along the axis. */
export interface Face {
  readonly axis: number;
  readonly end: number;
}

/** The names in the formulas. */
export interface Layout {
  readonly axes: readonly { readonly name: string; readonly isPeriodic: boolean }[];
  readonly time: string;
  readonly components: readonly string[];
}

/** Does `work`, now or later, which fills `out` from the `operands`. */
type Schedule<A> = (work: () => void, out: Vector<A>, operands: readonly Vector<A>[]) => void;

/** The values of formulas at many points, from those of their variables and unknowns. A constant has the length 1. */
export const vectorised = <A>(
  arrays: Arrays<A>,
  leafValues: (leaf: Expression & { readonly name: string }) => Vector<A>,
  schedule: Schedule<A> = (work) => work(),
): ((e: Expression) => Vector<A>) => {
  const done = new Map<Expression, Vector<A>>();
  const rule = (e: Expression, operands: Vector<A>[]): Vector<A> => {
    if (e.op === "variable" || e.op === "unknown") return leafValues(e);
    const [a, b = a] = operands;
    const out = arrays.vector(e.degree === 0 ? 1 : Math.max(a.length, b.length));
    if (e.degree === 0) out[0] = evaluateConstant(arrays.K, e);
    else schedule(arrays.pointwise(e, a, b, out), out, operands);
    return out;
  };
  const gathered = gatheringFactors();
  return (root) => fold(gathered(root), done, rule, (e) => (e.degree === 0 ? [] : e.operands));
};

/** The coordinate along an axis, at each point of a product of lists. */
export const coordinates = <A>(arrays: Arrays<A>, points: Vector<A>, shape: Shape, axis: number): Vector<A> => {
  const [out, stride] = [arrays.vector(volumeOf(shape)), strideOf(shape, axis)];
  for (let k = 0; k < out.length; k++) out[k] = points[Math.floor(k / stride) % shape[axis]];
  return out;
};

/** A formula as `linear` + `rest`, where the first is linear in the unknowns with factors that are the same everywhere. */
interface LinearPart {
  readonly linear: Expression;
  readonly rest: Expression;
  readonly isUniform: boolean;
}

const linearPart = (root: Expression, time: string): LinearPart =>
  fold<LinearPart>(root, new Map(), (e, parts) => {
    const isUniform = e.op === "variable" ? e.name === time : e.op !== "unknown" && parts.every((p) => p.isUniform);
    if (e.op === "unknown") return { linear: e, rest: ZERO, isUniform };
    const whole = { linear: ZERO, rest: e, isUniform };
    if (parts.every(({ linear }) => isZero(linear))) return whole;
    const [[p, q], { op }] = [parts, e];
    const both = (rule: (key: "linear" | "rest") => Expression): LinearPart => ({
      linear: rule("linear"),
      rest: rule("rest"),
      isUniform,
    });
    if (op === "add" || op === "sub") return both((key) => combined(op, p[key], q[key]));
    if (op === "neg") return both((key) => negated(p[key]));
    if (op !== "mul" && op !== "div") return whole;
    const [varying, factor] = op === "mul" && p.isUniform ? [q, p] : [p, q];
    if (!factor.isUniform) return whole;
    return both((key) => (isZero(varying[key]) ? ZERO : combined(op, varying[key], factor.rest)));
  });

const SUM = expression({ op: "add" }, [ZERO, ZERO]);

/** Work on fixed vectors. What depends on neither the time nor the state is done once, as it is asked for. */
export class Program<A> {
  readonly bases: readonly LineBasis<A>[];
  private readonly time: Vector<A>;
  private readonly inputs: readonly Vector<A>[];
  private readonly varying: Set<Vector<A>>;
  private readonly work: (() => void)[] = [];
  private readonly derivatives = new Map<string, Vector<A>>();
  private readonly samplers = new Map<string, (e: Expression) => Vector<A>>();

  constructor(
    private readonly arrays: Arrays<A>,
    private readonly layout: Layout,
    readonly shape: Shape,
    /** Further variables, by their values at the nodes. The caller may change those between runs. */
    private readonly given: ReadonlyMap<string, Vector<A>> = new Map(),
  ) {
    this.bases = shape.map((size, axis) => arrays.basis(layout.axes[axis].isPeriodic, size));
    this.time = arrays.vector(1);
    this.inputs = layout.components.map(() => arrays.vector(volumeOf(shape)));
    this.varying = new Set([this.time, ...this.inputs, ...given.values()]);
  }

  /** Brings every vector that was handed out up to date. */
  run(time: A, state: Vector<A>): void {
    this.time[0] = time;
    let at = 0;
    for (const input of this.inputs) for (let k = 0; k < input.length; k++) input[k] = state[at++];
    for (const work of this.work) work();
  }

  shapeOn(face?: Face): Shape {
    return face === undefined ? this.shape : this.shape.with(face.axis, 1);
  }

  /** The values at the nodes, or the one value of what is the same at all of them. */
  values(e: Expression, face?: Face): Vector<A> {
    const key = `${face?.axis} ${face?.end}`;
    const sampler =
      this.samplers.get(key) ?? vectorised(this.arrays, (leaf) => this.leafValues(leaf, face), this.schedule);
    this.samplers.set(key, sampler);
    return sampler(e);
  }

  /** Linear terms with uniform factors skip the transforms. That is faster, and keeps their rounding relative. */
  coefficients(e: Expression, face?: Face): Vector<A> {
    const { arrays } = this;
    const { linear, rest } = linearPart(e, this.layout.time);
    const onCoefficients = vectorised(
      arrays,
      (leaf) => (leaf.op === "unknown" ? this.leafCoefficients(leaf, face) : this.time),
      this.schedule,
    );
    if (isZero(rest) && !isZero(linear)) return onCoefficients(linear);
    const values = this.values(rest, face);
    const length = volumeOf(this.shapeOn(face));
    const others =
      values.length === length
        ? this.transformed("toCoefficients", values, face)
        : this.along((from, to) => void (to[0] = from[0]), [1], 0, values, length);
    if (isZero(linear)) return others;
    const [first, sum] = [onCoefficients(linear), arrays.vector(length)];
    this.schedule(arrays.pointwise(SUM, first, others, sum), sum, [first, others]);
    return sum;
  }

  along(map: LineMap<A>, shape: Shape, axis: number, from: Vector<A>, length: number = shape[axis]): Vector<A> {
    const to = this.arrays.vector((from.length / shape[axis]) * length);
    this.schedule(along(this.arrays, map, shape, axis, from, to), to, [from]);
    return to;
  }

  private readonly schedule: Schedule<A> = (work, out, operands) => {
    if (!operands.some((operand) => this.varying.has(operand))) return work();
    this.varying.add(out);
    this.work.push(work);
  };

  private transformed(way: "toValues" | "toCoefficients", from: Vector<A>, face?: Face): Vector<A> {
    const shape = this.shapeOn(face);
    return this.bases.reduce(
      (v, basis, axis) => (axis === face?.axis ? v : this.along(basis[way], shape, axis, v)),
      from,
    );
  }

  private derivative(name: string, orders: readonly number[]): Vector<A> {
    const axis = orders.findLastIndex((order) => order > 0);
    if (axis < 0) return this.inputs[this.layout.components.indexOf(name)];
    const key = `${name} ${orders}`;
    const found =
      this.derivatives.get(key) ??
      this.along(
        this.bases[axis].derivative,
        this.shape,
        axis,
        this.derivative(name, orders.with(axis, orders[axis] - 1)),
      );
    this.derivatives.set(key, found);
    return found;
  }

  /** An order in time is ignored: the caller gives the rates as the state. */
  private leafCoefficients({ name, orders }: Unknown, face?: Face): Vector<A> {
    const whole = this.derivative(name, orders.slice(0, this.shape.length));
    return face === undefined ? whole : this.along(this.arrays.atEnd(face.end), this.shape, face.axis, whole, 1);
  }

  private leafValues(leaf: Expression & { readonly name: string }, face?: Face): Vector<A> {
    if (leaf.op === "unknown") return this.transformed("toValues", this.leafCoefficients(leaf, face), face);
    const axis = this.layout.axes.findIndex(({ name }) => name === leaf.name);
    if (axis < 0) return this.given.get(leaf.name) ?? this.time;
    const points = axis === face?.axis ? [this.arrays.K.constant(2 * face.end - 1)] : this.bases[axis].nodes;
    return coordinates(this.arrays, points, this.shapeOn(face), axis);
  }
}
