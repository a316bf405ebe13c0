/** The range of values that an axis shows. */

export type Range = readonly [lo: number, hi: number];

/** Differences of such numbers do not overflow. */
export const isDrawable = (value: number): boolean => Math.abs(value) < 1e300;

/** The least and the greatest value that can be drawn. */
export const extent = (values: readonly number[]): Range | undefined => {
  let [lo, hi] = [Infinity, -Infinity];
  for (const value of values) if (isDrawable(value)) [lo, hi] = [Math.min(lo, value), Math.max(hi, value)];
  return lo <= hi ? [lo, hi] : undefined;
};

/** Whether binary64 has enough numbers in the range to draw with. */
export const hasWidth = ([lo, hi]: Range): boolean => hi - lo > Math.max(1e-13 * Math.max(-lo, hi), 1e-290);

/** A range with some room at each end. That of a constant is widened. */
export const padded = (range: Range = [0, 0], share: number = 0.05): Range => {
  const [lo, hi] = range;
  const room = hasWidth(range) ? share * (hi - lo) : Math.abs(hi) > 1e-280 ? Math.abs(hi) / 2 : 1;
  return [lo - room, hi + room];
};

/** All of `whole`, unless that dwarfs `core`: then the core and a margin, and curves leave the frame. */
export const around = (core: Range | undefined, whole: Range | undefined): Range | undefined => {
  if (core === undefined || whole === undefined || !hasWidth(core)) return whole;
  const span = core[1] - core[0];
  if (whole[1] - whole[0] <= 3 * span) return whole;
  return [Math.max(whole[0], core[0] - span / 3), Math.min(whole[1], core[1] + span / 3)];
};

/** `count` numbers from lo to hi, ends included. */
export const evenly = ([lo, hi]: Range, count: number): number[] =>
  Array.from({ length: count }, (_, k) => (k === count - 1 ? hi : lo + ((hi - lo) * k) / (count - 1)));

/** A logarithmic range for lists of errors. It shows `decades` below the peak of each, and no error above `most`. */
export const logRange = (lists: readonly (readonly number[])[], decades: number, most: number = Infinity): Range => {
  const ends = lists.flatMap((list) => {
    const [least, peak] = extent(list) ?? [NaN, NaN];
    const top = Math.min(peak, Math.max(most, least + 4));
    return [Math.max(least, top - decades), top];
  });
  const [lo, hi] = extent(ends) ?? [-17, -15];
  const room = Math.max(0.06 * (hi - lo), (2 - (hi - lo)) / 2);
  return [lo - room, hi + room];
};
