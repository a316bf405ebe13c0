/** The Airy function where it oscillates, and where the other solution grows by 26 orders of magnitude. */
import { orThrow, spectral } from "cotensor";

// Ai(0) and Ai'(0) to 60 digits.
const airy = `
  y'' = x*y
  y(0) = 0.355028053887817239260063186004183176397979174199177240583327 + [-1e-60, 1e-60]
  y'(0) = -0.258819403792806798405183560189203963479091138354934582210002 + [-1e-60, 1e-60]`;

const left = orThrow(spectral(airy, { on: "x=-10..0", degree: 50 }));
const [{ n, hPrime, dPrime, contraction }] = left.validation.pieces;
console.log(`Ai on [-10, 0] at degree 50: within ${left.toJSON().functions.y.bound}`);
console.log(`  n = ${n}, h' = ${hPrime}, d' = ${dPrime}, contraction at most ${contraction}`);

const right = orThrow(spectral(airy, { on: "x=0..20", tolerance: "1e-33" }));
console.log(`Ai on [0, 20] at degree ${right.model.space.degree}: within ${right.toJSON().functions.y.bound}`);
console.log(
  `  in ${right.validation.pieces.length} pieces, Ai(20) is in ${right.model.space.domain.show(right.model.evaluate([20]))}`,
);
