import { Interval, exp, loadPolynomial, orThrow, savePolynomial, space } from "cotensor";

const p = exp(space(Interval, ["x"]).variables.x).truncate(5);
const q = orThrow(loadPolynomial(Interval, savePolynomial(p)));
console.log(Interval.equals(p.coefficient([5]), q.coefficient([5])));
