/** A bump at rest under the wave equation u_tt = u_xx. It parts into two halves, as d'Alembert's formula says. */
import { Real, exp, space } from "cotensor";

const S = space(Real, ["x", "t"]);
const bump = exp(S.variables.x.pow(2).neg());
const u = S.fix((u) => bump.add(u.diff("x", 2).integrate("t", 2)));

console.log(`u(0.5, 1) = ${u.truncate(50).evaluate([0.5, 1]).toFixed(12)}`);
