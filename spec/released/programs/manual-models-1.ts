import { Interval, exp, models, orThrow, sin } from "cotensor";

const M = models(Interval, { on: "x=-1..1", degree: 10 });
const f = sin(exp(M.variables.x));
console.log(`${f.remainder}`);
console.log(`${f.evaluate(["0.5"])}`);
console.log(`${f.integrate("x").evaluate([1])}`);

const T = models(Interval, { on: "x=-0.1..0.1,y=0.9..1.1", degree: 2 });
console.log(`${orThrow(T.of("exp(x)/y"))}`);
