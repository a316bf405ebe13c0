/** One range form on one interval. */
import { printedBy } from "../../common/printing.js";
import { described } from "../printing.js";
import type { BoxOptions } from "../../box/function.js";
import { isPoint } from "../../box/span.js";
import { attemptWithin } from "../../common/budget.js";
import { CotensorError, type Result } from "../../common/error.js";
import type { FormulaInput } from "../../formula/formula.js";
import { type Enclosure, enclosureOf } from "../../number/enclosure.js";
import { needsPrecision, withRisingPrecision } from "../../number/precision.js";
import { Curve } from "./curve.js";
import { encloseOnce } from "./form-tree.js";
import { type FormChoice, formOf } from "./forms.js";
import { checkOneVariable, readCertainBox } from "../input.js";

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
export const rangeForm = (f: FormulaInput, options: RangeFormOptions): Result<RangeFormBounds> =>
  attemptWithin(options, "a range form", () => {
    const given = readCertainBox(f, options, "a range form");
    checkOneVariable(given, "a range form");
    const [[span], curve] = [given.box, new Curve(given)];
    return withRisingPrecision(given, (K) => {
      const form = formOf(K, options, curve.degree, given.limits);
      const values = curve.in(K).on(...span);
      const written = values.value(curve.f);
      if (!values.isSmooth(curve.f))
        throw new CotensorError("domain", "a range form needs derivatives, which may not exist here. Use range.");
      const found = isPoint(span)
        ? { value: written, slope: values.slope(curve.f, 0), evaluations: 0 }
        : encloseOnce(K, form, curve.in(K).coefficients(K), span);
      if (!found || !K.isFinite(found.value) || !K.isFinite(found.slope)) return needsPrecision("the form overflows");
      const printed = printedBy<RangeFormBounds>(
        ({ range, slope }) => `${described("f", range)}\n${described("f'", slope)}`,
      );
      return printed({
        range: enclosureOf(K, found.value),
        slope: enclosureOf(K, found.slope),
        evaluations: found.evaluations,
      });
    });
  });
