/** The Airy equation f″ = x·f, as two series that are defined by each other. */
import { Real, type Series, space } from "cotensor";

const S = space(Real, ["x"]);
const { x } = S.variables;

const f: Series<number, ["x"]> = S.lazy(() => df.integrate("x").add(0.35));
const df: Series<number, ["x"]> = S.lazy(() => x.mul(f).integrate("x").sub(0.26));

// Each order continues from the one before.
for (const order of [20, 40, 150])
  console.log(`order ${order}: f(-5) = ${f.truncate(order).evaluate([-5]).toFixed(10)}`);
