/** Small swings of a pendulum of length 0.1·(1 + zt), as its rope is let out and as it is pulled in. */
import { orThrow, spectral } from "cotensor";

for (const [z, degree] of [
  [0.9, 50],
  [-0.9, 65],
]) {
  const equations = `z = ${z}; (1 + z*t)*y'' + 2z*y' + 98.1y = 0; y(-1) = 1; y'(-1) = 0`;
  const angle = orThrow(spectral(equations, { on: "t=-1..1", degree }));
  console.log(`z = ${z}, degree ${degree}: within ${angle.toJSON().functions.y.bound}`);
  console.log(`  the last angle is in ${angle.model.space.domain.show(angle.model.evaluate([1]))}`);
}
