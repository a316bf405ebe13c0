import { orThrow, range } from "cotensor";

const { min, max } = orThrow(range((K, x) => K.sqrt(K.sin(x)), { on: "x=0..pi", tolerance: "1e-30" }));
console.log(String(min), String(max));
