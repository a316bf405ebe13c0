/** The mean and the covariance of a pendulum's state after a time, when its start is Gaussian, from one transition map. */
import { Real, type Series, orThrow, sin, space, transitionMap } from "cotensor";

const T = space(Real, ["t"]);
const pendulum = T.system(["q", "p"], ({ q, p }) => ({
  q: p.integrate("t").add(1),
  p: sin(q).neg().integrate("t"),
}));

/** The standard deviations of the initial angle and velocity, which are independent. */
const SIGMA = [0.05, 0.02];

/** E[dⁿ] is (n − 1)!!·σⁿ for an even n, and 0 for an odd one. */
const moment = (n: number, sigma: number): number => (n < 2 ? 1 - n : (n - 1) * sigma ** 2 * moment(n - 2, sigma));

for (const order of [1, 6]) {
  const map = orThrow(transitionMap(pendulum, { to: 10, order }));
  const D = space(Real, [...map.variables]);
  const [q, p] = [map.state.q, map.state.p].map((polynomial) => D.fromPolynomial(polynomial));

  const mean = (f: Series<number, string[]>): number =>
    f
      .truncate(2 * order)
      .terms()
      .reduce((sum, { index, value }) => sum + index.reduce((m, n, k) => m * moment(n, SIGMA[k]), value), 0);
  const [dq, dp] = [q, p].map((f) => f.sub(mean(f)));
  const covariance = [dq.mul(dq), dq.mul(dp), dp.mul(dp)].map((f) => mean(f).toFixed(7));

  console.log(`order ${order}: the mean is q = ${mean(q).toFixed(7)}, p = ${mean(p).toFixed(7)}`);
  console.log(`  and the covariance is qq = ${covariance[0]}, qp = ${covariance[1]}, pp = ${covariance[2]}`);
}
