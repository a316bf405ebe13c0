import { orThrow, roots } from "cotensor";

const found = orThrow(roots((K, x) => K.sub(K.cos(x), x), { on: { x: [0, "pi"] }, width: "1e-25" }));
console.log(found.roots.map(String).join(), found.undecided.length);
