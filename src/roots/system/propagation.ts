/**
 * Narrowing a box by one equation at a time (HC4, of Benhamou, Goualard, Granvilliers and Puget). A forward pass encloses
 * each part of the formula, and a backward pass keeps only the values of the parts that can make the whole 0.
 *
 * Invariant: at every solution in the box, each part has its value in its interval. A solution is a point at which every
 * part is defined, so values outside a function's domain are dropped, and intervals may be unbounded at a pole.
 */
import { ifDefined } from "../../common/error.js";
import { type Scheduled, perform } from "../../graph/evaluate.js";
import type { Expression } from "../../graph/expression.js";
import type { Graph } from "../../graph/graph.js";
import { recordOf, type FunctionName, applyFunction } from "../../number/functions/index.js";
import { Interval as I } from "../../number/interval.js";
import { Interval, WHOLE } from "../../number/interval/value.js";

/** Undefined is the empty set. */
type Values = Interval | undefined;

const POSITIVE = new Interval(0, Infinity);

const hull = (a: Values, b: Values): Values => (a && b ? I.hull(a, b) : (a ?? b));

/** The members of x that are a/b for some a and some b other than 0. */
const quotientsIn = (x: Interval, a: Interval, b: Interval): Values => {
  if (!I.containsZero(b)) return I.intersect(x, I.div(a, b));
  const side = (end: number): Values => {
    if (end === 0) return undefined;
    const near = I.div(
      I.one,
      end > 0 ? new Interval(Math.min(end, 1e300), end) : new Interval(end, Math.max(end, -1e300)),
    );
    return I.intersect(x, I.mul(a, end > 0 ? new Interval(near.lo, Infinity) : new Interval(-Infinity, near.hi)));
  };
  return hull(side(b.lo), side(b.hi));
};

/** The members of x whose product with a member of `other` is in `product`. */
const factorsIn = (x: Interval, other: Interval, product: Interval): Values =>
  I.containsZero(other) && I.containsZero(product) ? x : quotientsIn(x, product, other);

/** The members of x that are in `above`, or whose negatives are in `below`. */
const signedIn = (x: Interval, above: Values, below: Values): Values =>
  hull(above && I.intersect(x, above), below && I.intersect(x, I.neg(below)));

/** The members of x whose power n ≥ 1 is in y. */
const rootsIn = (x: Interval, y: Interval, n: number): Values => {
  const root = (z: Interval): Values => {
    const part = I.intersect(z, POSITIVE);
    return part && (n === 2 ? I.sqrt(part) : I.pow(part, I.div(I.one, I.constant(n))));
  };
  const above = root(y);
  return signedIn(x, above, n % 2 === 0 ? above : root(I.neg(y)));
};

const logOfBase = (base: number | "e"): Interval => (base === "e" ? I.one : I.log(I.constant(base)));

/** The logarithms of the positive members. */
const logarithms = (y: Interval): Values =>
  y.hi <= 0
    ? undefined
    : y.lo > 0
      ? I.log(y)
      : new Interval(-Infinity, I.log(new Interval(Math.min(y.hi, 1), y.hi)).hi);

/** The members of x at which the function may have a value in y. */
const argumentsIn = (x: Interval, y: Interval, name: FunctionName): Values => {
  const { form, derivative, domain } = recordOf(name);
  if (derivative.kind === "kink") {
    // On each side, the distances d ≥ 0 from the kink with slope·d in y.
    const scaled = (slope: number): Values => factorsIn(POSITIVE, I.constant(slope), y);
    return signedIn(x, scaled(derivative.right), scaled(-derivative.left));
  }
  if (domain.singular?.kind === "poles") {
    const { numerator, denominator } = domain.singular;
    return I.intersect(numerator(I, x), I.mul(y, denominator(I, x))) && x;
  }
  if (form === null) return x;
  if (form.kind === "root") return I.intersect(x, I.powInteger(y, form.degree));
  if (form.kind === "logarithm") return I.intersect(x, I.exp(I.mul(y, logOfBase(form.base))));
  const exponents = logarithms(y);
  return exponents && I.intersect(x, I.div(exponents, logOfBase(form.base)));
};

export class Propagation {
  /** Whether the last call proved every equation to be defined on all of the box that it returned. */
  isDefined = true;
  readonly #schedules: readonly (readonly Scheduled[])[];
  /** By place: the enclosures of the forward pass, and what the backward pass has left of them. */
  readonly #forward: Interval[] = [];
  readonly #values: Interval[] = [];

