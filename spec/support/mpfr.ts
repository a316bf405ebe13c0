/** MPFR as an oracle: exact fractions on either side of a true value. */
import { type Enclosing, Rational } from "cotensor";
import { init } from "gmp-wasm";
import { toNumber } from "../../src/number/fraction/binary64.js";

const g: any = (await init()).binding;
const [UP, DOWN] = [2, 3];

export type Bounds = readonly [Rational, Rational];

const float = (bits: number) => {
  const x = g.mpfr_t();
  g.mpfr_init2(x, bits);
  return x;
};

const release = (x: number) => {
  g.mpfr_clear(x);
  g.mpfr_t_free(x);
};

/** An argument must be a binary fraction, which MPFR holds exactly. */
const exactly = (value: number | Rational) => {
  const { numerator, denominator } = Rational.constant(value);
  if ((denominator & (denominator - 1n)) !== 0n) throw new Error(`${value} is no binary fraction`);
  const digits = numerator.toString(16);
  const x = float(4 * digits.length + 4);
  g.mpfr_set_string(x, `${digits}p${1 - denominator.toString(2).length}`, 16, DOWN);
  return x;
};

const fractionOf = (x: number): Rational => {
  if (!g.mpfr_number_p(x)) throw new Error("MPFR has no finite value here");
  const z = g.mpz_t();
  g.mpz_init(z);
  const exponent = g.mpfr_get_z_2exp(z, x);
  const digits = g.mpz_to_string(z, 16);
  g.mpz_clear(z);
  g.mpz_t_free(z);
  return digits === "0" ? Rational.zero : Rational.constant(`${digits.replace(/^-?/, "$&0x")}p${exponent}`);
};

const both = <T>(name: string, args: (number | Rational)[], bits: number, read: (x: number, mode: number) => T) => {
  const [inputs, y] = [args.map(exactly), float(bits)];
  try {
    const end = (mode: number) => {
      g[`mpfr_${name}`](y, ...inputs, mode);
      return read(y, mode);
    };
    return [end(DOWN), end(UP)] as const;
  } finally {
    [...inputs, y].forEach(release);
  }
};

/** The value of `mpfr_NAME`, such as "sin", "pow" or "const_pi", rounded down and up to `bits` bits. */
export const mpfr = (name: string, args: (number | Rational)[], bits = 256): Bounds => {
  if (name !== "sinc") return both(name, args, bits, fractionOf);
  const x = Rational.constant(args[0]);
  if (x.numerator === 0n) return [Rational.one, Rational.one];
  const [a, b] = mpfr("sin", args, bits).map((y) => Rational.div(y, x));
  return x.numerator > 0n ? [a, b] : [b, a];
};

/** The tightest binary64 ends, which may be infinite. */
export const tightest = (name: string, args: (number | Rational)[]): readonly [number, number] => {
  if (name !== "sinc") return both(name, args, 53, (y, mode) => g.mpfr_get_d(y, mode) + 0);
  const [lo, hi] = mpfr(name, args);
  return [toNumber(lo, "down"), Math.min(toNumber(hi, "up"), 1)];
};

export const atMost = (a: Rational, b: Rational): boolean => a.numerator * b.denominator <= b.numerator * a.denominator;

/** Whether `a` holds everything between the bounds. Ask MPFR for more bits than the domain has. */
export const encloses = <A>(K: Enclosing<A>, a: A, [lo, hi]: Bounds): boolean => {
  const [below, above] = K.bounds(a);
  return atMost(below, lo) && atMost(hi, above);
};
