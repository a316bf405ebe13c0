import { orThrow, twoLevel } from "cotensor";

const scheme = orThrow(twoLevel("exp", { from: 1, step: 2 ** -23, count: 2 ** 16, scale: 23, tolerance: 2 ** -24 }));
console.log(`degree ${scheme.polynomial.length - 1}, pieces of ${scheme.pieceLength}`);
scheme.scan((value, m) => {
  if (value < 2 ** -15) console.log(m, value.toExponential(1));
});
