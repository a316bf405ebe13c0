import { Rational, exp, invert, sin, space } from "cotensor";

const S = space(Rational, ["t"]);
const { t } = S.variables;
const { x, y } = space(Rational, ["x", "y"]).variables;

const composed = exp(t).compose([sin(x.mul(y))]);
console.log(composed.print(4));
console.log(S.fix((f) => t.mul(f.compose([f]).add(1))).print(5));
console.log(invert([x.add(y.pow(2)), y.add(x.pow(2))], space(Rational, ["u", "v"]))[0].print(4));
