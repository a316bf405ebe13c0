/** A check of findings that were kept without a checksum. It costs one verdict for each input that they name. */
import type { Tick } from "../../common/budget.js";
import { unless } from "../../common/error.js";
import { compare } from "../../number/fraction.js";
import { fromNumber } from "../../number/fraction/binary64.js";
import { type Ordinals, floatAt, ordinalFrom } from "../format.js";
import type { Findings } from "../search/findings.js";
import type { Search } from "../search/search.js";
import { type Verdict, confirm } from "./confirm.js";

/**
 * Whether every listed input is a float of the span, is listed once, and has the verdict claimed. A range must have its
 * verdict at both ends, and another one just outside them. This notices a changed number, but not an entry that is gone.
 */
export const recheck = (search: Search, { start, end }: Ordinals, found: Findings, tick: Tick): boolean => {
  const { format } = search;
  const verdictAt = (ordinal: bigint): Verdict | undefined => {
    tick();
    return start <= ordinal && ordinal < end
      ? unless(["domain"], () => confirm(search, floatAt(format, ordinal)))
      : undefined;
  };
  /** The verdict on x, or on the float that is `offset` places from it. */
  const verdictOn = (x: number, offset: bigint = 0n): Verdict | undefined => {
    if (!Number.isFinite(x)) return undefined;
    const ordinal = ordinalFrom(format, fromNumber(x));
    return compare(floatAt(format, ordinal), fromNumber(x)) === 0 ? verdictAt(ordinal + offset) : undefined;
  };
  const rises = (xs: readonly number[]): boolean => xs.every((x, k) => k === 0 || xs[k - 1] < x);

  const casesHold = found.cases.every(({ x, run, rounding }) => {
    const verdict = verdictOn(x);
    return typeof verdict === "object" && verdict.run === run && verdict.rounding === rounding;
  });
  const inputsHold = (key: "exact" | "undecided"): boolean =>
    rises(found[key]) && found[key].every((x) => verdictOn(x) === key);
  const rangesHold = (key: "overflow" | "underflow"): boolean =>
    rises(found[key].map(([first]) => first)) &&
    found[key].every(
      ([first, last]) =>
        first <= last &&
        verdictOn(first) === key &&
        verdictOn(last) === key &&
        verdictOn(first, -1n) !== key &&
        verdictOn(last, 1n) !== key,
    );
  return (
    casesHold &&
    rises(found.cases.map(({ x }) => x)) &&
    inputsHold("exact") &&
    inputsHold("undecided") &&
    rangesHold("overflow") &&
    rangesHold("underflow")
  );
};
