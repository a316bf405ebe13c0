/**
 * Numbers that wait for unknowns: the domain in which the method of undetermined coefficients runs.
 *
 * A value is a constant plus multiples of atoms. An atom is an unknown, or an operation that is not linear and waits for
 * its operands to become so. Solving for an unknown changes no value's meaning, only how far it can be simplified.
 *
 * There is no matrix to give to `linear/elimination.ts`: equations and unknowns arrive without end, and an equation may
 * become linear only later. So a solved unknown is substituted into a form when that form is next read.
 */
import { ifDefined } from "../../common/error.js";
import type { Domain } from "../../number/domain.js";
import { conjugateIn } from "../../number/conjugate.js";
import { angleOffCut } from "../../number/functions/cut.js";
import { slopeAt, taylorAt } from "../../number/functions/facts.js";
import { type FunctionName, applyFunction, functionsFrom, recordOf } from "../../number/functions/index.js";
import { isRounded, mayBeZero, sizeOf } from "../../number/zero.js";

export interface Atom<A> {
  /** What it has turned out to be. */
  value?: Form<A>;
  /** For an operation: its operands, and its value once they allow one. */
  readonly waiting?: { readonly operands: readonly Form<A>[]; readonly result: () => Form<A> | undefined };
}

export interface Form<A> {
  constant: A;
  /** In a rounded domain, the size of the terms that the constant was summed from. */
  scale: number;
  atoms: ReadonlyMap<Atom<A>, A>;
  /** How many unknowns had been solved for when it was last simplified. */
  age: number;
}

export class Forms<A> {
  readonly domain: Domain<Form<A>>;
  private readonly none: Form<A>["atoms"] = new Map();
  private readonly rounded: boolean;
  private solved = 0;

  constructor(private readonly K: Domain<A>) {
    type F = Form<A>;
    this.rounded = isRounded(K);
    const [one, minusOne] = [this.of(K.one), this.of(K.neg(K.one))];
    const isKnownZero = (a: F): boolean => this.isConstant(a) && K.isKnownZero(a.constant);
    const sub = (a: F, b: F): F => this.combination([one, minusOne], [a, b]);
    this.domain = {
      ...functionsFrom<F>((name, a) => this.apply([a], (x) => applyFunction(K, name, x), name)),
      name: `${K.name} with unknowns`,
      zero: this.of(K.zero),
      one,
      constant: (c) => this.of(K.constant(c)),
      pi: () => this.of(K.pi()),
      add: (a, b) => this.combination([one, one], [a, b]),
      sub,
      neg: (a) => this.combination([minusOne], [a]),
      conj: (a) => this.apply([a], conjugateIn(K)),
      mul: (a, b) => this.dot([a], [b]),
      dot: (a, b) => this.dot(a, b),
      div: (a, b) => this.when([a, b], () => (this.isConstant(b) ? this.over(a, b.constant) : undefined)),
      powInteger: (a, n) => this.apply([a], (x) => K.powInteger(x, n)),
      pow: (a, b) => this.apply([a, b], K.pow),
      atan2: (y, x) => this.apply([y, x], K.atan2),
      angleOffCut: (y, x) => this.apply([y, x], (y0, x0) => angleOffCut(K, y0, x0)),
      liftTaylor: (rule, c) => {
        let taylor: ((k: number) => A) | undefined;
        return (k) => this.apply([c], (x) => (taylor ??= taylorAt(K, rule, x))(k));
      },
      equals: (a, b) => this.isConstant(a) && this.isConstant(b) && K.equals(a.constant, b.constant),
      isKnownZero,
      // The solver reports an overflow, in the name of the domain that the user chose.
      isFinite: () => true,
      show: (a) => (this.isConstant(a) ? K.show(a.constant) : "an undetermined value"),
    };
  }

  of(constant: A, scale: number = 0): Form<A> {
    return { constant, scale: Math.max(scale, this.size(constant)), atoms: this.none, age: 0 };
  }

  ofAtom(atom: Atom<A>): Form<A> {
    return { constant: this.K.zero, scale: 0, atoms: new Map([[atom, this.K.one]]), age: -1 };
  }

  isConstant(a: Form<A>): boolean {
    return this.simplify(a).atoms.size === 0;
  }

  /** Makes the form zero by solving it for one of its unknowns. */
  solveFor(unknown: Atom<A>, a: Form<A>): void {
    const atoms = new Map(a.atoms);
    atoms.delete(unknown);
    unknown.value = this.over({ ...a, atoms }, this.K.neg(a.atoms.get(unknown) as A));
    this.solved++;
  }

