import { Real, certify, orThrow, sin, space } from "cotensor";

// Burgers' equation u_t + u·u_x = 0, with u(x, 0) = sin x.
const S = space(Real, ["x", "t"]);
const u = S.fix((u) => sin(S.variables.x).sub(u.mul(u.diff("x")).integrate("t")));

const on = "x=-0.3..0.3,t=-0.1..0.1";
console.log(orThrow(certify(u, { on, order: 10 })).toJSON().functions.u.bound);

const fine = orThrow(certify(u, { on, tolerance: "1e-12" })); // keeps the coefficients forced above
console.log(fine.order, fine.enclose(["0.25", "0.1"]).toString());
