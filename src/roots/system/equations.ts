/** The equations in one domain of enclosures: their values and slopes on boxes, and the proof of one zero. */
import { segmentOver } from "../../box/segments.js";
import { type BoxValues, Evaluator } from "../../box/values.js";
import { ifDefined } from "../../common/error.js";
import type { Expression } from "../../graph/expression.js";
import type { Graph } from "../../graph/graph.js";
import {
  type IsolatedZero,
  approximateInverse,
  defectOf,
  isolateZero,
  radiusOfUniqueness,
} from "../../linear/existence.js";
import type { Matrix } from "../../linear/matrix.js";
import { type Enclosing } from "../../number/enclosing.js";

export class EnclosedEquations<A> {
  readonly #evaluator: Evaluator<A>;

  constructor(
    readonly K: Enclosing<A>,
    graph: Graph,
    readonly equations: readonly Expression[],
  ) {
    this.#evaluator = new Evaluator(K, graph);
  }

  /** Undefined unless every equation is proved to be defined and bounded on the box. */
  values(box: readonly A[]): A[] | undefined {
    return box.every(this.K.isFinite) ? this.#valuesIn(this.#on(box)) : undefined;
  }

  /** For all x and y in the box, F(x) − F(y) is a member times x − y: go from y to x one coordinate at a time. */
  slopes(box: readonly A[]): A[][] | undefined {
    if (!box.every(this.K.isFinite)) return undefined;
    const on = this.#on(box);
    if (this.#valuesIn(on) === undefined) return undefined;
    const rows = this.equations.map((f) => box.map((_, j) => on.slope(f, j)));
    return rows.every((row) => row.every(this.K.isFinite)) ? rows : undefined;
  }

  /** Proves a zero near a point, if it can. */
  zeroNear(point: readonly A[]): (IsolatedZero<A> & { readonly inverse: Matrix<A> }) | undefined {
    const [value, slopes] = [this.values(point), this.slopes(point)];
    const inverse = slopes && approximateInverse(this.K, slopes);
    const zero = value && inverse && isolateZero(this.K, point, value, (box) => this.slopes(box), inverse);
    return zero && { ...zero, inverse };
  }

  /** A large box about a point, with sides in the ratio of `weights`, that holds at most one zero. */
  boxOfUniqueness(point: readonly A[], inverse: Matrix<A>, weights: readonly A[]): A[] {
    const { K } = this;
    const ball = (r: A): A[] => point.map((c, i) => K.widen(c, K.mul(r, weights[i])));
    const Z = (r: A): A | undefined => {
      const slopes = this.slopes(ball(r));
      const rows = slopes && defectOf(K, inverse, slopes);
      return rows?.map((row, i) => K.div(K.dot(row.map(K.abs), weights), weights[i])).reduce(K.hull);
    };
    return ball(radiusOfUniqueness(K, K.zero, Z, K.one));
  }

  #on(box: readonly A[]): BoxValues<A> {
    return this.#evaluator.on(box.map((x) => segmentOver(this.K, x)));
  }

  #valuesIn(on: BoxValues<A>): A[] | undefined {
    const values = ifDefined(() => this.equations.map((f) => on.value(f)));
    return values?.every(this.K.isFinite) ? values : undefined;
  }
}
