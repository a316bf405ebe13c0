/**
 * Composition by the differential method (§5 of the paper).
 *
 * θ = Σ xᵢ∂ᵢ multiplies degree n by n, and θ(f∘g) = (f′∘g)·θg. So y = f∘g is the recursive value
 *
 *     y = f(g₀) + θ⁻¹((f′∘g)·θg).
 *
 * θg has no constant term, so degree n of y reads g up to n and y below n. One θ stands for the paper's sum of an
 * integral in each variable, and so the cost is one product in any dimension.
 */
import { CotensorError } from "../../common/error.js";
import type { Engine } from "../../cotensor/engine.js";
import { type Support, generatedBy, join, times } from "../../cotensor/support.js";
import { Term, sum, weigh } from "../../cotensor/term.js";
import type { Domain } from "../../number/domain.js";
import type { FunctionName } from "../../number/functions/index.js";
import { type Report, reporting } from "../division/division.js";
import { constantTerm, isKnownConstant, ofConstants } from "./constant.js";

export const theta = <A, N extends number>(a: Term<A, N>): Term<A, N> => weigh(a, "degree");

/** The series without constant term whose θ is `a`. */
export const inverseTheta = <A, N extends number>(a: Term<A, N>): Term<A, N> => weigh(a, "degree", true);

/** How the series y of a function follows from those of its one or two arguments. */
export interface ChainRule<A, N extends number> {
  readonly name: FunctionName | string;
  readonly args: readonly Term<A, N>[];
  readonly value: (...constants: A[]) => A;
  /** y less its constant term. A singular point met on the way is reported by `report`. */
  readonly rest: (y: Term<A, N>, report: Report) => Term<A, N>;
  /** Whether the value may not exist. It is then computed even where a zero factor hides it. */
  readonly partial?: boolean;
  /** Whether f(0) = 0, so that y vanishes wherever its argument is known to. */
  readonly keepsZero?: boolean;
}

export const noSeries = <A>(K: Domain<A>, name: FunctionName | string, args: readonly A[]): CotensorError => {
  const at = args.map((a) => K.show(a)).join(" and ");
  const where = args.length === 1 ? `its argument is ${at}` : `its arguments are ${at}`;
  return new CotensorError("domain", `${name} has no Taylor series where ${where}. Expand at another point.`);
};

/** `outer` is given inside the rule of another function, in whose name a singular point is reported. */
export const solveChainRule = <A, N extends number>(
  engine: Engine<A, N>,
  rule: ChainRule<A, N>,
  outer?: Report,
): Term<A, N> => {
  const { name, args, value, rest, partial, keepsZero } = rule;
  const singular = (): CotensorError =>
    noSeries(
      engine.domain,
      name,
      args.map((a) => constantTerm(engine, a)),
    );
  const bound = (): Support => {
    const s = args.length === 1 ? args[0].support : join(args[0].support, args[1].support);
    return keepsZero && s.valuation > 0 ? times(s, generatedBy(s)) : generatedBy(s);
  };
  const define = (): Term<A, N> => {
    const y0 = ofConstants(args, (...constants) => reporting(outer, () => value(...constants)));
    return args.every(isKnownConstant) ? y0 : sum(y0, rest(y, outer ?? singular));
  };
  const check = partial ? (): void => void constantTerm(engine, y) : undefined;
  const y: Term<A, N> = new Term({ kind: "knot", define, bound, check }, args, bound());
  return y;
};
