import { Rational, space } from "cotensor";

const S = space(Rational, ["x"]);
const { x } = S.variables;

const bessel = S.implicit((y) => x.mul(y.diff("x", 2)).add(y.diff("x")).add(x.mul(y)), 1);
console.log(bessel.print(4));

// f(f(x)) = x + x², with f(0) = 0 and f′(0) = 1.
const half = S.implicit(
  (f) => f.compose([f]).sub(x).sub(x.pow(2)),
  ([k]) => [0, 1][k],
);
console.log(half.print(4));
