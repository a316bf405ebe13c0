/** The search for the degree that meets a tolerance. It only steers. */
import { CotensorError } from "../../common/error.js";

export const tooHigh = (most: number, size: number): CotensorError => {
  const reached = Number.isFinite(size) ? `, where the error is still about 1e${Math.round(size * Math.log10(2))}` : "";
  return new CotensorError(
    "uncertified",
    `the tolerance is not met by degree ${most}${reached}. Give a larger tolerance or a narrower box, or set the degree.`,
  );
};

/**
 * The least degree from `least` to `most` whose error, as a log₂, is at most `target`, if errors fall with the degree.
 * It doubles, and then interpolates, since the logarithm of an analytic function's error is nearly linear.
 */
export const leastDegree = (
  sizeAt: (degree: number) => number,
  target: number,
  least: number,
  most: number,
): number => {
  let [low, lowSize] = [least - 1, Infinity];
  let [high, highSize] = [least, sizeAt(least)];
  while (highSize > target) {
    if (high >= most) throw tooHigh(most, highSize);
    const ahead = ((highSize - target) / (lowSize - highSize)) * (high - low);
    const step = ahead > 0 ? Math.max(Math.ceil(1.1 * ahead) + 1, high >> 2) : Infinity;
    [low, lowSize] = [high, highSize];
    high = Math.min(most, high + Math.min(step, Math.max(high, 4)));
    highSize = sizeAt(high);
  }
  for (let round = 0; high - low > 1; round++) {
    const share = (lowSize - target) / (lowSize - highSize);
    const guess = low + Math.ceil((high - low) * (round % 3 < 2 && share > 0 ? share : 0.5));
    const degree = Math.max(low + 1, Math.min(high - 1, guess));
    const size = sizeAt(degree);
    if (size > target) [low, lowSize] = [degree, size];
    else [high, highSize] = [degree, size];
  }
  return high;
};
