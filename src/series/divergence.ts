/** Whether a series plainly diverges at a point. Like the radius, this is a guess from finitely many terms. */
import { attempt } from "../common/error.js";
import { radiusOf } from "./radius.js";

/** The first terms of a series. */
export interface FirstTerms {
  readonly order: number;
  /** By degree, the logarithm of the summed sizes of the terms, where each variable has the given logarithm. */
  readonly logSizes: (logPoint: readonly number[]) => number[];
}

/** What a truncation was cut from. Where no more terms are known, it gives those that are. */
export interface Truncated {
  readonly truncate: (order: number) => FirstTerms;
}

/** The share of the values that the last terms may reach, where a truncation still resembles its function. */
export const ERROR_SHARE = 0.05;

/** The last terms are those of the three highest degrees, as far as they lie in the upper half. */
export const isLastDegree = (degree: number, order: number): boolean => degree > Math.max(order - 3, order / 2, 1);

const degreesIn = (logs: readonly number[]): number[] => logs.flatMap((_, n) => [n]);

const hasLargeLastTerms = (logs: readonly number[]): boolean => {
  const top = logs.length - 1;
  const largest = (isTaken: (n: number) => boolean): number =>
    logs.reduce((most, y, n) => (isTaken(n) ? Math.max(most, y) : most), -Infinity);
  return largest((n) => isLastDegree(n, top)) > largest((n) => n <= top / 2) + Math.log(ERROR_SHARE);
};

/** Whether the terms stop for longer than they ever paused, as those of a polynomial do. */
const hasEnded = (logs: readonly number[], order: number): boolean =>
  degreesIn(logs).every((n, k, all) => n - (all[k - 1] ?? n) <= order - (logs.length - 1));

/** So many more degrees tell a polynomial or an entire function of low order from a series that diverges. */
const lookAhead = (variables: number): number => (variables <= 2 ? 10 : 2);

/**
 * The estimated radius as a share of the distance to the point, if that is plainly below 1: the last terms are large, and
 * would double over the upper half of the degrees.
 */
export const radiusIfDivergent = (
  cut: FirstTerms,
  series: Truncated,
  logPoint: readonly number[],
): number | undefined => {
  if (!hasLargeLastTerms(cut.logSizes(logPoint))) return undefined;
  const ahead = attempt(() => series.truncate(cut.order + lookAhead(logPoint.length)));
  const longer = ahead._tag === "Right" ? ahead.right : cut;
  const [logs, { order }] = [longer.logSizes(logPoint), longer];
  if (!hasLargeLastTerms(logs) || hasEnded(logs, order)) return undefined;
  const radius = radiusOf(logs, order);
  return radius ** (order / 2) < 1 / 2 ? radius : undefined;
};

/** `radius` is a share of the distance to the place that `where` names. */
export const divergenceWarning = (series: string, where: string, radius: number): string => {
  const reach =
    radius < 0.005 ? "hardly reaches past the centre" : `reaches about ${Math.round(100 * radius)}% of the way there`;
  return `${series} seems to diverge ${where}: its estimated radius ${reach}. A higher order will not help. Stay nearer the centre, or move the centre.`;
};
