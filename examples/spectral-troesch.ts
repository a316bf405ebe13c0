/** Troesch's problem at λ = 10. Its solution is flat until a steep layer at x = 1, just past which it has a pole. */
import { orThrow, spectral } from "cotensor";

const y = orThrow(spectral("y'' = 10*sinh(10y); y(0) = 0; y(1) = 1", { on: "x=0..1", tolerance: "1e-22" }));
const slope = y.derivative(1);
console.log(`degree ${y.model.space.degree}: within ${y.toJSON().functions.y.bound}`);
for (const x of [0, 1]) console.log(`y'(${x}) lies in ${slope.space.domain.show(slope.evaluate([x]))}`);
