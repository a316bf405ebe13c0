/** The principal branch of Lambert's W in binary64. */

/** The binary64 nearest to −1/e, which is below it. */
export const BRANCH_POINT = -0.36787944117144233;

/** 1 + e·x, without cancellation. */
export const aboveBranch = (x: number): number => Math.E * (x - BRANCH_POINT - 1.2428753672788363e-17);

/** W as a series in √(2(1 + e·x)). */
// prettier-ignore
export const BRANCH_SERIES = [
  -1, 1, -1 / 3, 11 / 72, -43 / 540, 769 / 17280, -221 / 8505, 680863 / 43545600, -1963 / 204120,
];

/** Newton's method on w − x·e⁻ʷ. The rounded −1/e counts as the branch point. */
export const lambertw = (x: number): number => {
  if (x === Infinity) return x;
  if (!(x > BRANCH_POINT)) return x === BRANCH_POINT ? -1 : NaN;
  const [q, l] = [Math.sqrt(2 * aboveBranch(x)), Math.log1p(x)];
  let w = x < -0.25 ? BRANCH_SERIES.reduceRight((sum, c) => sum * q + c, 0) : l * (1 - Math.log1p(l) / (2 + l));
  for (let k = 0; k < 6 && q > 0.03; k++) {
    const v = x * Math.exp(-w);
    w -= (w - v) / (1 + v);
  }
  return w;
};
