/** The flowpipes that cover a set of initial states, and the zeros of the events on all their solutions. */
import { CotensorError } from "../../common/error.js";
import * as Q from "../../number/fraction.js";
import type { Fraction } from "../../number/fraction.js";
import { type Bracket, isCrossing, joined } from "../events.js";
import type { Segment } from "../segment.js";
import type { Failure, Flowpipe } from "./flowpipe.js";
import type { Prover } from "./prover.js";

/** A segment that was followed, to its end or to a failure. */
export interface Covering<A, C> {
  readonly prover: Prover<A, C>;
  readonly segment: Segment;
  readonly pipes: readonly Flowpipe<A, C>[];
  /** Bounds from the segments before. */
  readonly earlier?: readonly C[];
}

/** Where the formula `event` may be zero, and whether that is proved to be a crossing. */
export type Zero<A> = Bracket<A> & { readonly event: string; readonly proved: boolean };

/**
 * The brackets of one formula over all flowpipes. Those that overlap are joined. Such a group is a crossing if it has one
 * bracket from each flowpipe, and they are crossings the same way: no solution has another zero in its span.
 * The crossing that stops a flow is not among them.
 */
const groupsOf = <A, C>({ prover, segment, pipes }: Covering<A, C>, k: number): Zero<A>[] => {
  const found = pipes.flatMap(({ brackets, stop }, owner) =>
    brackets[k]
      .filter((bracket) => bracket !== stop && (stop === undefined || Q.compare(bracket.near, stop.far) <= 0))
      .map((bracket) => ({
        ...bracket,
        owner,
        proved: isCrossing(bracket) && Q.compare(bracket.far, stop?.near ?? segment.span.length[0]) < 0,
      })),
  );
  const groups: { far: Fraction; members: typeof found }[] = [];
  for (const member of found.sort((a, b) => Q.compare(a.near, b.near))) {
    const last = groups.at(-1);
    if (last === undefined || Q.compare(member.near, last.far) > 0) groups.push({ far: member.far, members: [member] });
    else {
      last.far = Q.max(last.far, member.far);
      last.members.push(member);
    }
  }
  return groups.map(({ members }) => ({
    ...joined(prover.K, members),
    event: segment.events[k].text,
    proved:
      members.length === pipes.length &&
      new Set(members.map(({ owner }) => owner)).size === pipes.length &&
      members.every(({ proved, after }) => proved && after === members[0].after),
  }));
};

/** The earliest failure of a covering. */
export const failureOf = <A, C>({ pipes }: Covering<A, C>): Failure | undefined =>
  pipes.flatMap(({ failure }) => (failure ? [failure] : [])).sort((a, b) => Q.compare(a.s, b.s))[0];

/** The bracket in which every solution stops, if they do. */
export const stopOf = <A, C>({ prover, pipes }: Covering<A, C>): Bracket<A> | undefined => {
  const stops = pipes.flatMap(({ stop }) => (stop ? [stop] : []));
  if (stops.length === 0) return undefined;
  if (stops.length === pipes.length) return joined(prover.K, stops);
  throw new CotensorError(
    "uncertified",
    "only some of the solutions were proved to reach the stop. Give a later end, or a smaller box.",
  );
};

/** The zeros of all events in the order of travel, with `stop` last. */
export const zerosOf = <A, C>(covering: Covering<A, C>, stop: Bracket<A> | undefined): Zero<A>[] => {
  const { segment, pipes } = covering;
  const zeros = segment.events.flatMap((_, k) => groupsOf(covering, k)).sort((a, b) => Q.compare(a.near, b.near));
  if (stop === undefined) return zeros;
  const event = segment.events[segment.events.length - 1].text;
  // Another zero of a solution may lie in the joined span only if some bracket before it is undecided.
  const isAlone = zeros.every((zero) => zero.event !== event || Q.compare(zero.far, stop.near) < 0);
  return [...zeros, { ...stop, event, proved: isAlone && pipes.every((pipe) => pipe.stop?.after === stop.after) }];
};
