/**
 * The derivative of each level of the energy, as a formula in the approximation ū and the error e. This is step 2 of
 * `docs/evolve-proofs.md`. With Φ = F(ū + e) − ū_t, and e a sum of eigenfunctions,
 *
 *     ½·d/dt ‖∂ᵖe‖² = (−1)ᵖ⁻ʳ·mean(∂²ᵖ⁻ʳe · ∂ʳΦ).
 *
 * With G = ∂ʳF, the function ∂ʳΦ is the sum of a part that is linear in e, a remainder and the residual G(ū) − ∂ʳū_t.
 */
import { partialDerivative } from "../../../graph/derivative.js";
import { isProvedZero } from "../../../graph/exact/proved.js";
import { type Expression, ZERO, isZero, number } from "../../../graph/expression.js";
import { combined, negated } from "../../../graph/simplify.js";
import { type EvolutionProblem, shownIn } from "../../problem/problem.js";
import { Equation, type Jet, outsideTheProof } from "../equation.js";
import { type EnergyNorm, type EnergyTerm, type Level, energyNorm } from "./norm.js";

/** mean(coefficient·e_a·e_b), where the coefficient is a formula in space, time and the jets of ū. */
export interface Bilinear {
  readonly a: Jet;
  readonly b: Jet;
  readonly coefficient: Expression;
  /** A jet with mean(e_a·e_b) = −‖e_between‖², by which a constant part of the coefficient keeps its sign. */
  readonly between?: Jet;
}

/** A term of at most sup|coefficient|·sup|e_by|·‖e_a‖·‖e_b‖, with the low jets anywhere between ū and ū + e. */
export interface Trilinear extends Bilinear {
  readonly by: Jet;
}

/** A term of at most scale·‖e_a‖·‖rate − ∂ʳū_t‖, where the jet `of` is ∂ʳ of a component. */
export interface Forcing {
  readonly a: Jet;
  readonly of: Jet;
  readonly rate: Expression;
  readonly scale: Expression;
}

export interface LevelForm {
  readonly linear: readonly Bilinear[];
  readonly remainders: readonly Trilinear[];
  readonly forcings: readonly Forcing[];
}

export interface EnergyForm extends EnergyNorm {
  readonly equation: Equation;
  readonly forms: readonly LevelForm[];
  /** For each component, the highest order of its error in any term. Past `top`, dissipation has to pay for it. */
  readonly highest: readonly number[];
}

/** The most derivatives that are added to the energy. Quasilinear diffusion needs 2, and Hamilton–Jacobi equations 3. */
const MOST_EXTRA = 4;

const times = (a: Expression, b: Expression): Expression => combined("mul", a, b);

/** Half the highest even order of a component in its own rate: the derivatives that dissipation gains, if there is any. */
const gainOf = (equation: Equation, i: number): number =>
  Math.max(
    0,
    ...equation.jetsIn(equation.rateOf(i)).map((j) => (j.component === i && j.order % 2 === 0 ? j.order / 2 : 0)),
  );

class FormBuilder {
  constructor(
    private readonly equation: Equation,
    private readonly norm: EnergyNorm,
  ) {}

  /** Undefined if this norm does not serve. */
  level(level: Level): LevelForm | undefined {
    const parts = level.map((term) => this.#term(term));
    if (!parts.every((part) => part !== undefined)) return undefined;
    return {
      linear: this.#conservative(this.#byParts(parts.flatMap(({ linear }) => linear))),
      remainders: parts.flatMap(({ remainders }) => remainders),
      forcings: parts.flatMap(({ forcings }) => forcings),
    };
  }

  #isLow = ({ component, order }: Jet): boolean => order < this.norm.top[component];

  #slope(e: Expression, jet: Jet): Expression {
    return partialDerivative(this.equation.graph, e, this.equation.leafOf(jet));
  }

