/** One range form on one interval. */
import { CotensorError, type Result, attempt } from "../../common/error.js";
import type { FunctionInput } from "../../formula/formula.js";
import type { Enclosing } from "../../number/enclosing.js";
import { type Enclosure, enclosureOf } from "../../number/enclosure.js";
import * as Q from "../../number/fraction.js";
import { type NeedsPrecision, needsPrecision, withRisingPrecision } from "../../number/precision.js";
import { Curve } from "./curve.js";
import { FormTree, cellOf } from "./form-tree.js";
import { type FormChoice, formOf } from "./forms.js";
import { type BoxOptions, onlyAxis, readProblem } from "../problem.js";
import { unscaled } from "./scaled.js";

export interface RangeFormOptions extends Pick<BoxOptions, "on" | "variables" | "bits" | "limits">, FormChoice {}

export interface RangeFormBounds {
  /** Contains f on the interval. */
  readonly range: Enclosure;
  /** Contains f′ on the interval. */
  readonly slope: Enclosure;
  /** How many derivative values at points the form read. */
  readonly evaluations: number;
}

/** The function must be analytic on the interval, and its enclosure there must show that. */
export const rangeForm = (f: FunctionInput, options: RangeFormOptions): Result<RangeFormBounds> =>
  attempt(() => {
    const problem = readProblem(f, options);
    const { graph, limits } = problem;
    const [lo, hi] = onlyAxis(problem, "a range form").outer;
    const curve = new Curve(graph, problem.f);
    return withRisingPrecision(options, <A>(K: Enclosing<A>) => {
      const form = formOf(K, options, curve.degree, limits);
      const values = curve.in(K).on(lo, hi);
      const written = values.value(curve.f);
      if (!values.isSmooth(curve.f))
        throw new CotensorError("domain", "a range form needs derivatives, which may not exist here. Use range.");
      const finish = (value?: A, slope?: A, evaluations: number = 0): RangeFormBounds | NeedsPrecision =>
        value !== undefined && slope !== undefined && K.isFinite(value) && K.isFinite(slope)
          ? { range: enclosureOf(K, value), slope: enclosureOf(K, slope), evaluations }
          : needsPrecision("the form overflows");
      if (Q.compare(lo, hi) === 0) return finish(written, values.slope(curve.f, 0));
      const tree = new FormTree(K, form, curve.in(K).coefficients(K), Q.sub(hi, lo));
      const bounds = tree.enclose(cellOf({ x: lo }, { x: hi }, 0));
      return finish(bounds && unscaled(K, bounds.value), bounds && unscaled(K, bounds.slope), tree.evaluations);
    });
  });
