import { Rational, cos, exp, space } from "cotensor";

const S = space(Rational, ["x", "y"]);
const { x, y } = S.variables;
const f = exp(x).mul(cos(y));

console.log(String(f.coefficient([3, 2])));
console.log(String(f.truncate(2)));
console.log(String(f.truncate(2).evaluate(["1/2", 1])));
