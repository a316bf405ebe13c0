import { Ball, type Stored, parseFormula } from "cotensor";
import { expect } from "vitest";
import { orThrow } from "../../src/common/error.js";

export { orThrow };

export const K = Ball(450);

/** A closed form, evaluated on balls with none of the solver's code. */
export const closed = (formula: string) => {
  const f = orThrow(parseFormula(formula, { variables: ["x"] }));
  return (x: Ball) => f.evaluate(K, { x });
};

/** The solution of y'' = xy from its Taylor series. On |x| ≤ 20 the terms left out are below 1e-150. */
export const airy = (value: string, slope: string) => {
  const c = [K.constant(value), K.constant(slope), K.zero];
  for (let k = 3; k < 750; k++) c.push(K.div(c[k - 3], K.constant(k * (k - 1))));
  return (x: Ball) => c.reduceRight((sum, term) => K.add(K.mul(sum, x), term), K.zero);
};

export const boundOf = (stored: Stored, name = "y") => Number(stored.functions[name].bound);

export const degreeOf = (stored: Stored, name = "y") =>
  Math.max(0, ...stored.functions[name].terms.map(({ index }) => index[0]));

/** Checks the printed text against the truth at both ends and between, and returns the largest error seen. */
export const expectWithin = (stored: Stored, truth: (x: Ball) => Ball, name = "y", steps = 14): number => {
  const [a, b] = stored.box![0].map(K.constant);
  const { terms, bound } = stored.functions[name];
  const values = terms.map(({ value }) => K.constant(value as string));
  const cosines = Array.from({ length: 2 * steps }, (_, m) => K.cos(K.mul(K.pi(), K.constant(`${m}/${steps}`))));
  let largest = 0;
  for (let i = 0; i <= steps; i++) {
    // At the angle iπ/steps, Tₖ is cos(kiπ/steps).
    const x = i === 0 ? b : i === steps ? a : K.scale2(K.add(K.add(a, b), K.mul(K.sub(b, a), cosines[i])), -1);
    const basis = terms.map(({ index }) => cosines[(index[0] * i) % (2 * steps)]);
    const error = K.mignitude(K.sub(K.dot(values, basis), truth(x)));
    expect(K.isKnownAtMost(error, K.constant(bound!)), `${K.show(error)} > ${bound} at ${K.toNumber(x)}`).toBe(true);
    largest = Math.max(largest, K.toNumber(error));
  }
  return largest;
};
