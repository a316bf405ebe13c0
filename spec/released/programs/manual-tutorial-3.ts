import { CotensorError, Rational, space } from "cotensor";

const S = space(Rational, ["x"]);
const { x } = S.variables;
console.log(String(S.fix((c) => x.mul(c.pow(2)).add(1)).truncate(4)));

try {
  S.fix((w) => w.pow(2).add(x), "w").coefficient([0]);
} catch (error) {
  if (error instanceof CotensorError) console.log(error.code);
}
