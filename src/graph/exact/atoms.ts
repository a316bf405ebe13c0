/**
 * Exact numbers, as polynomials with rational coefficients in atoms and their inverses. An atom stands for one number,
 * such as π or sin 1, that no rule simplifies. Only identities are used, so a value without terms is 0. The converse
 * fails: two different polynomials may be one number.
 */
import { powerBySquaring } from "../../number/algebra.js";
import { type Constant, readBounds } from "../../number/constant.js";
import * as Q from "../../number/fraction.js";
import type { Fraction } from "../../number/fraction.js";
import { bitLength } from "../../number/fraction/bigint.js";

export interface Atom {
  readonly id: number;
  /** What it is the value of, and at which arguments. */
  readonly name: string;
  readonly args: readonly Exact[];
  /** Its power `order` is `value`, as (√2)² is 2. */
  readonly root?: { readonly order: number; readonly value: Exact };
}

/** A coefficient other than 0, times powers of atoms with rising ids and exponents other than 0. */
export interface Product {
  readonly coefficient: Fraction;
  readonly powers: readonly (readonly [Atom, number])[];
}

/** A sum of products, each under the key of its powers. */
export type Exact = ReadonlyMap<string, Product>;

/** A product that would have more terms, or larger exponents or coefficients, is left as an atom. */
const MOST_TERMS = 400;
const MOST_EXPONENT = 1e6;
const MOST_BITS = 50_000;

export const single = (coefficient: Fraction, powers: Product["powers"] = []): Exact =>
  new Map(
    Q.sign(coefficient) === 0 ? [] : [[powers.map(([{ id }, n]) => `${id}^${n}`).join(), { coefficient, powers }]],
  );

export const onlyProduct = (a: Exact): Product | undefined => (a.size === 1 ? [...a.values()][0] : undefined);

/** The value, if it has no atom. */
export const rationalOf = (a: Exact): Fraction | undefined =>
  a.size === 0 ? Q.ZERO : a.size === 1 ? a.get("")?.coefficient : undefined;

export const scale = (q: Fraction, a: Exact): Exact =>
  new Map(Q.sign(q) === 0 ? [] : [...a].map(([key, p]) => [key, { ...p, coefficient: Q.mul(q, p.coefficient) }]));

export const sum = (parts: readonly Exact[]): Exact => {
  const total = new Map<string, Product>();
  for (const [key, p] of parts.flatMap((part) => [...part])) {
    const coefficient = Q.add(total.get(key)?.coefficient ?? Q.ZERO, p.coefficient);
    if (Q.sign(coefficient) === 0) total.delete(key);
    else total.set(key, { ...p, coefficient });
  }
  return total;
};

export const neg = (a: Exact): Exact => scale(Q.neg(Q.ONE), a);
export const sub = (a: Exact, b: Exact): Exact => sum([a, neg(b)]);

/** The product with the last key. It does not depend on the order in which a sum was made. */
export const leadOf = (a: Exact): Product => [...a].reduce((p, q) => (p[0] < q[0] ? q : p))[1];

const isLarge = ({ coefficient: { numerator, denominator }, powers }: Product): boolean =>
  bitLength(numerator) + bitLength(denominator) > MOST_BITS || powers.some(([, n]) => Math.abs(n) > MOST_EXPONENT);

/** The atoms of one computation, and the operations that may make new ones. */
export class Atoms {
  readonly #known = new Map<string, Atom>();

  /** The same name and arguments give the same atom. */
  of(name: string, args: readonly Exact[] = [], root?: Atom["root"]): Exact {
    const key = `${name}(${args.map((a) => [...a].map(([k, p]) => `${p.coefficient}*${k}`).sort()).join(";")})`;
    const atom = this.#known.get(key) ?? { id: this.#known.size, name, args, root };
    this.#known.set(key, atom);
    return single(Q.ONE, [[atom, 1]]);
  }

  /** A number of which nothing is known. */
  fresh(): Exact {
    return this.of(`?${this.#known.size}`);
  }

  /** An uncertain constant is a number of which nothing is known. */
  constant(c: Constant): Exact {
    const [lo, hi] = readBounds(c);
    return lo === hi ? single(lo) : this.fresh();
  }

  mul(a: Exact, b: Exact): Exact {
    const [p, q] = [rationalOf(a), rationalOf(b)];
    const [isLargeA, isLargeB] = [a, b].map((x) => [...x.values()].some(isLarge));
    if (p && !isLargeA) return scale(p, b);
    if (q && !isLargeB) return scale(q, a);
    if (a.size * b.size > MOST_TERMS || isLargeA || isLargeB) return this.of("mul", [a, b]);
    return sum([...a.values()].flatMap((s) => [...b.values()].map((t) => this.#product(s, t))));
  }

  /** a/b, for a b that is not 0. */
  div(a: Exact, b: Exact): Exact {
    const { coefficient, powers } = leadOf(b);
    const inverse = { coefficient: Q.inverse(coefficient), powers: powers.map(([atom, n]) => [atom, -n] as const) };
    const overLead = (p: Product): Exact => this.#product(p, inverse);
    if (b.size === 1) return sum([...a.values()].map(overLead));
    const ratios = a.size === b.size && a.size ** 2 < MOST_TERMS ? [...a.values()].map(overLead) : [];
    const ratio = ratios.find((r) => sub(this.mul(r, b), a).size === 0);
    return ratio ?? this.div(a, scale(coefficient, this.of("sum", [scale(inverse.coefficient, b)])));
  }

  /** A whole power of a root is replaced by its value. A negative one is only where that value is a single product. */
  #product(s: Product, t: Product): Exact {
    const exponents = new Map(s.powers);
    for (const [atom, n] of t.powers) exponents.set(atom, n + (exponents.get(atom) ?? 0));
    const wholes: (readonly [Exact, number])[] = [];
    for (const [atom, n] of exponents) {
      const { root } = atom;
      const times = root && (n > 0 || root.value.size === 1) ? Math.floor(n / root.order) : 0;
      if (root === undefined || times === 0) continue;
      exponents.set(atom, n - times * root.order);
      wholes.push([root.value, times]);
    }
    const powers = [...exponents].filter(([, n]) => n !== 0).sort(([p], [q]) => p.id - q.id);
    const rest = single(Q.mul(s.coefficient, t.coefficient), powers);
    return wholes.reduce((product, [value, n]) => this.mul(product, powerBySquaring(this, value, n)), rest);
  }
}
