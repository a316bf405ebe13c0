/** A proved bound, as users hold it. */
import { CotensorError } from "../common/error.js";
import { once } from "../common/once.js";
import { type Constant, readBounds, readExact } from "../number/constant.js";
import type { Enclosure } from "../number/enclosure.js";
import { compare } from "../number/fraction.js";
import { Rational } from "../number/rational.js";
import type { Truncated } from "../series/divergence.js";
import { Polynomial } from "../series/polynomial.js";
import type { Stored } from "../stored/format.js";
import { withLooseBounds } from "../stored/loose-bounds.js";
import { CertifiedFunction } from "../stored/certified-function.js";

/** Everywhere in the box, each function is within its bound of its polynomial in the offsets from the centre. */
export class Certificate<Variable extends string = string, Name extends string = string> extends CertifiedFunction<
  Variable,
  Name
> {
  readonly order: number;
  readonly variables: readonly string[];
  readonly center: readonly Rational[];
  readonly box: readonly (readonly [Rational, Rational])[];
  readonly #stored: Stored;
  readonly #series: readonly Truncated[];
  readonly #json = once(() => withLooseBounds(this.#stored));
  readonly #enclose: (k: number, point: readonly Constant[]) => Enclosure;

  /** @internal `enclose` takes the position of a function and a point in the box. */
  constructor(
    stored: Stored,
    enclose: (k: number, point: readonly Constant[]) => Enclosure,
    series: readonly Truncated[],
  ) {
    super();
    this.order = stored.order as number;
    this.variables = stored.variables;
    this.center = (stored.center as string[]).map((c) => readExact(c));
    this.box = (stored.box ?? []).map(([lo, hi]) => [readExact(lo), readExact(hi)] as const);
    this.#stored = stored;
    this.#series = series;
    this.#enclose = enclose;
  }

  /** The exact polynomial that the bound is about. `name` defaults to the first function. */
  polynomial(name?: Name): Polynomial<Rational, string[]> {
    const k = this.#position(name);
    const { terms } = Object.values(this.#stored.functions)[k];
    const exact = terms.map(({ index, value }) => ({ index: [...index], value: readExact(value as string) }));
    const origin = { series: this.#series[k], center: this.center };
    return new Polynomial<Rational, string[]>(Rational, [...this.variables], this.order, exact, origin);
  }

  /** @internal At the centre the enclosure is only as wide as rounding. */
  protected override encloseAt(point: readonly Constant[], name: string): Enclosure {
    point.forEach((x, k) => {
      const [[lo, hi], [a, b]] = [readBounds(x), this.box[k]];
      if (compare(lo, a) < 0 || compare(hi, b) > 0)
        throw new CotensorError("usage", `${this.variables[k]} = ${x} is outside the certified range ${a}..${b}.`);
    });
    return this.#enclose(this.#position(name), point);
  }

  /** The stored format, as `solve --on --json` prints it. */
  toJSON(): Stored {
    return this.#json();
  }

  #position(name: string | undefined): number {
    const names = Object.keys(this.#stored.functions);
    const k = name === undefined ? 0 : names.indexOf(name);
    if (k < 0) throw new CotensorError("usage", `there is no function ${name}. The functions are ${names.join(", ")}.`);
    return k;
  }
}
