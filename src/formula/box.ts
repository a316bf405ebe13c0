/** Boxes, points and single constants, as text or as records. Their numbers stay exact formulas. */
import { CotensorError } from "../common/error.js";
import { type Constant, readExact } from "../number/constant.js";
import { type Expression, expression, number } from "../graph/expression.js";
import type { ParseOptions } from "./formula.js";
import { parseAssignments, parseExpression } from "../language/syntax/parser.js";
import { nodesOf } from "../graph/walk.js";
import { negated } from "../graph/simplify.js";
import { Resolver } from "../language/resolve.js";
import type { Scope } from "../language/scope.js";
import { errorAt, sourceOf } from "../language/syntax/source.js";

/** `"x=-1..1,t=0..pi"`, or `{ x: [-1, 1], t: [0, "pi"] }`. A string in a record may be any constant formula. */
export type BoxInput = string | Readonly<Record<string, readonly [Constant, Constant]>>;

/**
 * `Options`, whose box `On` names only variables of the series, and all that are `Needed`. Any other box has the type of
 * a message, which the compiler prints. Names that are known only at run time are checked then.
 */
export type OnBox<Options, On, Variable extends string, Needed extends string = never> = Omit<Options, "on"> & {
  readonly on: On extends string
    ? On
    : string extends keyof On
      ? On
      : string extends Variable
        ? On
        : [keyof On] extends [Variable]
          ? [Needed] extends [keyof On]
            ? On
            : `a box with a range for ${Exclude<Needed, keyof On>}`
          : `a box without ${Exclude<keyof On, Variable> & string}, which is no variable of the series`;
};

/** `"x=1,y=pi/2"`, or `{ x: 1, y: "pi/2" }`. */
export type PointInput = string | Readonly<Record<string, Constant>>;

/** One variable's range. Evaluate the ends in the domain at hand with `evaluateConstant`. */
export interface Side {
  readonly name: string;
  readonly lo: Expression;
  readonly hi: Expression;
  /** Set if the ends were written in the other order. */
  readonly wasBackward?: boolean;
}

interface ConstantOptions extends ParseOptions {
  /** Whether `inf` and `-inf` may stand for a constant. `infiniteSign` tells them. */
  readonly isUnbounded?: boolean;
}

const INFINITY = /* @__PURE__ */ expression({ op: "value", value: Infinity });

/** 1 for `inf`, −1 for `-inf`, and 0 for a number. */
export const infiniteSign = (e: Expression): 1 | -1 | 0 => {
  if (e === INFINITY || (e.op === "neg" && e.operands[0] === INFINITY)) return e === INFINITY ? 1 : -1;
  if (!nodesOf([e]).includes(INFINITY)) return 0;
  throw new CotensorError("usage", "infinity must stand alone, as inf or -inf.");
};

const scopeOf = ({ complex, isUnbounded }: ConstantOptions): Scope => ({
  variables: new Set(),
  complex,
  lookUp: ({ name, args }) => {
    if (args !== undefined || !/^(inf|infinity)$/i.test(name)) return undefined;
    if (isUnbounded) return INFINITY;
    throw new CotensorError(
      "usage",
      `a finite number is needed here, not ${name}. Only integrals and singular expansions reach infinity, and their pictures do not.`,
    );
  },
});

/** A constant, which as a string may be a formula such as `6*pi`. `what` names it in a message. */
export const readConstant = (c: Constant, what: string, options: ConstantOptions = {}): Expression => {
  if (options.isUnbounded && (c === Infinity || c === -Infinity)) return c > 0 ? INFINITY : negated(INFINITY);
  // A binary64 number stays one, so that the zero test knows that it may have been rounded.
  if (typeof c !== "string") return number(typeof c === "number" && Number.isFinite(c) ? c : readExact(c));
  const source = sourceOf(c, options.limits);
  return new Resolver(source, scopeOf(options)).constant(parseExpression(source), what);
};

/** Each name with its one constant, or with `ranges` its two. */
const readAssignments = (text: string, ranges: boolean, options: ConstantOptions): Map<string, Expression[]> => {
  const source = sourceOf(text, options.limits);
  const resolver = new Resolver(source, scopeOf(options));
  const found = new Map<string, Expression[]>();
  for (const { left, right, upTo } of parseAssignments(source, ranges)) {
    if (left.kind !== "name" || left.args || left.primes > 0)
      throw errorAt(source, left.at, "expected a variable's name.");
    if (found.has(left.name)) throw errorAt(source, left.at, `${left.name} is given twice.`, "usage");
    const values = upTo === undefined ? [right] : [right, upTo];
    found.set(
      left.name,
      values.map((value) => resolver.constant(value, `the value of ${left.name}`)),
    );
  }
  return found;
};

const entriesOf = <T>(record: Readonly<Record<string, T>>, example: string): [string, T][] => {
  if (typeof record !== "object" || record === null || Array.isArray(record))
    throw new CotensorError("usage", `expected something like ${example}, not ${String(record)}.`);
  return Object.entries(record);
};

export const readPoint = (point: PointInput, options: ConstantOptions = {}): Map<string, Expression> =>
  new Map(
    typeof point === "string"
      ? [...readAssignments(point, false, options)].map(([name, [value]]) => [name, value])
      : entriesOf(point, "{ x: 1 }").map(([name, c]) => [name, readConstant(c, `the value of ${name}`, options)]),
  );

/** A side for each of `options.variables` in that order, or else as written. `outerBounds` refuses a reversed one. */
export const readBox = (box: BoxInput, options: ConstantOptions = {}): Side[] => {
  const readEnds = ([name, ends]: [string, readonly Constant[]]): [string, Expression[]] => {
    if (!Array.isArray(ends) || ends.length !== 2)
      throw new CotensorError("usage", `the range of ${name} must be [lo, hi].`);
    return [name, ends.map((end) => readConstant(end, `an end of ${name}`, options))];
  };
  const given =
    typeof box === "string"
      ? readAssignments(box, true, options)
      : new Map(entriesOf(box, "{ x: [-1, 1] }").map(readEnds));
  const names = options.variables ?? [...given.keys()];
  const extra = [...given.keys()].find((name) => !names.includes(name));
  if (extra !== undefined)
    throw new CotensorError("usage", `the box has ${extra}, but the variables are ${names.join(", ")}.`);
  if (names.length === 0) throw new CotensorError("usage", "the box is empty. Give a range such as x=-1..1.");
  return names.map((name) => {
    const [lo, hi] = given.get(name) ?? [];
    if (lo === undefined)
      throw new CotensorError("usage", `the box has no range for ${name}. Add one such as ${name}=-1..1.`);
    if (lo.isUncertain || hi.isUncertain)
      throw new CotensorError("inexact", `an end of ${name} is uncertain. Give ends that hold all its values.`);
    return { name, lo, hi };
  });
};
