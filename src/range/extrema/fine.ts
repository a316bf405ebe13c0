/**
 * Algorithm 1 of Hormann, Yap and Zhang: split until Δ = Σ|∂ᵢf|·rᵢ is small on every box. By the mean value theorem f
 * is then within Δ of its value at the centre. No box is ever ruled out, so the cost grows as (1/tolerance)ⁿ.
 */
import { ExtremumSearch } from "../../box/extremum.js";
import type { BoxFunction } from "../../box/function.js";
import { CotensorError, attempt } from "../../common/error.js";
import type { Enclosing } from "../../number/enclosing.js";
import { NeedsPrecision, needsPrecision } from "../../number/precision.js";
import { type EnclosedBox, bestAxis, bisectEnclosed, centreOf, hullOf, widthOf } from "../../box/segments.js";
import { subdivide } from "../../common/subdivision.js";
import { type Aim, type Minimum, minimumOf, placeOf, taskOf, undefinedNear } from "./task.js";

interface Part<A> {
  readonly box: EnclosedBox<A>;
  readonly depth: number;
}

/** The minima of f and of −f. */
export const fineExtrema = <A>(K: Enclosing<A>, given: BoxFunction, aim: Aim): Minimum[] | NeedsPrecision => {
  const task = taskOf(K, given, aim);
  if (task instanceof NeedsPrecision) return task;
  const { expression: f, evaluator, whole, budget, tick } = task;
  const quarter = K.scale2(K.constant(aim.tolerance), -2);
  const fine: { readonly box: EnclosedBox<A>; readonly centre: A; readonly delta: A }[] = [];
  let isAtResolution = false;
  const split = ({ box, depth }: Part<A>): Part<A>[] => {
    const [values, point] = [evaluator.on(box), centreOf(K, box)];
    const defined = attempt(() => values.value(f));
    const offset = (i: number): A => K.sub(hullOf(K, box[i]), point[i].lo.value);
    const terms = box.map(({ lo, hi }, i) =>
      lo === hi ? K.zero : defined._tag === "Left" ? evaluator.whole : K.mul(values.slope(f, i), offset(i)),
    );
    const delta = terms.reduce((sum, term) => K.add(sum, K.abs(term)), K.zero);
    if (defined._tag === "Right" && K.isKnownAtMost(delta, quarter)) {
      const centre = evaluator.on(point).value(f);
      isAtResolution ||= !K.isFinite(centre) || !K.isKnownAtMost(K.radius(centre), quarter);
      fine.push({ box, centre, delta });
      return [];
    }
    const axis = bestAxis(K, box, (i) => (K.isFinite(delta) ? K.log2Size(terms[i]) : widthOf(K, box[i])));
    if (axis >= 0 && depth < 2 * K.bits * box.length)
      return bisectEnclosed(K, box, axis).map((half) => ({ box: half, depth: depth + 1 }));
    const place = placeOf(task, box);
    if (defined._tag === "Left") throw undefinedNear(defined.left, place);
    if (!K.isFinite(delta))
      throw new CotensorError("uncertified", `the slope has no bound near ${place}. Use \`method: "best"\`.`);
    isAtResolution = true;
    return [];
  };
  const { done, splits } = subdivide<Part<A>>({
    start: [{ box: whole, depth: 0 }],
    before: (a, b) => a.depth > b.depth,
    isDone: () => isAtResolution,
    split,
    budget,
    tick,
  });
  if (isAtResolution && !f.isUncertain) return needsPrecision("rounding errors exceed the tolerance");
  if (isAtResolution)
    throw new CotensorError("uncertified", "an uncertain constant moves the values too far. Raise `tolerance`.");
  if (!done)
    throw new CotensorError(
      "uncertified",
      `a fine subdivision needs more than ${budget} boxes. Raise \`tolerance\` or \`budget\`, or use \`method: "best"\`.`,
    );
  return [(a: A): A => a, K.neg].map((signed, k) => {
    const search = new ExtremumSearch(K, "min");
    for (const { centre } of fine) search.attain(signed(centre));
    const pieces = fine.map(({ box, centre, delta }) => ({ box, bound: K.lower(K.widen(signed(centre), delta)) }));
    return minimumOf(K, { search, pieces, splits: k === 0 ? splits : 0 });
  });
};
