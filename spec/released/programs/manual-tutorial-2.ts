import { Real, type Series, sin, space } from "cotensor";

const S = space(Real, ["x", "t"]);
const u = S.fix((u) => sin(S.variables.x).add(u.diff("x", 2).integrate("t")));
console.log(u.truncate(25).evaluate([1, 0.5]).toFixed(12));

// The Airy equation f″ = x·f.
const A = space(Real, ["x"]);
const f: Series<number, ["x"]> = A.lazy(() => df.integrate("x").add(0.35));
const df: Series<number, ["x"]> = A.lazy(() => A.variables.x.mul(f).integrate("x").sub(0.26));
console.log(f.truncate(150).evaluate([-5]).toFixed(10));
