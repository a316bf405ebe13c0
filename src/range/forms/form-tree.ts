/** A range form along a bisection tree. The derivatives at a point are computed once, for all intervals that meet it. */
import { type Span, centerOf, radiusOf } from "../../box/span.js";
import type { Enclosing } from "../../number/enclosing.js";
import { Fraction } from "../../number/fraction.js";
import type { Coefficients } from "./curve.js";
import type { Bounds, Form } from "./forms.js";
import { type Scaled, scaled, scaledFraction, scaledProduct, scaledQuotient, unscaled } from "./scaled.js";

/** A point of the tree, and the form's samples there, weighted for the root interval. */
export interface TreePoint<A> {
  readonly x: Fraction;
  samples?: readonly Scaled<A>[];
}

/** An interval of the tree. Its width is that of the root over 2^depth. */
export interface Cell<A> {
  readonly lo: TreePoint<A>;
  readonly middle: TreePoint<A>;
  readonly hi: TreePoint<A>;
  readonly depth: number;
}

export const cellOf = <A>(lo: TreePoint<A>, hi: TreePoint<A>, depth: number): Cell<A> => ({
  lo,
  middle: { x: centerOf([lo.x, hi.x]) },
  hi,
  depth,
});

export const childrenOf = <A>({ lo, middle, hi, depth }: Cell<A>): Cell<A>[] => [
  cellOf(lo, middle, depth + 1),
  cellOf(middle, hi, depth + 1),
];

export class FormTree<A> {
  /** How many derivative values at points have been computed. */
  evaluations = 0;
  readonly #radius: Scaled<A>;
  /** The form's weight of order k, times the root's radius to the k. */
  readonly #weights: Scaled<A>[];

  /** The root is more than a point. */
  constructor(
    private readonly K: Enclosing<A>,
    private readonly form: Form<A>,
    private readonly coefficients: Coefficients<A>,
    root: Span,
  ) {
    this.#radius = scaledFraction(K, radiusOf(root));
    this.#weights = [{ value: K.one, exponent: 0 }];
    for (let k = 1; k <= form.remainder; k++) {
      const { value, exponent } = scaledProduct(K, this.#weights[k - 1], this.#radius);
      this.#weights.push(scaled(K, K, K.mul(value, form.weightRatio(k)), exponent));
    }
  }

  /**
   * Contains f and f′ on a cell where f is analytic, or is undefined after an overflow. A form is homogeneous in its
   * samples, so all are divided by one power of 2 that brings the largest near 1.
   */
  enclose({ lo, middle, hi, depth }: Cell<A>): Bounds<Scaled<A>> | undefined {
    const { K, form } = this;
    const { orders, remainder } = form;
    const rest = scaledProduct(K, this.coefficients.over(lo.x, hi.x, remainder), this.#weights[remainder]);
    const groups = [
      form.usesEnds ? this.#samples(lo) : [],
      form.usesMiddle ? this.#samples(middle) : [],
      form.usesEnds ? this.#samples(hi) : [],
    ];
    let top = K.isKnownZero(rest.value) ? -Infinity : rest.exponent - remainder * depth;
    let finite = K.isFinite(rest.value);
    for (const group of groups)
      group.forEach(({ value, exponent }, i) => {
        finite &&= K.isFinite(value);
        if (!K.isKnownZero(value)) top = Math.max(top, exponent - orders[i] * depth);
      });
    if (!finite) return undefined;
    const exponent = top === -Infinity ? 0 : top;
    const sized = (a: Scaled<A>, k: number): A => K.scale2(a.value, a.exponent - k * depth - exponent);
    const [left, centre, right] = groups.map((group) => group.map((a, i) => sized(a, orders[i])));
    const { value, slope } = form.enclose({ left, middle: centre, right, rest: sized(rest, remainder) });
    return {
      value: { value, exponent },
      slope: scaledQuotient(K, { value: slope, exponent: exponent + depth }, this.#radius),
    };
  }

  #samples(point: TreePoint<A>): readonly Scaled<A>[] {
    if (point.samples !== undefined) return point.samples;
    const { orders } = this.form;
    const values = this.coefficients.at(point.x, orders);
    this.evaluations += orders.length;
    return (point.samples = values.map((a, i) => scaledProduct(this.K, a, this.#weights[orders[i]])));
  }
}

/** The form on a tree of one interval. */
export const encloseOnce = <A>(
  K: Enclosing<A>,
  form: Form<A>,
  coefficients: Coefficients<A>,
  span: Span,
): (Bounds<A> & { readonly evaluations: number }) | undefined => {
  const tree = new FormTree(K, form, coefficients, span);
  const bounds = tree.enclose(cellOf({ x: span[0] }, { x: span[1] }, 0));
  return (
    bounds && { value: unscaled(K, bounds.value), slope: unscaled(K, bounds.slope), evaluations: tree.evaluations }
  );
};
