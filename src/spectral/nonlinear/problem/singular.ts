/**
 * A regular singular point at an end, as in a radial equation. With t the distance from that end, the equation of a state
 * becomes t·zᵢ′ = Fᵢ(x, z), where Fᵢ has no pole. Where ∂Fᵢ/∂zᵢ makes all other solutions grow toward the end, asking
 * for a bounded zᵢ is one condition: see `proof/cell.ts`.
 *
 * Bessel's equation has a double pole, and its smooth solution vanishes like tᵐ. Writing y = tᵐ·u leaves u an equation of
 * the kind above. The m is only a guess, from the indicial equation. `poles.ts` then shows that the double pole cancels.
 */
import { CotensorError, ifDefined } from "../../../common/error.js";
import { derivativeWith, partialDerivative } from "../../../graph/derivative.js";
import { evaluator } from "../../../graph/evaluate.js";
import { type Expression, ONE } from "../../../graph/expression.js";
import { minus, quotient } from "../../../graph/simplify.js";
import { withLeaves } from "../../../graph/substitute.js";
import { Ball } from "../../../number/ball.js";
import { showPoint } from "../../written.js";
import { NearEnd } from "./poles.js";
import { type EndIndex, type FirstOrderField, type SoughtFunction } from "./problem.js";

/** The highest power of t that is taken out of an unknown. */
const MOST_EXPONENT = 32;
/** A limit at the end is estimated at the distance 2^−NEAR. */
const NEAR = 100;

export const notRegular = ({ graph, domain }: FirstOrderField, end: EndIndex, name: string): CotensorError =>
  new CotensorError(
    "domain",
    `the equation of ${name} is singular at ${graph.names[0]} = ${showPoint(domain[end])}, and no smooth solution is singled out there. ` +
      `spectral takes a regular singular point, as in y'' + 2/x*y' = f(y), whose larger exponent is a whole number. ` +
      `Change the variable or the unknown, or keep \`on\` and the conditions away from that point.`,
  );

/** The m of y = tᵐ·u. It is 0 where the equation is of the right kind as it stands, or no whole exponent is found. */
const exponentOf = (problem: FirstOrderField, near: NearEnd, { firstState, order }: SoughtFunction): number => {
  const { graph, offset, field, domain, functions } = problem;
  const rate = field[firstState + order - 1];
  const pole = near.mayHavePole(rate) ? near.factored(rate) : undefined;
  if (pole === undefined || pole.k >= 0) return 0;
  const K = Ball(4 * NEAR);
  const h = K.scale2(K.constant(near.end === 0 ? 1 : -1), -NEAR);
  const ofFunctions = new Set(functions.flatMap((f) => graph.names.slice(offset + f.firstState).slice(0, f.order)));
  const valueOf = evaluator(K, {
    variable: (name) =>
      name === graph.names[0] ? K.add(K.constant(domain[near.end]), h) : ofFunctions.has(name) ? K.zero : K.one,
  });
  // Near the end, y⁽ʳ⁾ is about Σ cⱼ·y⁽ʲ⁾/hʳ⁻ʲ.
  const limitOf = (state: Expression, j: number): number =>
    K.toNumber(K.mul(valueOf(partialDerivative(graph, rate, state)), K.powInteger(h, order - j)));
  const c = ifDefined(() => graph.variables.slice(offset + firstState, offset + firstState + order).map(limitOf));
  if (c === undefined || (pole.k === -1 && c[order - 1] < -1e-9)) return 0;
  const falling = (m: number, j: number): number => (j === 0 ? 1 : m * falling(m - 1, j - 1));
  const isRoot = (m: number): boolean =>
    Math.abs(c.reduce((p, cj, j) => p - cj * falling(m, j), falling(m, order))) < 1e-7;
  let m = MOST_EXPONENT;
  while (m > 0 && !isRoot(m)) m--;
  return m;
};

