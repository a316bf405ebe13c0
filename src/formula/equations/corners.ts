/** Conditions on different variables, as for u_xy, must agree where they meet. This looks for a disagreement. */
import { countMonomials } from "../../cotensor/monomial.js";
import { degrees, monomialsOf } from "../../cotensor/support.js";
import { Ball } from "../../number/ball.js";
import type { Domain } from "../../number/domain.js";
import { isEnclosing } from "../../number/enclosing.js";
import { space } from "../../series/space.js";
import { agree, isRounded } from "../../number/zero.js";
import { evaluator } from "../../graph/evaluate.js";
import { centredAt } from "../expansion.js";
import type { Datum } from "./initial-data.js";
import { errorAt } from "../../language/syntax/source.js";
import type { Problem } from "./solved-form.js";

/** Real data are compared at this precision, so that a bound is not given for data that only look alike in binary64. */
const BITS = 1024;
/** Where two conditions meet in a line or more, whole degrees along it are compared until this many terms have been. */
const COMPARED_TERMS = 100;

const compare = <A>(
  K: Domain<A>,
  { system, center }: Problem,
  meetings: readonly (readonly [Datum, Datum])[],
): void => {
  const S = space<A, string[]>(K, system.variables, system.source);
  const value = evaluator(S.algebra, centredAt(S, center));
  const all = degrees(S.names.length);
  for (const [p, q] of meetings) {
    const f = value(p.value).diff(S.names[q.variable], q.order);
    const g = value(q.value).diff(S.names[p.variable], p.order);
    const edge = { ...all, high: all.high.with(p.variable, 0).with(q.variable, 0) };
    for (
      let degree = 0;
      degree < COMPARED_TERMS && countMonomials(S.names.length - 2, degree - 1) < COMPARED_TERMS;
      degree++
    )
      if (!monomialsOf(edge, degree).every((index) => agree(K, f.coefficient(index), g.coefficient(index)))) {
        const why = `this contradicts another condition on ${p.name} where the two meet.`;
        throw errorAt(system.source, Math.max(p.at, q.at), why, "conditions");
      }
  }
};

export const checkCorners = <A>(domain: Domain<A>, problem: Problem): void => {
  const meetings = problem.unknowns.flatMap(({ data }) =>
    data.flatMap((p) => data.filter((q) => q.variable < p.variable).map((q) => [p, q] as const)),
  );
  if (meetings.length === 0) return;
  if (isEnclosing(domain) || (domain.numbers === "real" && isRounded(domain))) compare(Ball(BITS), problem, meetings);
  else compare(domain, problem, meetings);
};
