import { defineDomain, exp, space } from "cotensor";

const mod = (n: bigint): bigint => ((n % 101n) + 101n) % 101n;
const Z101 = defineDomain<bigint>({
  name: "Z/101",
  fromInteger: mod,
  add: (a, b) => mod(a + b),
  sub: (a, b) => mod(a - b),
  mul: (a, b) => mod(a * b),
  div: (a, b) => mod(a * b ** 99n),
  equals: (a, b) => a === b,
});
console.log(String(exp(space(Z101, ["x"]).variables.x).truncate(4)));
