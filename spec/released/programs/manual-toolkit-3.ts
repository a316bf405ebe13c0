import { Rational, cos, exp, space, tan } from "cotensor";

const { x } = space(Rational, ["x"]).variables;
console.log(String(exp(x).pade(2, 2)));
console.log(`${cos(x).pade(1, 1)} to order ${cos(x).pade(1, 1).order}`);
console.log(tan(x).estimateRadius().toFixed(4));
