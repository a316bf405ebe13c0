/** The period of a pendulum that swings almost to the top: a series with logarithms, and an improper integral. */
import { Rational, frobenius, integral, orThrow } from "cotensor";

// The period is 4·K(m), where K solves Legendre's equation. At m = 1 the pendulum just reaches the top.
const legendre = "m*(1 - m)*K'' + (1 - 2m)*K' - K/4 = 0";
const [regular, logarithmic] = orThrow(frobenius(Rational, legendre, { at: "m=1", side: "below" }));
console.log(`y1 = ${regular.print(2)}`);
console.log(`y2 = ${logarithmic.print(2)}`);

// K is log(4)·y1 − y2/2. At h = 1/100, the terms up to h^8 give it to all the digits of binary64.
const h = 0.01;
const valueOf = (y: typeof regular): number =>
  y
    .terms(8)
    .reduce(
      (sum, t) =>
        sum +
        (Number(t.value.numerator) / Number(t.value.denominator)) *
          h ** Number(t.power.numerator) *
          Math.log(h) ** t.log,
      0,
    );
console.log(`from the series: ${(Math.log(4) * valueOf(regular) - valueOf(logarithmic) / 2).toFixed(12)}`);

// The integrand is infinite at the turning point.
const { enclosure } = orThrow(integral("1/sqrt((1 - s^2)*(1 - 0.99*s^2))", { on: "s=0..1", tolerance: "1e-14" }));
console.log(`proved: ${enclosure}`);
