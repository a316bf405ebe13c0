import { Rational, certify, orThrow, space } from "cotensor";

const S = space(Rational, ["x"]);
const g = S.fromCoefficients(([n]) => `1/${(n + 1) ** 2}`);
const y = S.fix((y) => y.mul(g).integrate("x").add(1), "y");

const assume = [{ series: g, bound: 1, radius: 1 }];
console.log(orThrow(certify(y, { on: "x=-0.25..0.25", order: 3, assume })).toString());
