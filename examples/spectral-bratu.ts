/** Bratu's problem u″ + exp(u) = 0 has two solutions. Newton's method finds the lower one alone, and a guess picks the upper. */
import { orThrow, spectral } from "cotensor";

for (const guess of [undefined, "u = 16x*(1 - x)"]) {
  const u = orThrow(spectral("u'' + exp(u) = 0; u(0) = 0; u(1) = 0", { on: "x=0..1", tolerance: "1e-20", guess }));
  console.log(`u(1/2) lies in ${u.model.space.domain.show(u.model.evaluate(["1/2"]))}`);
  console.log(`  and no other solution stays within ${u.validation.isolation?.radius} of this one`);
}
