/** What a plain flow has taken, by the distance from the start of its segment. */

/** The state at the distance `s`. */
export interface MeshPoint<A> {
  readonly s: A;
  readonly x: readonly A[];
}

/** A step as it is taken. Component i at the distance s + u is Σ coefficients(i)[k]·(u/unit)ᵏ. */
export interface PlainStep<A> extends MeshPoint<A> {
  readonly length: A;
  readonly unit: number;
  readonly coefficients: (i: number) => A[];
}
