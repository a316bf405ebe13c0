/**
 * Solves with σM − J, where each coefficient of the linearisation is frozen at one number.
 *
 * The first axis with boundaries is solved by `TauLine`. Every other axis is split into modes, and if all are periodic,
 * each mode has a small matrix. With constant coefficients that is exact, unless both axes have boundaries.
 */
import { memoized } from "../../common/once.js";
import { invertComplex } from "../../linear/complex-inverse.js";
import type { Linearisation, ShiftedSolve } from "../../radau/system.js";
import { type Arrays, type Shape, strideOf, volumeOf } from "../grid/arrays.js";
import type { Equations, RowTerm } from "../grid/equations.js";
import { BoundaryModes, type Multiplier, fourierMultiplier, fromExponentials, toExponentials } from "./modes.js";
import { type LineSolve, type LineTerm, TauLine } from "./tau-line.js";

/** The value of each term of each row. */
export type FrozenValues = readonly (readonly number[])[];

export type FrozenSolver = (values: FrozenValues) => Linearisation;

/** The factor of a term in σM − J. */
const weightOf = ({ isMass }: RowTerm, value: number, re: number, im: number): [re: number, im: number] =>
  isMass ? [re * value, im * value] : [-value, 0];

/** Multiplies each p + iq by re + i·im. */
const multiply = (p: Float64Array, q: Float64Array, re: Float64Array, im: Float64Array): void => {
  for (let k = 0; k < re.length; k++) {
    const x = p[k];
    p[k] = re[k] * x - im[k] * q[k];
    q[k] = re[k] * q[k] + im[k] * x;
  }
};

const periodicSolver = ({ rows }: Equations, shape: Shape): FrozenSolver => {
  const [c, volume] = [rows.length, volumeOf(shape)];
  const matrices = (): Float64Array => new Float64Array(volume * c * c);
  const multipliers = rows.map(({ terms }) =>
    terms.map(({ orders }): Multiplier => {
      const [p, q] = [0, 1].map((axis) => fourierMultiplier(shape[axis] ?? 1, orders[axis] ?? 0));
      const [re, im, n] = [new Float64Array(volume), new Float64Array(volume), q.re.length];
      for (let i = 0, k = 0; k < volume; i++)
        for (let j = 0; j < n; j++, k++) {
          re[k] = p.re[i] * q.re[j] - p.im[i] * q.im[j];
          im[k] = p.re[i] * q.im[j] + p.im[i] * q.re[j];
        }
      return { re, im };
    }),
  );
  const slotOf = memoized((_slot: number) => [matrices(), matrices()]);
  const [pivots, x, y] = [new Int32Array(c), new Float64Array(c), new Float64Array(c)];
  return (values) => (σRe, σIm, slot) => {
    const [re, im] = slotOf(slot).map((entries) => entries.fill(0));
    rows.forEach(({ terms }, i) =>
      terms.forEach((term, j) => {
        const [[a, b], factor] = [weightOf(term, values[i][j], σRe, σIm), multipliers[i][j]];
        for (let k = 0, at = i * c + term.column; k < volume; k++, at += c * c) {
          re[at] += a * factor.re[k] - b * factor.im[k];
          im[at] += a * factor.im[k] + b * factor.re[k];
        }
      }),
    );
    for (let k = 0; k < volume; k++) invertComplex(re, im, k * c * c, pivots);
    if (c === 1) return (p, q) => multiply(p, q, re, im);
    return (p, q) => {
      for (let k = 0, at = 0; k < volume; k++) {
        for (let j = 0; j < c; j++) {
          x[j] = p[j * volume + k];
          y[j] = q[j * volume + k];
        }
        for (let i = 0; i < c; i++) {
          let a = 0;
          let b = 0;
          for (let j = 0; j < c; j++, at++) {
            a += re[at] * x[j] - im[at] * y[j];
            b += re[at] * y[j] + im[at] * x[j];
          }
          p[i * volume + k] = a;
          q[i * volume + k] = b;
        }
      }
    };
  };
};

/** The solves along the axis `main`, one for each mode of the other. A term without a multiplier is left out. */
const lineSolver = (
  { rows, components }: Equations,
  shape: Shape,
  main: number,
  multiplierOf: (component: number, term: RowTerm) => Multiplier | undefined,
): FrozenSolver => {
  const c = components.length;
  const used = rows.flatMap(({ face }, i) => (face === undefined || face.axis === main ? [i] : []));
  const levels = rows.slice(0, c).map(({ terms }) => Math.max(...terms.map(({ orders }) => orders[main])));
  const conditions = used.slice(c).map((i) => ({ ...rows[i], end: rows[i].face?.end ?? 0 }));
  const line = new TauLine(shape[main], levels, conditions);
  const multipliers = rows.map(({ component, terms }) => terms.map((term) => multiplierOf(component, term)));
  const [modes, apart] = [shape[1 - main] ?? 1, strideOf(shape, 1 - main)];
  return (values) => (σRe, σIm) => {
    const known = new Map<string, LineSolve>();
    const solves = Array.from({ length: modes }, (_, k) => {
      const terms = used.map((i) =>
        rows[i].terms.flatMap((term, j): LineTerm[] => {
          const [[a, b], factor] = [weightOf(term, values[i][j], σRe, σIm), multipliers[i][j]];
          if (factor === undefined) return [];
          const [re, im] = [a * factor.re[k] - b * factor.im[k], a * factor.im[k] + b * factor.re[k]];
          return re === 0 && im === 0 ? [] : [{ column: term.column, order: term.orders[main], re, im }];
        }),
      );
      // Without odd derivatives, the modes k and −k have the same equations.
      const key = modes === 1 ? "" : JSON.stringify(terms);
      if (!known.has(key)) known.set(key, line.factor(terms.slice(0, c), terms.slice(c)));
      return known.get(key) as LineSolve;
    });
    const [stride, volume] = [strideOf(shape, main), volumeOf(shape)];
    return (re, im) => solves.forEach((solve, k) => solve(re, im, k * apart, stride, volume));
  };
};