/** The problem in u, where the function at `index` is factor·u. The states keep their names. */
const withFactor = (problem: FirstOrderField, index: number, factor: Expression, shown: string): FirstOrderField => {
  const { graph, offset, field, functions, labels } = problem;
  const { name, firstState, order } = functions[index];
  const states = graph.variables.slice(offset + firstState, offset + firstState + order);
  // The last of these is y⁽ʳ⁾ without its term factor·u⁽ʳ⁾.
  const y = [graph.algebra.mul(factor, states[0])];
  const slopeOf = (leaf: Expression): Expression | undefined =>
    leaf === graph.variables[0] ? ONE : states.includes(leaf) ? states[states.indexOf(leaf) + 1] : undefined;
  for (let j = 0; j < order; j++) y.push(derivativeWith(graph, y[j], slopeOf));
  const inU = (e: Expression): Expression => graph.share(withLeaves(e, (leaf) => y[states.indexOf(leaf)]));
  const labelOf = (j: number): string => (j === 0 ? `${name}/${shown}` : `(${name}/${shown})${"'".repeat(j)}`);
  const isOwn = (i: number): boolean => i >= firstState && i < firstState + order;
  return {
    ...problem,
    field: field.map((f, i) =>
      i === firstState + order - 1 ? graph.share(quotient(minus(inU(f), y[order]), factor)) : isOwn(i) ? f : inU(f),
    ),
    functions: functions.map((f, k) => ({
      ...f,
      factor: k === index ? factor : f.factor,
      derivatives: f.derivatives.map(inU),
    })),
    labels: labels.map((label, i) => (isOwn(i) ? labelOf(i - firstState) : label)),
  };
};

const endsOf = ({ graph, domain }: FirstOrderField): NearEnd[] =>
  ([0, 1] as const).map((end) => new NearEnd(graph, end, domain[end]));

/** Whether something that divides in the equations is 0 at an end. */
export const hasPole = (problem: FirstOrderField): boolean =>
  endsOf(problem).some((near) => problem.field.some((f) => near.mayHavePole(f)));

/** The same problem without poles at the ends, other than those that its `poles` list. */
export const regularised = (given: FirstOrderField): FirstOrderField => {
  const { graph, domain } = given;
  if (!hasPole(given)) return given;
  const ends = endsOf(given);

  let problem = given;
  given.functions.forEach((f, index) => {
    const powers = ends.map((near) => ({ near, k: exponentOf(given, near, f) })).filter(({ k }) => k > 0);
    if (powers.length === 0) return;
    const factor = powers.reduce((g, { near, k }) => near.expanded({ k, g }), ONE);
    const shown = powers.map(({ near: { end }, k }) => {
      const [x, at] = [graph.names[0], showPoint(domain[end])];
      return `${at === "0" ? x : `(${at} - ${x})`}${k > 1 ? `^${k}` : ""}`;
    });
    problem = withFactor(problem, index, factor, shown.join("/"));
  });

  const poles = problem.field.map((): EndIndex[] => []);
  const field = problem.field.map((rate, i) =>
    ends.reduce((e, near) => {
      if (!near.mayHavePole(e)) return e;
      const f = near.factored(e);
      if (f === undefined || f.k < -1) throw notRegular(given, near.end, nameOfState(given, i));
      if (f.k < 0) poles[i].push(near.end);
      return f.k < 0 ? f.g : near.expanded(f);
    }, rate),
  );
  /** A pole of y⁽ʳ⁾ = f that cancels. One that does not is left for its evaluation to refuse. */
  const cancelled = (e: Expression, near: NearEnd): Expression => {
    const f = near.mayHavePole(e) ? near.factored(e) : undefined;
    return f === undefined || f.k < 0 ? e : near.expanded(f);
  };
  const functions = problem.functions.map((f) => ({
    ...f,
    derivatives: f.derivatives.map((e) => ends.reduce(cancelled, e)),
  }));
  return { ...problem, field, poles, functions };
};

export const nameOfState = ({ functions }: FirstOrderField, state: number): string =>
  (functions.findLast(({ firstState }) => firstState <= state) ?? functions[0]).name;

/** The states of the functions that are singular at an end. Only solutions in which they are bounded are sought. */
export const boundedStates = ({ functions, poles, labels }: FirstOrderField): string[] =>
  functions.flatMap(({ firstState, order, factor }) =>
    factor.degree > 0 || poles[firstState + order - 1].length > 0 ? labels.slice(firstState, firstState + order) : [],
  );
