/** Formulas in space as coefficients: by interpolation where they are smooth, and else by their integrals. */
import { CotensorError } from "../../common/error.js";
import type { Expression } from "../../graph/expression.js";
import { variablesIn } from "../../graph/walk.js";
import { Real } from "../../number/real.js";
import { legendreBelow } from "../../polynomial/legendre.js";
import { type Arrays, type LineMap, type Shape, type Spectrum, largestOf, mapped, volumeOf } from "../grid/arrays.js";
import { type Layout, Program, vectorised } from "../grid/program.js";
import { PANEL_SIZE, panelsOf } from "./panels.js";

export const interpolated = <A>(
  arrays: Arrays<A>,
  layout: Layout,
  formulas: readonly Expression[],
  shape: Shape,
  time: number = 0,
): Spectrum<A> => {
  const program = new Program(arrays, { ...layout, components: [] }, shape);
  const parts = formulas.map((e) => program.coefficients(e));
  program.run(arrays.K.constant(time), []);
  const coefficients = arrays.vector(parts.length * volumeOf(shape));
  parts.forEach((part, c) => {
    for (let k = 0; k < part.length; k++) coefficients[c * part.length + k] = part[k];
  });
  return { shape, coefficients };
};

/** The accuracy to which kinks and jumps are located. */
const PANEL_ACCURACY = 2e-14;
/** The most radians of the highest mode in one piece of a quadrature. */
const RADIANS_PER_PANEL = 14;

/** Data that reach this many times their typical size near a singular point have no bound. */
const POLE = 1e6;

interface Quadrature {
  readonly points: number[];
  readonly weights: number[];
}

/** Fejér's rule on each piece, and on parts of it that are short enough for the first `size` basis functions. */
const quadratureOf = (
  arrays: Arrays<number>,
  ends: readonly number[],
  isPeriodic: boolean,
  size: number,
): Quadrature => {
  const { nodes, toValues } = arrays.basis(false, PANEL_SIZE);
  const moments = new Float64Array(PANEL_SIZE).map((_, k) => (k % 2 === 0 ? (k === 0 ? 1 : 2) / (1 - k * k) : 0));
  const shares = new Float64Array(PANEL_SIZE);
  toValues(moments, shares);
  const phase = (x: number): number => (isPeriodic ? (Math.PI / 2) * x : Math.asin(x));
  const point = (angle: number): number => (isPeriodic ? angle / (Math.PI / 2) : Math.sin(angle));
  const rule: Quadrature = { points: [], weights: [] };
  for (let i = 1; i < ends.length; i++) {
    const [from, to] = [phase(ends[i - 1]), phase(ends[i])];
    const parts = 1 + Math.ceil(((to - from) * size) / RADIANS_PER_PANEL);
    const cut = (j: number): number =>
      j === 0 ? ends[i - 1] : j === parts ? ends[i] : point(from + ((to - from) * j) / parts);
    for (let j = 0; j < parts; j++)
      shares.forEach((share, k) => {
        rule.points.push((cut(j) + cut(j + 1)) / 2 + ((cut(j + 1) - cut(j)) / 2) * nodes[k]);
        rule.weights.push(((cut(j + 1) - cut(j)) * share) / PANEL_SIZE);
      });
  }
  return rule;
};

const fourierMoments =
  ({ points, weights }: Quadrature): LineMap<number> =>
  (from, to) => {
    for (let k = 0; k < to.length; k++) to[k] = 0;
    points.forEach((ξ, j) => {
      const [cos, sin] = [-Math.cos(Math.PI * ξ), -Math.sin(Math.PI * ξ)];
      for (let i = 0, re = weights[j] * from[j], im = 0; i < to.length; i += 2) {
        to[i] += re;
        to[i + 1] += im;
        const turned = re * cos - im * sin;
        im = re * sin + im * cos;
        re = turned;
      }
    });
    to[0] /= 2;
  };

const legendreMoments = ({ points, weights }: Quadrature, size: number): LineMap<number> => {
  const [legendre, moments] = [legendreBelow(Real, size), new Float64Array(size)];
  return (from, to) => {
    moments.fill(0);
    points.forEach((ξ, j) => {
      for (let k = 0, before = 0, P = weights[j] * from[j]; k < size; k++) {
        moments[k] += P;
        const next = ((2 * k + 1) * ξ * P - k * before) / (k + 1);
        before = P;
        P = next;
      }
    });
    for (let k = 0; k < size; k++) to[k] = 0;
    moments.forEach((moment, n) => legendre(n).forEach((c, k) => (to[k] += (n + 0.5) * moment * c)));
  };
};

/**
 * The orthogonal projection, for data with kinks or jumps. Its error is orthogonal to the smooth functions that a later
 * time depends on. The error of an interpolant is not, and would stay. `typical` is the size of the data.
 */
export const projected = (
  arrays: Arrays<number>,
  { axes, time }: Layout,
  formulas: readonly Expression[],
  shape: Shape,
  typical: number,
): Spectrum<number> => {
  const rules = axes.map(({ name, isPeriodic }, axis) => {
    const varying = formulas.filter((e) => variablesIn([e]).includes(name));
    return quadratureOf(arrays, panelsOf(arrays, varying, name, time, PANEL_ACCURACY).ends, isPeriodic, shape[axis]);
  });
  const maps = rules.map((rule, k) => (axes[k].isPeriodic ? fourierMoments(rule) : legendreMoments(rule, shape[k])));
  // One line along the last axis is sampled at a time.
  const last = axes.length - 1;
  const [line, held, work] = [Float64Array.from(rules[last].points), new Float64Array(1), [] as (() => void)[]];
  const sample = vectorised(
    arrays,
    ({ name }) => (name === axes[last].name ? line : held),
    (step) => work.push(step),
  );
  const outputs = formulas.map((e) => sample(e));
  const [across, size] = [last === 0 ? [0] : rules[0].points, shape[last]];
  const lines = new Float64Array(formulas.length * across.length * size);
  across.forEach((x, i) => {
    held[0] = x;
    for (const step of work) step();
    outputs.forEach((values, c) => {
      const at = (c * across.length + i) * size;
      // A formula such as abs(x)/x has no value at its jump, where the weights are negligible.
      const finite = line.map((_, k) => values[k % values.length] || 0);
      if (largestOf(finite) > POLE * typical)
        throw new CotensorError("domain", "the initial data have a pole in the box.");
      maps[last](finite, lines.subarray(at, at + size));
    });
  });
  return {
    shape,
    coefficients: last === 0 ? lines : mapped(arrays, maps[0], [across.length, size], 0, lines, shape[0]),
  };
};