  constructor(graph: Graph, equations: readonly Expression[]) {
    this.#schedules = equations.map(graph.scheduleOf);
    // A constant that has no value is a mistake in the problem, and throws here.
    for (const { isConstant, expression, place, a, b } of this.#schedules.flat())
      if (isConstant) this.#forward[place] = perform(I, expression, this.#forward[a], this.#forward[b]);
  }

  /** A part of the box that holds all its solutions, or undefined if it has none. */
  narrowed(given: readonly Interval[]): Interval[] | undefined {
    const box = [...given];
    this.isDefined = true;
    return this.#schedules.every((entries) => this.#revise(entries, box)) ? box : undefined;
  }

  #revise(entries: readonly Scheduled[], box: Interval[]): boolean {
    const [forward, values] = [this.#forward, this.#values];
    for (const entry of entries) {
      const { place, position, isConstant } = entry;
      const value = isConstant ? forward[place] : position >= 0 ? box[position] : this.#image(entry);
      if (value === undefined) return false;
      values[place] = forward[place] = value;
    }
    const { place: root } = entries[entries.length - 1];
    if (!this.#keep(root, I.intersect(values[root], I.zero))) return false;
    for (let k = entries.length - 1; k >= 0; k--) {
      const entry = entries[k];
      const y = values[entry.place];
      if (entry.position >= 0) box[entry.position] = y;
      else if (!entry.isConstant && !I.equals(y, forward[entry.place]) && !this.#project(entry, y)) return false;
    }
    return true;
  }

  #keep(place: number, part: Values): boolean {
    if (part !== undefined) this.#values[place] = part;
    return part !== undefined;
  }

  /** The values of an operation where it is defined. */
  #image({ expression: e, a: first, b: second }: Scheduled): Values {
    const values = this.#values;
    let [a, b] = [values[first], values[second]];
    if (e.op === "add" || e.op === "sub" || e.op === "mul") return I[e.op](a, b);
    if (e.op === "powInteger" && e.n >= 0) return I.powInteger(a, e.n);
    if (e.op === "div" || e.op === "powInteger") {
      if (e.op === "powInteger") [a, b] = [I.one, I.powInteger(a, -e.n)];
      this.isDefined &&= !I.containsZero(b);
      return quotientsIn(WHOLE, a, b);
    }
    const edges = e.op === "apply" ? recordOf(e.name).domain.edges : null;
    // A base below 0 has only whole powers.
    const allowed = edges ? new Interval(edges.lo, edges.hi) : e.op === "pow" && Math.ceil(b.lo) > b.hi ? POSITIVE : a;
    if (!I.contains(allowed, a)) {
      this.isDefined = false;
      if (!this.#keep(first, I.intersect(a, allowed))) return undefined;
      a = values[first];
    }
    if (e.op === "apply" && edges?.open && (a.lo === edges.lo || (a.hi === edges.hi && a.hi < Infinity))) {
      this.isDefined = false;
      return a.lo === a.hi ? undefined : towardEdges(e.name, a, allowed);
    }
    const value = ifDefined(() => perform(I, e, a, b));
    this.isDefined &&= value !== undefined;
    return value ?? WHOLE;
  }

  /** Keeps the operands that can give a value in y. Returns false if there are none. */
  #project({ expression: e, a, b }: Scheduled, y: Interval): boolean {
    const v = this.#values;
    const within = (place: number, allowed: Interval): boolean => this.#keep(place, I.intersect(v[place], allowed));
    switch (e.op) {
      case "add":
        return within(a, I.sub(y, v[b])) && within(b, I.sub(y, v[a]));
      case "sub":
        return within(a, I.add(y, v[b])) && within(b, I.sub(v[a], y));
      case "neg":
        return within(a, I.neg(y));
      case "mul":
        return this.#keep(a, factorsIn(v[a], v[b], y)) && this.#keep(b, factorsIn(v[b], v[a], y));
      case "div":
        return within(a, I.mul(y, v[b])) && this.#keep(b, factorsIn(v[b], y, v[a]));
      case "powInteger": {
        const power = e.n < 0 ? quotientsIn(WHOLE, I.one, y) : y;
        return e.n === 0 || this.#keep(a, power && rootsIn(v[a], power, Math.abs(e.n)));
      }
      case "apply":
        return this.#keep(a, argumentsIn(v[a], y, e.name));
      case "atan2": {
        // The two sides of the cut have angles far apart, and the lower mirrors the upper.
        const side = (heights: Interval, angles: Interval): Values => {
          const part = I.intersect(heights, POSITIVE);
          return part && I.intersect(angles, ifDefined(() => I.atan2(part, v[b])) ?? WHOLE) && part;
        };
        return this.#keep(a, signedIn(v[a], side(v[a], y), side(I.neg(v[a]), I.neg(y))));
      }
      default:
        return true;
    }
  }
}

/** The values on an interval that reaches an open end of the domain. An increasing function is bounded by its other end. */
const towardEdges = (name: FunctionName, x: Interval, domain: Interval): Interval => {
  if (recordOf(name).range.shape !== "increasing") return WHOLE;
  const at = (end: number): Interval =>
    Number.isFinite(end) && end > domain.lo && end < domain.hi ? applyFunction(I, name, I.constant(end)) : WHOLE;
  return new Interval(at(x.lo).lo, at(x.hi).hi);
};
