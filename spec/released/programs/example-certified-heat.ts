/** The heat equation as one recursive value, and a proved bound on a box: first at an order, then for a tolerance. */
import { Rational, certify, orThrow, sin, space } from "cotensor";

const S = space(Rational, ["x", "t"]);
const u = S.fix((u) => sin(S.variables.x).add(u.diff("x", 2).integrate("t")));
const on = "x=-1..1,t=0..0.5";

console.log(orThrow(certify(u, { on, order: 4 })).toString());

const fine = orThrow(certify(u, { on, tolerance: "1e-12" }));
console.log(`Order ${fine.order} is within 1e-12, and u(1, 0.5) lies in ${fine.enclose([1, 0.5]).toString()}.`);
