/**
 * The method of undetermined coefficients, for equations that are not solved for anything.
 *
 * Each coefficient that is not given is an unknown, and each term of each equation, by rising degree, must vanish. A
 * term that is linear in the unknowns is solved for the highest of them; any other waits until it has become linear.
 *
 * Every step follows from the equations. So in a domain of enclosures a coefficient holds that of every series solution
 * with the given values. That there is one is not proved: a term that must vanish is only checked to contain 0.
 */
import { CotensorError, type ErrorCode } from "../../common/error.js";
import { type MultiIndex, compareGraded, degreeOf } from "../../cotensor/monomial.js";
import { settle } from "../../cotensor/settle.js";
import { monomialsOf } from "../../cotensor/support.js";
import { type Tracked, tracked } from "../../graph/exact/tracked.js";
import { overflow } from "../../number/domain.js";
import { mayBeZero, sizeOf } from "../../number/zero.js";
import type { Series, Space } from "../series.js";
import { printMonomial } from "../text/print.js";
import type { Variables } from "../variables.js";
import { type Atom, type Form, Forms } from "./affine.js";

export interface ImplicitProblem<A> {
  readonly count: number;
  /** A coefficient of unknown j, if it is given. */
  readonly given: (j: number, index: MultiIndex) => A | undefined;
  /** The series that must vanish, over a domain that `embed` leads to. It is called at the first forcing. */
  readonly equations: <B>(unknowns: Series<B, Variables>[], embed: (value: A) => B) => readonly Series<B, Variables>[];
  /** How a coefficient is named in a message. */
  readonly describe: (j: number, index: MultiIndex) => string;
  /** The code for equations that have no solution. */
  readonly failure?: () => ErrorCode;
}

/** How far past a coefficient the equations are searched for it. A space derivative trades one degree for several. */
const lastDegree = (dimension: number, degree: number): number => (dimension === 1 ? degree + 24 : 3 * degree + 6);

interface Place {
  readonly j: number;
  readonly index: MultiIndex;
}

/** One term of one equation. */
interface Condition<A> {
  readonly form: Form<A>;
  readonly equation: number;
  readonly index: MultiIndex;
}

class Solver<A> {
  private readonly forms: Forms<A>;
  private readonly coefficients = new Map<string, Form<A>>();
  private readonly givens = new Set<Form<A>>();
  private readonly places = new Map<Atom<A>, Place>();
  private equations: readonly Series<Form<A>, Variables>[] | undefined;
  private waiting: Condition<A>[] = [];
  /** The highest coefficient that the equations have read. */
  private highest: Place | undefined;
  /** The next degree to impose, counted from where each equation starts. */
  private degree = 0;
  /** The most degrees by which a term has come later than the coefficient that it was solved for, once one has been. */
  private lag: number | undefined;
  private busy = false;

  constructor(
    private readonly S: Space<A, Variables>,
    private readonly problem: ImplicitProblem<A>,
  ) {
    this.forms = new Forms(S.domain);
  }

  /** A given coefficient is returned only once the terms that could contradict it have been imposed. */
  coefficient(j: number, index: MultiIndex): A {
    if (this.busy)
      throw new CotensorError(
        "not-causal",
        "an implicit equation reads its own solution through a callback or an inverse.",
      );
    this.busy = true;
    try {
      const [form, degree] = [this.unknown(j, index), degreeOf(index)];
      const last = lastDegree(index.length, degree);
      const isGiven = this.givens.has(form);
      const isChecked = (): boolean => this.lag !== undefined && this.degree > degree + (isGiven ? this.lag : 0);
      while (this.degree <= last && !(isChecked() && this.forms.isConstant(form))) this.advance();
      if (!this.forms.isConstant(form)) throw this.undetermined(form);
      if (!this.S.domain.isFinite(form.constant)) throw overflow(this.S.domain);
      return form.constant;
    } finally {
      this.busy = false;
    }
  }

  private unknown(j: number, index: MultiIndex): Form<A> {
    const key = `${j} ${index.join()}`;
    let form = this.coefficients.get(key);
    if (form !== undefined) return form;
    const given = this.problem.given(j, index);
    const atom: Atom<A> = {};
    if (given === undefined) this.places.set(atom, { j, index: index.slice() });
    form = given === undefined ? this.forms.ofAtom(atom) : this.forms.of(given);
    this.coefficients.set(key, form);
    if (given !== undefined) this.givens.add(form);
    return form;
  }

