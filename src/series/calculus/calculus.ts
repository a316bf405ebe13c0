/** Terms as an algebra. Each function comes from its record, by the chain rule. */
import { CotensorError } from "../../common/error.js";
import { once } from "../../common/once.js";
import type { Engine } from "../../cotensor/engine.js";
import type { MultiIndex } from "../../cotensor/monomial.js";
import { degrees, generatedBy } from "../../cotensor/support.js";
import { Term, difference, product, sum, tail } from "../../cotensor/term.js";
import { type Algebra, powerBySquaring } from "../../number/algebra.js";
import { type TaylorRule, nativeOf } from "../../number/domain.js";
import { isEnclosing } from "../../number/enclosing.js";
import { angleOffCut } from "../../number/functions/cut.js";
import { derivativeOver, isSize, lowerEdge, pastJump, taylorAt } from "../../number/functions/facts.js";
import {
  type FunctionName,
  applyFunction,
  functionsFrom,
  isFunctionName,
  recordOf,
} from "../../number/functions/index.js";
import type { Formula, FunctionRecord, Kink, Step } from "../../number/functions/record.js";
import { lazyHorner } from "../compose/lazy-horner.js";
import { type Report, divide, reporting } from "../division/division.js";
import { type ChainRule, inverseTheta, noSeries, solveChainRule, theta } from "./chain-rule.js";
import { constant, constantTerm, isKnownConstant, ofConstants } from "./constant.js";

const HUGE_EXPONENT = 10_000;

/** `a` with its constant term computed from that of g instead, where that is more accurate. */
const withConstant = <A, N extends number>(a: Term<A, N>, g: Term<A, N>, f: (g0: A) => A): Term<A, N> =>
  sum(ofConstants([g], f), tail(a));

/**
 * f(g) − f(g₀) is a multiple of g − g₀ on either side of a kink, and 0 between jumps. For |g|, dividing by the sign, which
 * is 0 at the kink, has that checked.
 */
const restOfPiece = <A, N extends number>(
  engine: Engine<A, N>,
  name: FunctionName,
  piece: Kink | Step,
  g: Term<A, N>,
  report: Report,
): Term<A, N> => {
  const K = engine.domain;
  if (K.numbers === "complex")
    throw new CotensorError(
      "domain",
      `${name} of a complex series is not analytic. ${isSize(piece) ? "Write sqrt(f^2) for a branch of it" : "Use a real domain"}.`,
    );
  if (piece.kind === "step") return constant(engine, K.zero);
  if (!isSize(piece)) {
    const [mean, half] = [1, -1].map((way) => K.constant((piece.right + way * piece.left) / 2));
    return product(
      ofConstants([g], (g0) => K.add(mean, K.mul(half, applyFunction(K, "sign", g0)))),
      tail(g),
    );
  }
  const sign = (g0: A): A => {
    if (isEnclosing(K)) return K.containsZero(g0) ? K.zero : derivativeOver(K, name, g0);
    return K.isKnownZero(g0) ? g0 : K.div(g0, applyFunction(K, name, g0));
  };
  return divide(engine, tail(g), ofConstants([g], sign), report);
};

/** A formula that vanishes at the singular points that the rest of a function's series would not notice by itself. */
const uncheckedOffset = ({ domain: { edges, singular }, derivative }: FunctionRecord): Formula | undefined => {
  if (singular?.kind === "jumps") return (K, x) => pastJump(K, singular, x);
  if (derivative.kind === "kink" && !isSize(derivative)) return (_K, x) => x;
  return derivative.kind === "taylor" && edges !== null ? (K, x) => K.sub(x, lowerEdge(K, edges)) : undefined;
};

/** f(g) − f(g₀), for a function that gives its Taylor coefficients. */
export type TaylorComposer<A, N extends number> = (rule: TaylorRule, g: Term<A, N>) => Term<A, N>;

/** Σ cₖ·(g − g₀)ᵏ over k ≥ 1, for the Taylor coefficients cₖ at g₀. It costs a product for each degree. */
const byHorner =
  <A, N extends number>(engine: Engine<A, N>): TaylorComposer<A, N> =>
  (rule, g) => {
    const K = engine.domain;
    const taylor = once(() => taylorAt(K, rule, constantTerm(engine, g)));
    const coefficient = ([k]: MultiIndex): Term<A, N> => constant(engine, k === 0 ? K.zero : taylor()(k));
    return lazyHorner(engine, { steps: [tail(g)], shape: degrees(1, 1), coefficient, reach: generatedBy(g.support) });
  };

