/** The shortest periodic orbit of the Lorenz system, which goes once round each wing, with its period to 20 digits. */
import { orThrow, orbit } from "cotensor";

const field = "x' = 10*(y - x); y' = x*(28 - z) - y; z' = x*y - 8/3*z";
// A start and a period of three digits are enough.
const start = "x(0) = -13.8; y(0) = -19.6; z(0) = 27";

console.log(String(orThrow(orbit(`${field}; ${start}`, { period: 1.56, tolerance: "1e-20" }))));
