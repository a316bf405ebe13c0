import { Real, certify, orThrow, sin, space } from "cotensor";

// The heat equation u_t = u_xx, with u(x, 0) = sin x.
const S = space(Real, ["x", "t"]);
const u = S.fix((u) => sin(S.variables.x).add(u.diff("x", 2).integrate("t")));

console.log(u.coefficient([3, 2])); // computes only what this needs
console.log(orThrow(certify(u, { on: "x=-1..1,t=0..0.5", order: 15 })).toJSON().functions.u.bound);