/** `outer` is given inside the rule of a function, in whose name every singular point is reported. */
export const calculus = <A, N extends number>(
  engine: Engine<A, N>,
  outer?: Report,
  compose: TaylorComposer<A, N> = byHorner(engine),
): Algebra<Term<A, N>> => {
  const K = engine.domain;
  const solve = (rule: ChainRule<A, N>): Term<A, N> => solveChainRule(engine, rule, outer);

  /** `partner` is given when this series is made for the slope of its partner, as cos g is for sin g. */
  const apply = (
    name: FunctionName,
    g: Term<A, N>,
    partner?: Term<A, N>,
    thetaG: Term<A, N> = theta(g),
  ): Term<A, N> => {
    const { value, domain, derivative } = recordOf(name);
    const rest = (y: Term<A, N>, report: Report): Term<A, N> => {
      if (derivative.kind === "kink" || derivative.kind === "step")
        return restOfPiece(engine, name, derivative, g, report);
      if (derivative.kind === "taylor") return compose(derivative.coefficients, g);
      const { rule, reciprocal, stable } = derivative;
      const z = derivative.partner === null ? y : (partner ?? apply(derivative.partner, g, y, thetaG));
      const plain = rule(reciprocal ? calculus(engine, report, compose) : C, g, y, z);
      const slope = stable === null ? plain : withConstant(plain, g, (g0) => stable(K, g0));
      return inverseTheta(reciprocal ? divide(engine, thetaG, slope, report) : product(slope, thetaG));
    };
    const keepsZero = value.exact?.[0] === 0 && value.exact[1] === 0;
    const offset = uncheckedOffset(recordOf(name));
    const valueAt = (g0: A): A => {
      const y0 = applyFunction(K, name, g0);
      // Every domain refuses to divide by what may be 0, also one whose values stand for enclosures.
      if (offset !== undefined && !isKnownConstant(g))
        reporting(
          () => noSeries(K, name, [g0]),
          () => K.div(K.one, offset(K, g0)),
        );
      return y0;
    };
    const mayLackValue = domain.edges !== null || (domain.singular !== null && !isFunctionName(name));
    return solve({ name, args: [g], value: valueAt, rest, partial: mayLackValue && partner === undefined, keepsZero });
  };

  /** θ(gᵖ) = p·gᵖ·θg/g for a constant p. Otherwise gᵖ = exp(p·log g). */
  const pow = (g: Term<A, N>, p: Term<A, N>): Term<A, N> => {
    if (!isKnownConstant(p)) return C.exp(product(p, C.log(g)));
    const rest = (y: Term<A, N>, report: Report): Term<A, N> =>
      inverseTheta(product(y, product(p, divide(engine, theta(g), g, report))));
    return solve({ name: "a power", args: [g, p], value: K.pow, rest, partial: true });
  };

  /** θ atan2(y, x) = (x·θy − y·θx)/(x² + y²) */
  const atan2 = (y: Term<A, N>, x: Term<A, N>): Term<A, N> => {
    const rest = (_angle: Term<A, N>, report: Report): Term<A, N> => {
      const cross = difference(product(x, theta(y)), product(y, theta(x)));
      return inverseTheta(divide(engine, cross, sum(C.powInteger(x, 2), C.powInteger(y, 2)), report));
    };
    const value = (y0: A, x0: A): A => (isKnownConstant(y) ? K.atan2(y0, x0) : angleOffCut(K, y0, x0));
    return solve({ name: "atan2", args: [y, x], value, rest, partial: true });
  };

  /** A product of an enclosure with itself forgets that both factors are one number, so [−1, 1]² would reach −1. */
  const powInteger = (g: Term<A, N>, n: number): Term<A, N> => {
    const power = powerBySquaring(C, g, n);
    if (n > HUGE_EXPONENT && nativeOf(K)?.arithmetic === "exact") {
      // Squaring has no limit on the size of its numbers, and the domain's own power has.
      const check = (): void => void K.powInteger(constantTerm(engine, g), n);
      return new Term({ kind: "knot", define: () => power, check }, [], power.support);
    }
    const tighten = n > 1 && isEnclosing(K) && g.support.valuation === 0;
    return tighten ? withConstant(power, g, (g0) => K.powInteger(g0, n)) : power;
  };

  const C: Algebra<Term<A, N>> = {
    ...functionsFrom<Term<A, N>>((name, g) => apply(name, g)),
    constant: (c) => constant(engine, K.constant(c)),
    pi: () => constant(engine, K.pi()),
    add: sum,
    sub: difference,
    mul: product,
    div: (a, b) => divide(engine, a, b, outer),
    neg: (a) => difference(constant(engine, K.zero), a),
    powInteger,
    pow,
    atan2,
  };
  return C;
};