  #moved({ component, order }: Jet, by: number): Jet {
    return this.equation.jet(component, order + by);
  }

  /** Whether c·e_a·e_b is 0 on each side, so that integration by parts leaves no term there. ū meets the conditions. */
  #hasNoSideTerm(a: Jet, b: Jet, c: Expression): boolean {
    const { equation } = this;
    const vanishes = (side: number): boolean =>
      [a, b].some((jet) => equation.vanishesOn(jet, side)) || isProvedZero(equation.onSide(c, side));
    return equation.axis.isPeriodic || [0, 1].every(vanishes);
  }

  /**
   * The step from r to r + 1 leaves ∂²ᵖ⁻ʳ⁻¹e·∂ʳΦ on a side. Both ū and ū + e meet the conditions there, so the second factor
   * is 0 if those alone make ∂ʳF equal to ∂ʳū_t, as for u_t = v.
   */
  #mayMove({ component, order }: Jet, r: number): boolean {
    const { equation } = this;
    const vanishes = (side: number): boolean => {
      if (equation.vanishesOn(equation.jet(component, 2 * order - r - 1), side)) return true;
      const given = equation.givenOn(equation.jet(component, r), side);
      const rate = equation.onSide(equation.inSpace(equation.rateOf(component), r), side);
      return given !== undefined && isProvedZero(combined("sub", rate, equation.inTime(given)));
    };
    return equation.axis.isPeriodic || [0, 1].every(vanishes);
  }

  #term({ jet, scale }: EnergyTerm): LevelForm | undefined {
    const { equation } = this;
    const r = Math.max(jet.order - gainOf(equation, jet.component), 0);
    for (let k = 0; k < r; k++) if (!this.#mayMove(jet, k)) return undefined;
    const a = this.#moved(jet, jet.order - r);
    const rate = equation.inSpace(equation.rateOf(jet.component), r);
    const signed = (jet.order - r) % 2 === 0 ? scale : negated(scale);
    const linear = equation.jetsIn(rate).map((b) => ({ a, b, coefficient: times(signed, this.#slope(rate, b)) }));
    const remainders = linear.map((term) => this.#remaindersOf(term));
    if (!remainders.every((terms) => terms !== undefined)) return undefined;
    const forcing = { a, of: equation.jet(jet.component, r), rate, scale };
    return { linear, remainders: remainders.flat(), forcings: [forcing] };
  }

  /**
   * G must be affine in the high jets. Change the low jets of ū first, and then the high ones. Then G(ū + e) − G(ū) is
   * Σ c_b·e_b, where c_b is a mean of ∂G/∂u_b over points whose high jets are those of ū, or do not matter. By the mean
   * value theorem, c_b differs from its value at ū by at most Σ sup|∂²G/∂u_b∂u_by|·sup|e_by| over the low jets.
   *
   * Transport has b = a + 1, which nothing bounds. There c_b is a function of ū + e itself, and mean(ρ·e_a·e_b) is
   * −½·mean(∂ρ·e_a²) for the difference ρ.
   */
  #remaindersOf({ a, b, coefficient }: Bilinear): Trilinear[] | undefined {
    const { equation } = this;
    const variationOf = (c: Expression, of: Jet): Trilinear[] =>
      equation
        .jetsIn(c)
        .filter(this.#isLow)
        .map((by) => ({ a, b: of, by, coefficient: this.#slope(c, by) }));
    if (this.#isLow(b)) return variationOf(coefficient, b);
    if (!equation.jetsIn(coefficient).every(this.#isLow)) return undefined;
    if (b === this.#moved(a, 1) && gainOf(equation, a.component) === 0 && equation.axis.isPeriodic) {
      const derivative = equation.inSpace(coefficient);
      if (equation.jetsIn(derivative).every(this.#isLow)) return variationOf(times(number(0.5), derivative), a);
    }
    return variationOf(coefficient, b);
  }

  /**
   * Moves derivatives from one factor to the other until each has about as many as the energy bounds. Like terms then
   * meet, and those of a wave cancel. A move that would leave a term on a side is not made.
   */
  #byParts(terms: readonly Bilinear[]): Bilinear[] {
    const { equation, norm } = this;
    const reach = norm.top.map((top, i) => top + gainOf(equation, i));
    /** Positive if a has too many derivatives, negative if b has, and 0 for the two balanced forms. */
    const excess = ({ a, b }: Bilinear): number => {
      const lead = a.order - reach[a.component] - (b.order - reach[b.component]);
      return lead > 0 || a.component === b.component ? lead : Math.min(lead + 1, 0);
    };
    const [open, done]: Bilinear[][] = [[], []];
    const put = (p: Jet, q: Jet, coefficient: Expression): void => {
      const [a, b] = (p.component - q.component || p.order - q.order) <= 0 ? [p, q] : [q, p];
      const k = open.findIndex((term) => term.a === a && term.b === b);
      const sum = combined("add", k < 0 ? ZERO : open.splice(k, 1)[0].coefficient, coefficient);
      if (!isZero(sum)) open.push({ a, b, coefficient: equation.graph.share(sum) });
    };
    for (const { a, b, coefficient } of terms) put(a, b, coefficient);
    while (open.length > 0) {
      const term = open.sort((p, q) => Math.abs(excess(p)) - Math.abs(excess(q))).pop() as Bilinear;
      if (isProvedZero(term.coefficient)) continue;
      const [from, to] = excess(term) > 0 ? [term.a, term.b] : [term.b, term.a];
      const lower = this.#moved(from, -1);
      if (excess(term) === 0 || lower.order < 0 || !this.#hasNoSideTerm(lower, to, term.coefficient)) done.push(term);
      else if (lower === to) put(to, to, times(number(-0.5), equation.inSpace(term.coefficient)));
      else {
        put(lower, to, negated(equation.inSpace(term.coefficient)));
        put(lower, this.#moved(to, 1), negated(term.coefficient));
      }
    }
    return done;
  }

  /**
   * A term (c·e)_xx beside a dissipation of the fourth order, as in the Cahn–Hilliard equation, has become
   * −c·e_x² + ½c_xx·e². At a front c_xx is large, so the two are joined again, to c·e·e_xx.
   */
  #conservative(terms: readonly Bilinear[]): readonly Bilinear[] {
    const { equation } = this;
    const squareOf = (jet: Jet): Bilinear | undefined => terms.find(({ a, b }) => a === jet && b === jet);
    return equation.problem.components.reduce((list, _, i) => {
      const [e, slope, curvature] = [0, 1, 2].map((order) => equation.jet(i, order));
      const [low, high] = [squareOf(e), squareOf(slope)];
      if (gainOf(equation, i) < 2 || low === undefined || high === undefined) return list;
      const c = negated(high.coefficient);
      const rest = equation.graph.share(combined("sub", low.coefficient, times(number(0.5), equation.inSpace(c, 2))));
      const isSimpler =
        isProvedZero(this.#slope(rest, curvature)) && !isProvedZero(this.#slope(low.coefficient, curvature));
      if (!isSimpler || !this.#hasNoSideTerm(e, slope, c) || !this.#hasNoSideTerm(e, e, equation.inSpace(c)))
        return list;
      const joined = [
        { a: e, b: curvature, coefficient: c, between: slope },
        { ...low, coefficient: rest },
      ];
      return [
        ...list.filter((term) => term !== low && term !== high),
        ...joined.filter((term) => !isProvedZero(term.coefficient)),
      ];
    }, terms);
  }
}

const formOf = (equation: Equation, norm: EnergyNorm): EnergyForm | undefined => {
  const builder = new FormBuilder(equation, norm);
  const forms = norm.levels.map((level) => builder.level(level));
  if (!forms.every((form) => form !== undefined)) return undefined;
  const jets = forms.flatMap(({ linear, remainders, forcings }) => [
    ...[...linear, ...remainders].flatMap(({ a, b }) => [a, b]),
    ...forcings.map(({ a }) => a),
  ]);
  const highest = norm.top.map((top, i) => Math.max(top, ...jets.map((jet) => (jet.component === i ? jet.order : 0))));
  const hasSquare = (jet: Jet): boolean =>
    forms.some(({ linear }) => linear.some(({ a, b }) => a === jet && b === jet));
  const isBounded = highest.every((order, i) => order === norm.top[i] || hasSquare(equation.jet(i, order)));
  return isBounded ? { ...norm, equation, forms, highest } : undefined;
};

/** A function has a finite energy only if its jets below the top vanish where those of the eigenfunctions do. */
const fitsSides = (equation: Equation, { top }: EnergyNorm): boolean =>
  equation.axis.isPeriodic ||
  top.every((count, i) =>
    Array.from({ length: count }, (_, order) => equation.jet(i, order)).every((jet) =>
      [0, 1].every((side) => !equation.vanishesOn(jet, side) || equation.isGiven(jet, side)),
    ),
  );

/** The form for the weakest norm that bounds the user's unknowns uniformly, and whose derivative it bounds. */
export const energyForm = (problem: EvolutionProblem): EnergyForm => {
  const equation = new Equation(problem);
  const bounded = [...shownIn(problem).map((i) => equation.jet(i, 0)), ...equation.jetsIn(...equation.partialParts)];
  for (let extra = 0; extra <= MOST_EXTRA; extra++) {
    const norm = energyNorm(equation, extra);
    const serves = bounded.every(({ component, order }) => order < norm.top[component]) && fitsSides(equation, norm);
    const form = serves && formOf(equation, norm);
    if (form) return form;
  }
  throw outsideTheProof(
    "the proof found no energy that bounds the highest derivatives of this equation. " +
      (equation.axis.isPeriodic
        ? "They need dissipation, or constant coefficients as in a wave equation, or to be the transport term of a single unknown"
        : "On an interval it takes wave equations, diffusion that is linear in the derivatives, and problems that an odd or an even extension makes periodic"),
  );
};