  private build(): readonly Series<Form<A>, Variables>[] {
    const T = this.S.sibling(this.forms.domain, this.S.names);
    const read = (j: number, index: MultiIndex): Form<A> => {
      if (this.highest === undefined || degreeOf(index) > degreeOf(this.highest.index)) this.highest = { j, index };
      return this.unknown(j, index);
    };
    const unknowns = Array.from({ length: this.problem.count }, (_, j) =>
      T.source("of unknowns", (index) => read(j, index)),
    );
    return this.problem.equations(unknowns, (value) => this.forms.of(value));
  }

  private advance(): void {
    (this.equations ??= this.build()).forEach(({ space: { engine }, term }, equation) => {
      const { support } = settle(engine, term);
      for (const index of monomialsOf(support, support.valuation + this.degree)) {
        const condition = { form: engine.coefficient(term, index), equation, index };
        if (!this.impose(condition)) this.waiting.push(condition);
      }
    });
    for (let before = Infinity; this.waiting.length < before;) {
      before = this.waiting.length;
      this.waiting = this.waiting.filter((condition) => !this.impose(condition));
    }
    this.degree++;
  }

  /** False if the condition has to wait: it is not linear yet, or no multiple in it is known to differ from 0. */
  private impose(condition: Condition<A>): boolean {
    const K = this.S.domain;
    const { constant, scale, atoms } = this.forms.simplify(condition.form);
    if (!K.isFinite(constant)) throw overflow(K);
    if (atoms.size === 0 && !mayBeZero(K, constant, scale)) throw this.contradiction(condition);
    if (atoms.size === 0) return true;
    const candidates = [...atoms].filter(([, multiple]) => !mayBeZero(K, multiple));
    if (candidates.length === 0 || [...atoms.keys()].some((atom) => atom.waiting !== undefined)) return false;
    const degree = (atom: Atom<A>): number => degreeOf((this.places.get(atom) as Place).index);
    const [pivot] = candidates.reduce((p, q) =>
      (degree(q[0]) - degree(p[0]) || sizeOf(K, q[1]) - sizeOf(K, p[1])) > 0 ? q : p,
    );
    this.forms.solveFor(pivot, condition.form);
    this.lag = Math.max(this.lag ?? 0, this.degree - degree(pivot));
    return true;
  }

  /** The unknowns that the forms hold, also inside operations that wait. */
  private unknownsIn(forms: readonly Form<A>[]): Place[] {
    const seen = new Set(forms);
    const found = new Set<Place>();
    for (const form of seen)
      for (const atom of this.forms.simplify(form).atoms.keys()) {
        if (atom.waiting === undefined) found.add(this.places.get(atom) as Place);
        for (const operand of atom.waiting?.operands ?? []) seen.add(operand);
      }
    return [...found].sort((p, q) => compareGraded(p.index, q.index));
  }

  private undetermined(form: Form<A>): CotensorError {
    const [free] = this.unknownsIn([form]);
    const stuck = this.waiting.find((condition) => this.unknownsIn([condition.form]).includes(free));
    const { j, index } = stuck === undefined ? free : this.unknownsIn([stuck.form])[0];
    const name = this.problem.describe(j, index);
    const isLinear = stuck !== undefined && [...stuck.form.atoms.keys()].every((a) => a.waiting === undefined);
    const why =
      stuck === undefined
        ? `the equations leave it free, as far as degree ${this.degree - 1}. Give its value.`
        : isLinear
          ? "its factor in the equations may be zero. Give its value, or use the rational domain."
          : "the equations are not linear in it, and may have several roots. Give its value to choose one.";
    return new CotensorError("conditions", `${name} is undetermined: ${why}`);
  }

  private contradiction({ form, equation, index }: Condition<A>): CotensorError {
    const { S, problem, highest } = this;
    const term = degreeOf(index) === 0 ? "the constant term" : `the term in ${printMonomial(S.names, index)}`;
    const which = this.equations?.length === 1 ? "the equation" : `equation ${equation + 1}`;
    const values =
      highest === undefined ? "" : ` for all allowed values up to ${problem.describe(highest.j, highest.index)}`;
    return new CotensorError(
      problem.failure?.() ?? "conditions",
      `no power series fits: ${term} of ${which} is off by ${S.domain.show(form.constant)}${values}. ` +
        "A given value is contradictory, or the solution is singular at the centre.",
    );
  }
}

/** The solution, as lazy series. It is found in tracked numbers, so that no rounded zero is a pivot. */
export const solveImplicit = <A, V extends Variables>(
  S: Space<A, V>,
  problemIn: (T: Space<Tracked<A>, Variables>) => ImplicitProblem<Tracked<A>>,
): Series<A, V>[] => {
  const T = S.sibling(tracked(S.domain), S.names);
  const problem = problemIn(T);
  const solver = new Solver(T, problem);
  return Array.from({ length: problem.count }, (_, j) =>
    S.source("by an implicit equation", (index) => solver.coefficient(j, index).value),
  );
};
