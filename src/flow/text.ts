/** Flows as text. */
import type { Dynamics } from "./dynamics.js";
import type { Segment } from "./segment.js";
import { namedLines } from "../common/printing.js";

/** A time and a state, as numbers or as enclosures. */
export interface Place {
  readonly time: unknown;
  readonly state: Readonly<Record<string, unknown>>;
}

interface Crossing extends Place {
  readonly event: string;
  readonly rising?: boolean;
}

/** What the text of a flow's parts depends on. */
export interface FlowWording {
  readonly variable: string;
  readonly isProved: boolean;
  /** The formula that was to stop the flow. */
  readonly until: string | undefined;
}

export const wordingOf = ({ time }: Dynamics, { events }: Segment, isProved: boolean): FlowWording => ({
  variable: time,
  isProved,
  until: events.find(({ stops }) => stops)?.text,
});

/** One point, which may be a crossing, or a span in which there may be one. */
export const describePlace = ({ variable, isProved }: FlowWording, place: Place | Crossing): string => {
  const title = !("event" in place)
    ? isProved
      ? "Proved at"
      : "At"
    : place.rising === undefined
      ? `Undecided whether ${place.event} is 0 at`
      : `${isProved ? "Proved: " : ""}${place.event} ${place.rising ? "rises" : "falls"} through 0 at`;
  return [`${title} ${variable} = ${String(place.time)}:`, ...namedLines(place.state)].join("\n");
};

/** The events, and then the end, unless the last event is the end. Each of them prints itself. */
export const describeFlow = (
  { isProved, until }: FlowWording,
  events: readonly Place[],
  end: Place | undefined,
): string => {
  const none = isProved ? `No crossing of ${until} was found.` : `${until} does not cross 0.`;
  return [...events, ...(end === undefined ? [] : until === undefined ? [end] : [none, end])].map(String).join("\n");
};
