import { hardcases, hexFloat, orThrow } from "cotensor";

const { cases, exact } = orThrow(hardcases("sin(pi*x)", { format: "binary32", from: 0.5, to: 1, run: 25 }));
for (const { x, run, rounding } of cases) console.log(hexFloat(x), run, rounding);
console.log(exact);
