/** The Airy equation of the paper's §8, with the bounds of its Taylor model beside those of the default method. */
import { Real, certify, orThrow, space, type Series } from "cotensor";

const S = space(Real, ["x"]);
const f: Series<number, ["x"]> = S.lazy(() => df.integrate("x").add("0.35"), "f");
const df: Series<number, ["x"]> = S.lazy(() => S.variables.x.mul(f).integrate("x").sub("0.26"));

const bound = (order: number, method: "best" | "fixpoint"): string | undefined =>
  orThrow(certify(f, { on: "x=-0.75..0.75", order, method })).toJSON().functions.f.bound;

for (const order of [1, 5, 10, 15])
  console.log(`order ${order}: fixpoint ${bound(order, "fixpoint")}, best ${bound(order, "best")}`);
