/**
 * A spacecraft near a target on an orbit of eccentricity 0.5, over three periods, to within one metre (the
 * Tschauner–Hempel equations). The radial offset z is solved first, and its model drives the offset x along the orbit.
 */
import { orThrow, spectral } from "cotensor";

const on = "v=0..6*pi";
const radial = "z'' + (4 - 3/(1 + 0.5*cos(v)))*z = 2000; z(0) = 5000; z'(0) = 4000";
const z = orThrow(spectral(radial, { on, tolerance: 1 }));

// x integrates the error of z, so it takes a finer model.
const models = { z: orThrow(spectral(radial, { on, tolerance: "0.001" })).model };
const x = orThrow(spectral("x' = 2z - 1000; x(0) = -30000", { on, models, tolerance: 1 }));

for (const solution of [z, x]) {
  const { name, model } = solution;
  console.log(`${name} at degree ${model.space.degree}: within ${solution.toJSON().functions[name].bound} m`);
}
