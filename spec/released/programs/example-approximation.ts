/** Three ways to a polynomial for atan on [−0.9, 0.9], the error of one's own, and an oscillatory integral. */
import { approx, integral, orThrow, supNorm } from "cotensor";

const on = "x=-0.9..0.9";

for (const options of [{ basis: "taylor" }, { method: "direct" }, { method: "best" }] as const) {
  const p = orThrow(approx("atan(x)", { on, degree: 15, ...options }));
  console.log(`${Object.values(options)[0]}: the error at degree 15 is at most ${p.toJSON().functions.f.bound}`);
}

console.log(`x - x^3/4 is off by ${orThrow(supNorm("atan(x)", { minus: "x - x^3/4", on }))}`);

console.log(orThrow(approx("atan(x)", { on, tolerance: "1e-4" })).emit("c", "quick_atan"));

console.log(`∫ sin(x + exp x) over [0, 5] lies in ${orThrow(integral("sin(x + exp(x))", { on: "x=0..5" }))}`);