  /** Puts into the form, in place, all that has become known. */
  simplify(a: Form<A>): Form<A> {
    if (a.atoms.size === 0 || a.age === this.solved) return a;
    const known = [...a.atoms.keys()].filter((atom) => (atom.value ??= atom.waiting?.result()) !== undefined);
    if (known.length > 0) {
      const atoms = new Map(a.atoms);
      for (const atom of known) atoms.delete(atom);
      const factors = [this.domain.one, ...known.map((atom) => this.of(a.atoms.get(atom) as A))];
      const parts = [{ ...a, atoms, age: this.solved }, ...known.map((atom) => atom.value as Form<A>)];
      Object.assign(a, this.combination(factors, parts));
    }
    a.age = this.solved;
    return a;
  }

  private size(a: A): number {
    return this.rounded ? sizeOf(this.K, a) : 0;
  }

  /** Σ cᵢ·aᵢ for constant cᵢ. In a rounded domain, an atom whose multiples cancel to within rounding is dropped. */
  private combination(factors: readonly Form<A>[], parts: readonly Form<A>[]): Form<A> {
    const { K } = this;
    const [cs, as]: A[][] = [[], []];
    let atoms: Map<Atom<A>, A> | undefined;
    let scale = 0;
    parts.forEach((part, i) => {
      const c = factors[i].constant;
      if (K.isKnownZero(c)) return;
      scale = Math.max(scale, factors[i].scale * this.simplify(part).scale || 0);
      if (!K.isKnownZero(part.constant)) {
        cs.push(c);
        as.push(part.constant);
      }
      for (const [atom, multiple] of part.atoms) {
        const term = K.mul(c, multiple);
        const total = K.add((atoms ??= new Map()).get(atom) ?? K.zero, term);
        if (this.rounded ? mayBeZero(K, total, this.size(term)) : K.isKnownZero(total)) atoms.delete(atom);
        else atoms.set(atom, total);
      }
    });
    const constant = cs.length === 0 ? K.zero : cs.length === 1 ? K.mul(cs[0], as[0]) : K.dot(cs, as);
    return { constant, scale, atoms: atoms ?? this.none, age: this.solved };
  }

  private dot(a: readonly Form<A>[], b: readonly Form<A>[]): Form<A> {
    const [factors, parts]: Form<A>[][] = [[], []];
    a.forEach((x, i) => {
      const y = b[i];
      const product = (): Form<A> | undefined =>
        this.isConstant(x) || this.isConstant(y) ? this.dot([x], [y]) : undefined;
      const [factor, part] = this.isConstant(x)
        ? [x, y]
        : this.isConstant(y)
          ? [y, x]
          : [this.domain.one, this.when([x, y], product)];
      factors.push(factor);
      parts.push(part);
    });
    return this.combination(factors, parts);
  }

  private over(a: Form<A>, c: A): Form<A> {
    const { K } = this;
    const { constant, scale, atoms } = this.simplify(a);
    const quotients = [...atoms].map(([atom, multiple]): [Atom<A>, A] => [atom, K.div(multiple, c)]);
    const quotient = this.of(K.div(constant, c), scale / this.size(c) || 0);
    return quotients.length === 0 ? quotient : { ...quotient, atoms: new Map(quotients), age: this.solved };
  }

  /** The result now if there is one, and else an atom that waits for it. */
  private when(operands: readonly Form<A>[], result: () => Form<A> | undefined): Form<A> {
    return result() ?? this.ofAtom({ waiting: { operands, result } });
  }

  /** The share of its argument's rounding that a function passes on, up to all of it. Near π that is all of sin x. */
  private share(name: FunctionName, x: A): number {
    const { derivative } = recordOf(name);
    const slope = derivative.kind === "slope" ? ifDefined(() => slopeAt(this.K, name, derivative, x)) : undefined;
    return slope === undefined ? 1 : Math.min(1, this.size(slope));
  }

  private apply(operands: readonly Form<A>[], f: (...constants: A[]) => A, name?: FunctionName): Form<A> {
    return this.when(operands, () => {
      if (!operands.every((a) => this.isConstant(a))) return undefined;
      const constants = operands.map((a) => a.constant);
      return this.of(f(...constants), name && this.rounded ? operands[0].scale * this.share(name, constants[0]) : 0);
    });
  }
}
