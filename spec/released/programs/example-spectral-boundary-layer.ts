/** A boundary value problem whose layers have a width of about √ε. */
import { orThrow, spectral } from "cotensor";

for (const [eps, goal] of [
  ["0.01", { degree: 72 }],
  ["0.001", { tolerance: "2^-53" }],
] as const) {
  const equations = `eps = ${eps}; eps*u'' - 2x*(cos(x) - 0.8)*u' + (cos(x) - 0.8)*u = 0; u(-1) = 1; u(1) = 1`;
  const u = orThrow(spectral(equations, { on: "x=-1..1", ...goal }));
  console.log(`eps = ${eps}, degree ${u.model.space.degree}: within ${u.toJSON().functions.u.bound}`);
  console.log(`  in ${u.validation.pieces.length} pieces, at ${u.validation.bits} bits`);
}
