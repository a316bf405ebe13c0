/** Why a run ended early, in the user's terms. */
import type { ErrorCode } from "../../common/error.js";
import { type Spectrum, largestOf, toBinary64 } from "../grid/arrays.js";
import { Program } from "../grid/program.js";
import { expression } from "../../graph/expression.js";
import { unknownsIn } from "../../graph/walk.js";
import type { Leg } from "./leg.js";
import type { Halt, Run } from "./run.js";

export interface Failure {
  readonly code: ErrorCode;
  readonly message: string;
}

export const roughly = (x: number): string =>
  String(Number(x.toPrecision(2))).replace(/^0\.0000+\d+$|^\d{7,}$/, () => Number(x.toPrecision(2)).toExponential());

/** The largest size of the unknowns at the nodes, and that of their slopes in the unit box. */
const extentOf = <A>({ setting, equations, shown }: Leg<A>, { shape, coefficients }: Spectrum<A>): [number, number] => {
  const program = new Program(setting.precision.binary64, equations, shape);
  const derivatives = (axis: number): ReturnType<typeof program.values>[] =>
    shown.map((c) =>
      program.values(
        expression({ op: "unknown", name: equations.components[c], orders: shape.map((_, k) => Number(k === axis)) }),
      ),
    );
  const [values, slopes] = [derivatives(-1), shape.flatMap((_, axis) => derivatives(axis))];
  program.run(0, toBinary64(setting.precision.arrays, coefficients));
  return [Math.max(...values.map(largestOf)), Math.max(...slopes.map(largestOf))];
};

/** A solution blows up if it has grown by this factor, and by half again within the last so much of its time. */
const BLOW_UP_GROWTH = 5;
const BLOW_UP_TIME = 0.02;
/** A front is a shock if its slope has grown by this factor, and nothing diffuses or disperses. */
const SHOCK_STEEPENING = 3;
/** A solution of this size is about to overflow. */
const HUGE = 1e290;

const cause = <A>(run: Run<A>, halt: Halt): Failure => {
  const { leg, time, growth } = run;
  const when = leg.when(time);
  const [[first, firstSlope], [size, slope]] = [run.departure.state, run.state].map((state) => extentOf(leg, state));
  if (size > HUGE)
    return {
      code: "limit",
      message: `the solution overflows at ${when}, where it has reached ${roughly(size)}. Rescale it, or stop sooner.`,
    };
  const isSudden = growth.length > 1 && time - growth[0].time < BLOW_UP_TIME * time;
  if (isSudden && size > BLOW_UP_GROWTH * first)
    return {
      code: "domain",
      message: `the solution blows up near ${when}: it has reached ${roughly(size)}, and grows ever faster. Give a \`to\` before that.`,
    };
  const { rows, components } = leg.equations;
  const isHyperbolic = leg.setting.problem.quantities.every(({ order, re }) =>
    rows[re].terms.every(({ orders }) => orders.reduce((a, b) => a + b) <= order + 1),
  );
  const isNonlinear = rows
    .slice(0, components.length)
    .some(({ terms }) =>
      terms.some(({ orders, coefficient }) => Math.max(...orders) > 0 && unknownsIn([coefficient]).length > 0),
    );
  if (isHyperbolic && isNonlinear && slope * first >= SHOCK_STEEPENING * firstSlope * size)
    return {
      code: "domain",
      message: `a shock forms soon after ${when}: the solution stays bounded, and its slope outgrows the finest grid. Past a shock there is no smooth solution. Give an earlier \`to\`, or add a diffusion.`,
    };
  if (halt.kind === "resolution")
    return {
      code: "limit",
      message: `from ${when} on the solution needs more than ${run.state.shape[halt.axis]} coefficients in ${leg.equations.axes[halt.axis].name}: it has a corner, or a very sharp front. Loosen \`tolerance\`, or raise \`resolution\`.`,
    };
  return {
    code: "domain",
    message: `no step can be taken from ${when}, where the solution has the size ${roughly(size)}. The equations or the boundary values are singular there, or a function leaves its domain.`,
  };
};

export const failureOf = <A>(run: Run<A>, halt: Halt): Failure => {
  const { leg, time, steps } = run;
  const when = leg.when(time);
  if (halt.kind === "budget")
    return {
      code: "limit",
      message: `${steps} steps reach only ${when}. Raise \`budget\`, loosen \`tolerance\`, or give an earlier \`to\`.`,
    };
  if (halt.kind === "conditions")
    return {
      code: "conditions",
      message: `at ${when} the boundary conditions have no value, or repeat or contradict one another.`,
    };
  const why = halt.kind === "fault" ? halt.why : leg.fault(time, run.rounded);
  if (why === undefined) return cause(run, halt);
  // A solution that is losing its resolution has ripples, which may give a coefficient any sign.
  const other = halt.kind === "fault" ? undefined : cause(run, halt);
  return other?.code === "domain" && halt.kind === "resolution"
    ? other
    : { code: "conditions", message: `by ${when} ${why}` };
};
