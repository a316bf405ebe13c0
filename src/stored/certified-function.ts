/** What every polynomial with a proved bound offers, whichever solver found it. */
import type { Stored } from "./format.js";
import { CotensorError } from "../common/error.js";
import { DEFAULT_LIMITS } from "../common/limits.js";
import { readConstant, readPoint } from "../formula/box.js";
import { evaluateConstant } from "../graph/evaluate.js";
import { type Expression, exactValue } from "../graph/expression.js";
import { Ball } from "../number/ball.js";
import { type Constant, readExact } from "../number/constant.js";
import type { Enclosure } from "../number/enclosure.js";
import { max, sign } from "../number/fraction.js";
import { upperBound } from "../number/fraction/directed.js";
import { bitsFor } from "../number/precision.js";
import type { Rational } from "../number/rational.js";
import { type ByName, inOrder } from "../series/variables.js";
import { StoredResult } from "./result.js";
import { storedValue } from "./value.js";

/** A coordinate that is irrational is enclosed this many bits more closely than the bound. */
const GUARD_BITS = 256;
/** The usual coordinate needs no parser. */
const DECIMAL = /^-?\d+(\.\d+)?$/;

/** Everywhere in its box, each function is within its bound of the polynomial as that is printed. */
export abstract class CertifiedFunction<
  Variable extends string = string,
  Name extends string = string,
> extends StoredResult {
  #stored: Stored | undefined;

  /** The bound of each function. */
  get bounds(): Readonly<Record<Name, Rational>> {
    return Object.fromEntries(this.#bounds()) as Record<Name, Rational>;
  }

  /** The largest of them. It is exact, and `Number` rounds it up. */
  get bound(): Rational {
    return upperBound(
      this.#bounds()
        .map(([, b]) => b)
        .reduce(max),
    );
  }

  /**
   * Contains the value of a function, by default the first, at a point of the box. The point is a list, a record or a
   * text such as `"x=pi/4"`, and a coordinate may be any constant formula.
   */
  enclose(point: readonly Constant[] | ByName<Variable, Constant> | string, name?: Name): Enclosure {
    const { variables, functions } = this.#json();
    const names = Object.keys(functions);
    if (name !== undefined && !names.includes(name))
      throw new CotensorError("usage", `there is no function ${name}. The functions are ${names.join(", ")}.`);
    const coordinates =
      typeof point === "string"
        ? inOrder(variables, Object.fromEntries(readPoint(point)), "a point").map((e) => this.#enclosed(e))
        : inOrder<Constant>(variables, point, "a point").map((c, k) =>
            typeof c !== "string" || DECIMAL.test(c)
              ? c
              : this.#enclosed(readConstant(c, `the value of ${variables[k]}`)),
          );
    return this.encloseAt(coordinates, name ?? names[0]);
  }

  /** @internal The polynomial's value, widened by the bound, unless a subclass knows better. */
  protected encloseAt(point: readonly Constant[], name: string): Enclosure {
    return storedValue(
      this.#json(),
      point.map((c) => readConstant(c, "a coordinate")),
      { name },
    );
  }

  #json(): Stored {
    return (this.#stored ??= this.toJSON());
  }

  #bounds(): [string, Rational][] {
    return Object.entries(this.#json().functions).map(([name, f]) => [name, upperBound(readExact(f.bound as string))]);
  }

  /** The value, or an uncertain constant that holds it. An enclosure that is right for all its members is right for that one. */
  #enclosed(e: Expression): Constant {
    if (e.op === "number") return e.value;
    const { bound } = this;
    const K = Ball(
      Math.min(GUARD_BITS + (sign(bound) > 0 ? Math.max(bitsFor(bound), 0) : 0), DEFAULT_LIMITS.precision),
    );
    // Ball arithmetic would move the ends of an uncertain constant outward, and so perhaps out of the box.
    const ends = e.op === "uncertain" ? e.ends : [e, e];
    const [lo, hi] = ends.map((end, k) => exactValue(end) ?? K.bounds(evaluateConstant(K, end))[k]);
    return `[${lo}, ${hi}]`;
  }
}

class StoredWithBounds<Name extends string> extends CertifiedFunction<string, Name> {
  constructor(private readonly stored: Stored) {
    super();
  }

  toJSON(): Stored {
    return this.stored;
  }
}

/** For a result that may or may not be proved: the certified function that it stores, if it has bounds. */
export const certifiedIn = <Name extends string>(stored: Stored): CertifiedFunction<string, Name> | undefined =>
  Object.values(stored.functions).every(({ bound }) => bound !== undefined) ? new StoredWithBounds(stored) : undefined;
