/** Terms as an algebra. Each function comes from its row in the table of elementary functions, by the chain rule. */
import { once } from "../../common/once.js";
import { CotensorError } from "../../common/error.js";
import type { Engine } from "../../cotensor/engine.js";
import type { MultiIndex } from "../../cotensor/monomial.js";
import { degrees, generatedBy } from "../../cotensor/support.js";
import { Term, difference, product, sum, tail } from "../../cotensor/term.js";
import { type Algebra, type FunctionName, functionsFrom, powerBySquaring } from "../../number/algebra.js";
import type { Domain } from "../../number/domain.js";
import { ELEMENTARY } from "../../number/elementary.js";
import { isEnclosing } from "../../number/enclosing.js";
import { sincTaylor } from "../../number/sinc.js";
import { type ChainRule, inverseTheta, solveChainRule, theta } from "./chain-rule.js";
import { constant, constantTerm, isKnownConstant, ofConstants } from "./constant.js";
import { checkOffCut } from "./cut.js";
import { type Blame, divide } from "../division/division.js";
import { lazyHorner } from "../compose/lazy-horner.js";

const HUGE_EXPONENT = 10_000;

/** `a` with its constant term computed from that of g instead, where that is more accurate. */
const withConstant = <A>(a: Term<A>, g: Term<A>, f: (g0: A) => A): Term<A> => sum(ofConstants([g], f), tail(a));

/** |g| − |g₀| = ±(g − g₀). Dividing by the sign, which is 0 where g₀ has none, has that checked. */
const restOfAbs = <A>(engine: Engine<A>, g: Term<A>, blame: Blame): Term<A> => {
  const K = engine.domain;
  if (K.name === "Complex")
    throw new CotensorError("domain", "abs of a complex series is not analytic. Write sqrt(f^2) for a branch of it.");
  const sign = (g0: A): A => {
    if (isEnclosing(K)) return K.constant(K.containsZero(g0) ? 0 : K.isKnownLess(g0, K.zero) ? -1 : 1);
    return K.isKnownZero(g0) ? g0 : K.div(g0, K.abs(g0));
  };
  return divide(engine, tail(g), ofConstants([g], sign), blame);
};

/** A domain whose values stand for those of another gives the coefficients of sinc itself: only that one can bound them. */
export interface WithSincTaylor<A> {
  readonly sincTaylor: (c: A) => (k: number) => A;
}

/** Σ cₖ·(g − g₀)ᵏ over k ≥ 1, for the Taylor coefficients cₖ of sinc at g₀. It costs a product for each degree. */
const restOfSinc = <A>(engine: Engine<A>, g: Term<A>): Term<A> => {
  const K: Domain<A> & Partial<WithSincTaylor<A>> = engine.domain;
  const taylor = once(() => {
    const g0 = constantTerm(engine, g);
    return K.sincTaylor?.(g0) ?? sincTaylor(K, g0);
  });
  const coefficient = ([k]: MultiIndex): Term<A> => constant(engine, k === 0 ? K.zero : taylor()(k));
  return lazyHorner(engine, { steps: [tail(g)], shape: degrees(1, 1), coefficient, reach: generatedBy(g.support) });
};

/** `outer` is given inside the rule of a function, which takes the blame for every singular point. */
export const calculus = <A>(engine: Engine<A>, outer?: Blame): Algebra<Term<A>> => {
  const K = engine.domain;
  const solve = (rule: ChainRule<A>): Term<A> => solveChainRule(engine, rule, outer);

  /** `partner` is given when this series is made for the slope of its partner, as cos g is for sin g. */
  const apply = (name: FunctionName, g: Term<A>, partner?: Term<A>, thetaG: Term<A> = theta(g)): Term<A> => {
    const row = ELEMENTARY[name];
    const rest = (y: Term<A>, blame: Blame): Term<A> => {
      if (name === "abs") return restOfAbs(engine, g, blame);
      if (name === "sinc") return restOfSinc(engine, g);
      const { stableSlope } = row;
      const z = row.partner === undefined ? y : (partner ?? apply(row.partner, g, y, thetaG));
      const plain = row.slope(row.reciprocal ? calculus(engine, blame) : C, g, y, z);
      const slope = stableSlope === undefined ? plain : withConstant(plain, g, (g0) => stableSlope(K, g0));
      return inverseTheta(row.reciprocal ? divide(engine, thetaG, slope, blame) : product(slope, thetaG));
    };
    const keepsZero = row.exact[0] === 0 && row.exact[1] === 0;
    return solve({ name, args: [g], value: K[name], rest, partial: row.domain !== undefined, keepsZero });
  };

  /** θ(gᵖ) = p·gᵖ·θg/g for a constant p. Otherwise gᵖ = exp(p·log g). */
  const pow = (g: Term<A>, p: Term<A>): Term<A> => {
    if (!isKnownConstant(p)) return C.exp(product(p, C.log(g)));
    const rest = (y: Term<A>, blame: Blame): Term<A> =>
      inverseTheta(product(y, product(p, divide(engine, theta(g), g, blame))));
    return solve({ name: "a power", args: [g, p], value: K.pow, rest, partial: true });
  };

  /** θ atan2(y, x) = (x·θy − y·θx)/(x² + y²) */
  const atan2 = (y: Term<A>, x: Term<A>): Term<A> => {
    const rest = (_angle: Term<A>, blame: Blame): Term<A> => {
      const cross = difference(product(x, theta(y)), product(y, theta(x)));
      return inverseTheta(divide(engine, cross, sum(C.powInteger(x, 2), C.powInteger(y, 2)), blame));
    };
    const value = (y0: A, x0: A): A => {
      if (!isKnownConstant(y)) checkOffCut(K, y0, x0);
      return K.atan2(y0, x0);
    };
    return solve({ name: "atan2", args: [y, x], value, rest, partial: true });
  };

  /** A product of an enclosure with itself forgets that both factors are one number, so [−1, 1]² would reach −1. */
  const powInteger = (g: Term<A>, n: number): Term<A> => {
    const power = powerBySquaring(C, g, n);
    if (n > HUGE_EXPONENT && K.name === "Rational") {
      // Squaring has no limit on the size of its numbers, and the domain's own power has.
      const check = (): void => void K.powInteger(constantTerm(engine, g), n);
      return new Term({ kind: "knot", define: () => power, check }, [], power.support);
    }
    const tighten = n > 1 && isEnclosing(K) && g.support.valuation === 0;
    return tighten ? withConstant(power, g, (g0) => K.powInteger(g0, n)) : power;
  };

  const C: Algebra<Term<A>> = {
    ...functionsFrom<Term<A>>((name, g) => apply(name, g)),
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
