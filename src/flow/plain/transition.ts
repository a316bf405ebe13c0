/** Transition maps: the plain flow with series in the offsets of the initial values for its numbers. */
import { namedLines, printedBy } from "../../common/printing.js";
import { optionOf } from "../../common/aliases.js";
import { centerOf } from "../../box/span.js";
import { CotensorError, type Result, attempt, unless } from "../../common/error.js";
import { checkLimit, checkNatural, withDefaults } from "../../common/limits.js";
import { type Warned, warningsKey } from "../../common/warnings.js";
import { countMonomials, degreeOf, origin } from "../../cotensor/monomial.js";
import { degrees, nowhere } from "../../cotensor/support.js";
import { evaluateConstant } from "../../graph/evaluate.js";
import { Expansion } from "../../formula/expansion.js";
import { ZERO } from "../../graph/expression.js";
import type { Domain } from "../../number/domain.js";
import { Real } from "../../number/real.js";
import type { Polynomial } from "../../series/polynomial.js";
import type { Series, Space } from "../../series/series.js";
import { space } from "../../series/space.js";
import type { Stored } from "../../stored/format.js";
import { storeExpansion } from "../../stored/write.js";
import { Dynamics } from "../dynamics.js";
import { boundsOf, checkOptions, readSegment } from "../segment.js";
import type { EquationsInput } from "../../formula/equations/input.js";
import type { FlowOptions, StateName, WithParameters } from "../options.js";
import type { Floats } from "./floats.js";
import { stiffnessAt } from "./stiff/spectrum.js";
import { PlainStepper } from "./steps.js";
import { cancellationWarning, checkCertain } from "./plain.js";

export interface TransitionOptions extends Omit<
  FlowOptions,
  "certify" | "tolerance" | "bits" | "events" | "until" | "trajectory" | "splits"
> {
  /** The highest total degree in the offsets. */
  readonly order: number;
}

/** The final state as polynomials in the offsets `dx`, `dy'`, … of the initial values and the parameters. */
export interface TransitionMap<Name extends string = string> extends Warned {
  readonly variables: readonly string[];
  readonly state: Readonly<Record<Name, Polynomial<number, string[]>>>;
  toJSON(): Stored;
}

const describeMap = ({ variables, state }: TransitionMap): string =>
  [`The final state, where ${variables.join(", ")} are the changes in the initial values:`, ...namedLines(state)].join(
    "\n",
  );

type S = Series<number, string[]>;

/** Series cut at an order. Rounding one forces it and drops its definition, so that steps do not pile up. */
const truncatedSeries = (T: Space<number, string[]>, order: number): Floats<S> => {
  const n = T.names.length;
  const constantOf = (f: S): number => f.coefficient(origin(n));
  const sizeOf = (f: S): number =>
    unless(["inexact"], () => f.truncate(order).terms())?.reduce(
      (most, { value }) => Math.max(most, Math.abs(value)),
      0,
    ) ?? Infinity;
  const isKnownZero = (f: S): boolean => f.term.support.degree < 0;
  const { add, mul } = T.algebra;
  const zero = T.constant(0);
  /** Forcing at once reports a pole where the field meets it, and nothing is cancelled in a divisor. */
  const div = (f: S, g: S): S => (Real.div(1, constantOf(g)), f.div(g));
  const K: Domain<S> = {
    ...T.algebra,
    name: "series",
    zero,
    one: T.constant(1),
    div,
    dot: (a, b) => a.map((f, i) => mul(f, b[i])).reduce(add, zero),
    equals: (f, g) => f === g,
    isKnownZero,
    isFinite: (f) => sizeOf(f) < Infinity,
    show: (f) => String(constantOf(f)),
    // Coefficient k at c₀ + d is Σⱼ C(k + j, j)·sₖ₊ⱼ(c₀)·dʲ.
    liftTaylor: (rule, c) => {
      const [s, d] = [rule(Real, constantOf(c)), c.sub(constantOf(c))];
      return (k) => {
        let sum = zero;
        for (let j = order; j >= 0; j--)
          sum = sum
            .mul(d)
            .mul((k + j + 1) / (j + 1))
            .add(s(k + j));
        return sum;
      };
    },
  };
  const round = (f: S): S => {
    if (!K.isFinite(f)) return f;
    const terms = f.truncate(order).terms();
    const values = new Map(terms.map(({ index, value }) => [index.join(), value]));
    const support = terms.length === 0 ? nowhere(n) : degrees(n, 0, degreeOf(terms[terms.length - 1].index));
    return T.source("by a flow", (index) => values.get(index.join()) ?? 0, support);
  };
  return { K, bits: 53, round, log2Size: (f) => Math.log2(sizeOf(f)), toNumber: constantOf };
};

/** The state at `to` as a series in the initial values, in binary64 and without proof. */
export function transitionMap<Input extends EquationsInput, Parameter extends string = never>(
  equations: Input,
  options: TransitionOptions & WithParameters<Parameter>,
): Result<TransitionMap<StateName<Input, Parameter>>>;
export function transitionMap(equations: string, options: TransitionOptions): Result<TransitionMap>;
export function transitionMap(equations: EquationsInput, options: TransitionOptions): Result<TransitionMap> {
  return attempt(() => {
    checkOptions(options);
    const { order, limits } = options;
    const dynamics = new Dynamics(equations, options);
    checkCertain(dynamics);
    checkNatural(order, "the order");
    const products = countMonomials(2 * dynamics.dimension, order);
    checkLimit(withDefaults(limits), "coefficients", 100 * products, "the number of terms in a step");
    const variables = dynamics.names.map((name) => `d${name}`);
    const T = space<number, string[]>(Real, variables, { limits });
    const floats = truncatedSeries(T, order);
    const alone = dynamics.initial.map((e, i) => T.variables[variables[i]].add(evaluateConstant(Real, e)));
    // An initial value that is written in parameters varies with them too.
    const x = alone.map((f, i) => {
      const e = dynamics.initialInParameters[i];
      return e?.degree > 0 ? T.variables[variables[i]].add(dynamics.valuesAt(floats.K, floats.K.zero, alone)(e)) : f;
    });
    const segment = readSegment(
      dynamics,
      boundsOf(dynamics.start, 53),
      { ...options, budget: optionOf(options, "budget") ?? 5000 },
      53,
    );
    const end = new PlainStepper(floats, dynamics, 53).march(segment, { s: floats.K.zero, x });
    if (end.failure !== undefined) {
      const s = floats.toNumber(end.s);
      const stiffness = stiffnessAt(dynamics, segment.span, { s, x: end.x.map(floats.toNumber), steps: end.steps });
      throw new CotensorError(end.failure.code, `the map ends ${s} from the start: ${end.failure.why}.${stiffness}`);
    }
    const warnings = [...dynamics.warnings];
    if (end.noisyFrom !== undefined)
      warnings.push(cancellationWarning(`${floats.toNumber(end.noisyFrom).toPrecision(3)} past the start`));
    const centre = variables.map(() => ZERO);
    const time = (): S => T.constant(centerOf(segment.span.end));
    const expansion = new Expansion(T, centre, Object.entries(dynamics.record(floats.K, time, end.x, (f) => f)), []);
    return printedBy(describeMap)({
      variables,
      state: dynamics.record(floats.K, time, end.x, (f) => f.truncate(order)),
      warnings,
      toJSON: () => ({ ...storeExpansion(expansion, order), ...warningsKey(warnings) }),
    });
  });
}
