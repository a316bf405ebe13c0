/** What a search finds, as plain data, and the limits on how much of it there may be. */
import { CotensorError } from "../../common/error.js";
import { fromNumber } from "../../number/fraction/binary64.js";
import type { Hardness } from "../verdict/confirm.js";
import { type FloatLayout, ordinalFrom } from "../format.js";
import type { Search } from "./search.js";

export interface HardCase extends Hardness {
  readonly x: number;
}

/** Consecutive inputs: the first and the last, both included. */
export type InputRange = [first: number, last: number];

export interface Findings {
  readonly cases: HardCase[];
  readonly exact: number[];
  readonly undecided: number[];
  readonly overflow: InputRange[];
  readonly underflow: InputRange[];
}

export const noFindings = (): Findings => ({ cases: [], exact: [], undecided: [], overflow: [], underflow: [] });

/** Each undecided input has cost an evaluation at the highest precision, so far fewer are borne. */
export const mostUndecided = ({ maxCases }: Search): number => Math.ceil(maxCases / 1000);

/** `reason` is a clause. */
export const tooMany = ({ maxCases }: Search, reason: string): CotensorError =>
  new CotensorError(
    "limit",
    `${reason}, past the limit of ${maxCases} listed inputs. Raise \`run\`, narrow the range, or raise \`maxCases\`.`,
  );

export const tooManyUndecided = (search: Search, where: string): CotensorError =>
  new CotensorError(
    "uncertified",
    `at ${search.bits} bits, more than ${mostUndecided(search)} inputs ${where} are neither proved exact nor told from a float or a midpoint. Simplify the formula, narrow the range, or raise \`bits\` or \`maxCases\`.`,
  );

export const checkSize = (search: Search, { cases, exact, undecided }: Findings): void => {
  const listed = cases.length + exact.length + undecided.length;
  if (listed > search.maxCases) throw tooMany(search, `the search has found ${listed} cases`);
  if (undecided.length > mostUndecided(search)) throw tooManyUndecided(search, `such as ${undecided[0]}`);
};

/** Appends a range, or extends the last one if they touch. */
export const appendRange = (format: FloatLayout, ranges: InputRange[], [first, last]: InputRange): void => {
  const before = ranges.at(-1);
  const touches = before && ordinalFrom(format, fromNumber(before[1])) + 1n === ordinalFrom(format, fromNumber(first));
  if (touches) before[1] = last;
  else ranges.push([first, last]);
};

export const addFindings = (all: Findings, more: Findings): void => {
  for (const c of more.cases) all.cases.push(c);
  for (const key of ["exact", "undecided"] as const) for (const x of more[key]) all[key].push(x);
  for (const key of ["overflow", "underflow"] as const) for (const range of more[key]) all[key].push(range);
};

/** The same findings, whatever order they came in: by increasing input, with ranges joined. */
export const inOrder = (format: FloatLayout, found: Findings): Findings => {
  const sorted = noFindings();
  for (const key of ["overflow", "underflow"] as const)
    for (const range of found[key].toSorted((a, b) => a[0] - b[0])) appendRange(format, sorted[key], range);
  return {
    ...sorted,
    cases: found.cases.toSorted((a, b) => a.x - b.x),
    exact: found.exact.toSorted((a, b) => a - b),
    undecided: found.undecided.toSorted((a, b) => a - b),
  };
};
