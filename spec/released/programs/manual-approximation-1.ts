import { approx, integral, orThrow, supNorm } from "cotensor";

const p = orThrow(approx("atan(x)", { on: "x=-0.9..0.9", degree: 15 }));
console.log(p.degree, p.toJSON().functions.f.bound);
console.log(`${p.evaluate(["0.5"])}`);

console.log(`${orThrow(supNorm("exp(x*y)", { minus: "1 + x*y", on: "x=-1..1,y=-1..1" }))}`);
console.log(`${orThrow(integral((K, x) => K.sqrt(x), { on: "x=0..1", tolerance: "1e-10" }))}`);
