/** Burgers' equation u_t + u·u_x = 0 from sin x. It has a shock at t = 1, and no bound is given across that. */
import { Real, certify, sin, space } from "cotensor";

const S = space(Real, ["x", "t"]);
const u = S.fix((u) => sin(S.variables.x).sub(u.mul(u.diff("x")).integrate("t")));

for (const on of ["x=-0.3..0.3,t=-0.1..0.1", "x=-4..4,t=0..1.5"]) {
  const result = certify(u, { on, order: 10 });
  console.log(`${on}: ${result._tag === "Right" ? result.right.toJSON().functions.u.bound : result.left.message}`);
}
