import { Rational, Real, orThrow, parseFormula, parseSeries, solve, space } from "cotensor";

const S = space(Rational, ["x"]);
console.log(String(orThrow(parseSeries(S, "tan(x)/(1 + x)")).truncate(3)));

const { functions } = orThrow(solve(Rational, "u_t + u*u_x = 0; u(x,0) = x"));
console.log(String(functions.u.truncate(3)));

console.log(orThrow(parseFormula("2x^2 + y")).evaluate(Real, { x: 3, y: 1 }));
