/** The Catalan numbers from c = 1 + x·c², exactly and in a domain of our own: the integers modulo a prime. */
import { Eq } from "fp-ts/lib/number.js";
import { type Domain, Rational, fromField, space } from "cotensor";

const catalan = <A>(domain: Domain<A>, n: number): A => {
  const S = space(domain, ["x"]);
  return S.fix((c) => S.variables.x.mul(c.pow(2)).add(1)).coefficient([n]);
};

const P = 1_000_003;
const mul = (a: number, b: number): number => (a * b) % P;
const power = (a: number, n: number): number => (n === 0 ? 1 : mul(n % 2 ? a : 1, power(mul(a, a), n >> 1)));

const Modular = fromField(
  `integers modulo ${P}`,
  {
    zero: 0,
    one: 1,
    add: (a, b) => (a + b) % P,
    sub: (a, b) => (a + P - b) % P,
    mul,
    div: (a, b) => mul(a, power(b, P - 2)),
    mod: () => 0,
    degree: () => 1,
  },
  Eq,
);

console.log(`C(30) = ${catalan(Rational, 30).toString()}`);
console.log(`C(1500) mod ${P} = ${catalan(Modular, 1500)}`);
