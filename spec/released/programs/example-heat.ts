/** The heat equation u_t = u_xx with u(x, 0) = sin x, as one recursive value. Its solution is e⁻ᵗ·sin x. */
import { Rational, Real, sin, space, type Domain, type Series } from "cotensor";

const heat = <A>(domain: Domain<A>): Series<A, ["x", "t"]> => {
  const S = space(domain, ["x", "t"]);
  return S.fix((u) => sin(S.variables.x).add(u.diff("x", 2).integrate("t")));
};

console.log(`exactly: ${heat(Rational).truncate(4).toString()}`);
console.log(`u(1, 0.5) = ${heat(Real).truncate(25).evaluate([1, 0.5]).toFixed(12)}`);
