// Composition, inversion, implicit equations and Padé approximants, all exact.
import { Rational, exp, invert, sin, space, tan } from "cotensor";

const S = space(Rational, ["x"]);
const { x } = S.variables;

// A removable singularity: the generating function of Bernoulli's numbers.
console.log(`B12 = ${x.div(exp(x).sub(1)).derivative([12])}`);

// Kepler's equation E − e·sin E = M, as a series in the mean anomaly and the eccentricity.
const K = space(Rational, ["M", "e"]);
const { M, e } = K.variables;
const E = K.implicit((E) => E.sub(e.mul(sin(E))).sub(M), 0);
console.log(`E = ${E.print(5)}`);

// The inverse of the map (u, v) = (x + y², y + x²).
const plane = space(Rational, ["x", "y"]).variables;
const [first] = invert([plane.x.add(plane.y.pow(2)), plane.y.add(plane.x.pow(2))], space(Rational, ["u", "v"]));
console.log(`x = ${first.print(4)}`);

// A recursion through composition: f(x) = x·(1 + f(f(x))).
const f = S.fix((f) => x.mul(f.compose([f]).add(1)));
console.log(`f = ${f.print(7)}`);

console.log(`tan x ≈ ${tan(x).pade(3, 4)}`);
console.log(`Its series has a radius of about ${tan(x).estimateRadius().toFixed(4)}.`);
