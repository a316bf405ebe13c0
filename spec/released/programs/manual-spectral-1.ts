import { orThrow, spectral } from "cotensor";

const on = "x=0..2";
const sine = orThrow(spectral("s'' + s = 0; s(0) = 0; s'(0) = 1", { on, tolerance: "1e-30" }));

// y' = cos(x)·y, with the cosine as the derivative of the first solution.
const models = { c: sine.derivative(1) };
const y = orThrow(spectral("y' = c*y; y(0) = 1", { on, models, degree: 30 }));

console.log(y.toJSON().functions.y.bound);
console.log(y.model.space.domain.show(y.model.evaluate(["1.5"])));
