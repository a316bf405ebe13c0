/** The soliton of the Korteweg–de Vries equation u_t = −6u·u_x − u_xxx, which keeps its shape and moves at speed 4. */
import { Rational, cosh, getEq, space } from "cotensor";

const S = space(Rational, ["x", "t"]);
const { x, t } = S.variables;
const soliton = (z: typeof x): typeof x => cosh(z).pow(-2).mul(2);

const u = S.fix((u) => soliton(x).sub(u.mul(u.diff("x")).mul(6).add(u.diff("x", 3)).integrate("t")));

console.log(u.truncate(2).toString());
console.log(`equal to the moved soliton through order 12: ${getEq(S, 12).equals(u, soliton(x.sub(t.mul(4))))}`);
