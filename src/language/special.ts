/** Calls of the functions beyond the core ones. Their names are free wherever a text has another use for them. */
import { type Expression, exactValue, number, recording } from "../graph/expression.js";
import { apply } from "../graph/simplify.js";
import * as Q from "../number/fraction.js";
import { besselOf } from "../number/functions/bessel.js";
import { SPECIAL_NAMES } from "../number/functions/index.js";
import { extremum } from "../number/functions/piecewise.js";

/** The expression of a call, or what is wrong with its arguments. */
type Call = (args: readonly Expression[]) => Expression | string;

const bessel =
  (name: string, isModified: boolean): Call =>
  (args) => {
    if (args.length !== 2) return `${name} takes two arguments: ${name}(order, x).`;
    const order = exactValue(args[0]);
    if (order !== undefined) return apply(besselOf(isModified, order), args[1]);
    return `the order of ${name} comes first, and must be a rational number such as 2 or 1/3.`;
  };

/** The second operand of `extremum` occurs twice, which costs an enclosure nothing if it is a constant. */
const ofSeveral =
  (name: "min" | "max", choose: typeof Q.max): Call =>
  (args) => {
    if (args.length < 2) return `${name} takes two or more arguments: ${name}(a, b).`;
    const K = recording();
    return args.reduce((a, b) => {
      const [p, q] = [exactValue(a), exactValue(b)];
      if (p && q) return number(choose(p, q));
      return a.degree === 0 && !q ? extremum(K, name, b, a, p) : extremum(K, name, a, b, q);
    });
  };

const CALLS: ReadonlyMap<string, Call> = new Map([
  ...SPECIAL_NAMES.map((name): [string, Call] => [
    name,
    (args) => (args.length === 1 ? apply(name, args[0]) : `${name} takes one argument: ${name}(x).`),
  ]),
  ["besselj", bessel("besselj", false)],
  ["besseli", bessel("besseli", true)],
  ["min", ofSeveral("min", Q.min)],
  ["max", ofSeveral("max", Q.max)],
]);

/** The names that other programs have for these. */
const ALIASES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    cosec: "csc",
    cosech: "csch",
    loggamma: "lgamma",
    gammaln: "lgamma",
    productlog: "lambertw",
    sgn: "sign",
    signum: "sign",
  }),
);

/** How to read a call of this name, in any case of its letters. */
export const specialCall = (name: string): Call | undefined =>
  CALLS.get(name === "Γ" ? "gamma" : (ALIASES.get(name.toLowerCase()) ?? name.toLowerCase()));