/** The basis along the second axis for each component, from the terms that its conditions have in it alone. */
const basesOf = (arrays: Arrays<number>, equations: Equations, size: number, values: FrozenValues): BoundaryModes[] => {
  const basisOf = memoized((key: string) => new BoundaryModes(arrays, size, JSON.parse(key)));
  return equations.components.map((_, own) => {
    const conditions = equations.rows.flatMap(({ component, face, terms }, i) => {
      if (component !== own || face?.axis !== 1) return [];
      const all = terms.map(({ orders, isMass }, j) => ({ order: orders[1], value: (isMass ? 1 : -1) * values[i][j] }));
      return [{ end: face.end, terms: all.filter((_, j) => terms[j].column === own && terms[j].orders[0] === 0) }];
    });
    return basisOf(JSON.stringify(conditions));
  });
};

/** Both axes have boundaries. The values of the conditions in y are known coordinates, which move to the right side. */
const rectangleSolver = (
  arrays: Arrays<number>,
  equations: Equations,
  shape: Shape,
  first: FrozenValues,
): FrozenSolver => {
  const { rows, counts } = equations;
  const [[nx, ny], volume] = [shape, volumeOf(shape)];
  const bases = basesOf(arrays, equations, ny, first);
  const lines = lineSolver(equations, shape, 0, (component, { column, orders }) =>
    bases[column] === bases[component] ? bases[column].multiplier(orders[1]) : undefined,
  );
  const known = bases.flatMap(({ count }, column) =>
    Array.from({ length: ny - count }, (_, j) => ({ column, k: count + j })),
  );
  const projections = counts.map(([count]) => arrays.projection(nx, count));
  const liftings = bases.flatMap((basis, i) =>
    rows[i].terms.flatMap((term, j) =>
      known.flatMap(({ column, k }, source) => {
        if (column !== term.column || term.orders[1] === 0) return [];
        const image = Float64Array.from(basis.coordinates(basis.image(bases[column].functions[k], term.orders[1])));
        return [{ i, j, term, source, image }];
      }),
    ),
  );
  const saved = known.map(() => [new Float64Array(nx), new Float64Array(nx)]);
  const [scratch, u, v] = [volume, nx, nx].map((length) => new Float64Array(length));
  const change = (way: "forward" | "backward", part: Float64Array): void =>
    bases.forEach((basis, i) => basis.change(way, part.subarray(i * volume, (i + 1) * volume), scratch));
  const subtract = (part: Float64Array, { i, image }: (typeof liftings)[number], weight: number): void => {
    for (let x = 0; weight !== 0 && x < nx; x++)
      for (let y = 0, at = i * volume + x * ny; y < image.length; y++) part[at + y] -= weight * v[x] * image[y];
  };
  return (values) => (σRe, σIm, slot) => {
    const solve = lines(values)(σRe, σIm, slot);
    return (re, im) => {
      const parts = [re, im];
      parts.forEach((part, p) => {
        change("forward", part);
        known.forEach(({ column, k }, source) => {
          for (let x = 0; x < nx; x++) saved[source][p][x] = part[column * volume + x * ny + k];
        });
      });
      for (const lifting of liftings)
        parts.forEach((part, p) => {
          const { i, j, term, source } = lifting;
          u.set(saved[source][p]);
          for (let q = 0; q < term.orders[0]; q++, u.set(v)) arrays.basis(false, nx).derivative(u, v);
          projections[i](u, v);
          const [a, b] = weightOf(term, values[i][j], σRe, σIm);
          subtract(part, lifting, a);
          subtract(parts[1 - p], lifting, p === 0 ? b : -b);
        });
      solve(re, im);
      parts.forEach((part, p) => {
        known.forEach(({ column, k }, source) => {
          for (let x = 0; x < nx; x++) part[column * volume + x * ny + k] = saved[source][p][x];
        });
        change("backward", part);
      });
    };
  };
};

export const frozenSolver = (arrays: Arrays<number>, equations: Equations, shape: Shape): FrozenSolver => {
  const periodic = shape.flatMap((_, axis) => (equations.axes[axis].isPeriodic ? [axis] : []));
  const main = equations.axes.findIndex(({ isPeriodic }) => !isPeriodic);
  let solver: FrozenSolver | undefined;
  const solverFor = (values: FrozenValues): FrozenSolver => {
    if (main < 0) return periodicSolver(equations, shape);
    if (shape.length - periodic.length === 2) return rectangleSolver(arrays, equations, shape, values);
    return lineSolver(equations, shape, main, (_, { orders }) =>
      fourierMultiplier(shape[periodic[0]] ?? 1, orders[periodic[0]] ?? 0),
    );
  };
  const strides = periodic.map((axis) => strideOf(shape, axis));
  return (values) => {
    const linearisation = (solver ??= solverFor(values))(values);
    return (σRe, σIm, slot): ShiftedSolve => {
      const solve = linearisation(σRe, σIm, slot);
      return (re, im) => {
        for (const stride of strides) toExponentials(re, im, stride);
        solve(re, im);
        for (const stride of strides) fromExponentials(re, im, stride);
      };
    };
  };
};
