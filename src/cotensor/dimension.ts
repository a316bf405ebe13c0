/** Dimension tags: the number of variables of a tree, as a literal type. */

/** N − 1. An unknown dimension stays unknown. */
export type Pred<N extends number, Count extends unknown[] = []> = number extends N
  ? number
  : N extends 0
    ? never
    : [...Count, unknown]["length"] extends N
      ? Count["length"]
      : Pred<N, [...Count, unknown]>;

export const pred = <N extends number>(n: N): Pred<N> => (n - 1) as Pred<N>;
