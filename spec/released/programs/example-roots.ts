/** Where a damped wave crosses a level, to 30 digits, and how far it swings. */
import { type GenericFunction, orThrow, range, roots } from "cotensor";

// exp(−x/4)·sin 3x − 1/2, written once for every kind of number.
const wave: GenericFunction = (K, x) =>
  K.sub(K.mul(K.exp(K.div(x, K.constant(-4))), K.sin(K.mul(K.constant(3), x))), K.constant("1/2"));

console.log(String(orThrow(roots(wave, { on: "x=0..4*pi", width: "1e-30" }))));
console.log(String(orThrow(range(wave, { on: "x=0..4*pi", tolerance: "1e-12" }))));
