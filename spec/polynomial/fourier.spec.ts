import { expect, it } from "vitest";
import { ChebyshevTransform, FourierTransform } from "../../src/polynomial/fourier.js";

const cases = [2, 4, 6, 16, 18, 24, 96].flatMap((n) => [
  {
    transform: new FourierTransform(n),
    basis: (k, θ) => (k === 1 ? Math.cos((n / 2) * θ) : (k % 2 ? Math.sin : Math.cos)((k >> 1) * θ)),
  },
  { transform: new ChebyshevTransform(n), basis: (k, θ) => Math.cos(k * (θ + Math.PI / (2 * n))) },
]);

it.each(cases)("transform %# sums its basis at the nodes, and its inverse undoes that", ({ transform, basis }) => {
  const n = transform.size;
  const c = new Float64Array(n).map((_, k) => Math.sin(k * k + 1));
  const [values, back] = [new Float64Array(n), new Float64Array(n)];
  transform.toValues(c, values);
  transform.toCoefficients(values, back);
  const sums = c.map((_, j) => c.reduce((sum, ck, k) => sum + ck * basis(k, (2 * Math.PI * j) / n), 0));
  expect(Math.max(...sums.map((sum, j) => Math.abs(sum - values[j])))).toBeLessThan(1e-11);
  expect(Math.max(...c.map((ck, k) => Math.abs(ck - back[k])))).toBeLessThan(2e-15);
});
