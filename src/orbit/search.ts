/**
 * From a rough start and period to a closed path, without proof. Newton's method is tried on the guess as it stands, then with
 * the time at which the solution comes back, and then from where the solution settles, forward and backward in time.
 */
import { CotensorError } from "../common/error.js";
import { lastBefore } from "../flow/segment.js";
import { type Candidate, corrected, distance, withShortArcs } from "./correction.js";
import type { Paths, Sample } from "./paths.js";
import { type ClosedPath, onSection } from "./section.js";

/** The periods for which a solution is left to settle. */
const SETTLING = 24;
/** The share of the period by which a point moves on if it cannot serve, as on a kink. */
const ASIDE = 0.09;
const BACKWARD_ARCS = 32;
/** A path that is this small against the scales of its guess has shrunk to an equilibrium. */
const SHRUNK = 1e-7;
/** The most turns of a shorter orbit that are looked for in a closed path, and how nearly it must close. */
const [MOST_TURNS, CLOSED] = [16, 1e-6];

const rangesOf = (samples: readonly Sample[]): number[] =>
  samples[0].point.map((first, i) => {
    let [lo, hi] = [first, first];
    for (const { point } of samples) [lo, hi] = [Math.min(lo, point[i]), Math.max(hi, point[i])];
    return hi - lo;
  });

/** A coordinate that hardly moves takes its scale from the others. */
const scalesOf = (samples: readonly Sample[]): number[] => {
  const ranges = rangesOf(samples);
  const most = Math.max(...ranges) || 1;
  return ranges.map((range, i) =>
    Math.max(range > 1e-9 * most ? range : 1e-3 * most, 1e-6 * Math.abs(samples[0].point[i])),
  );
};

/** Points all along a candidate. Each arc starts from its own node, so that errors do not grow. */
export const samplesOf = (paths: Paths, { period, nodes, shares }: Candidate): Sample[] => {
  let start = 0;
  return nodes.flatMap((node, k) => {
    const from = start;
    start += shares[k] * period;
    return paths.samples(node, shares[k] * period).map(({ time, point }) => ({ time: from + time, point }));
  });
};

/** The time at which the solution best comes back to the point, with a leaning toward the guess, whose sign it has. */
const returnTime = (paths: Paths, point: readonly number[], period: number): number | undefined => {
  const samples = paths.samples(point, 3 * period);
  const scales = scalesOf(samples);
  const gaps = samples.map((sample) => distance(sample.point, point, scales));
  const returns = samples.flatMap(({ time }, k) =>
    gaps[k] < gaps[k - 1] && gaps[k] <= gaps[k + 1]
      ? [{ time, cost: gaps[k] + 0.2 * Math.abs(Math.log(time / Math.abs(period))) }]
      : [],
  );
  const [best] = returns.sort((a, b) => a.cost - b.cost);
  return best && Math.sign(period) * best.time;
};

/** The point of a closed path at any time from 0 up. */
type Position = (time: number) => readonly number[];

const positionOn =
  (paths: Paths, samples: readonly Sample[], period: number): Position =>
  (time) => {
    const before = samples[lastBefore(samples, (sample) => sample.time <= time % period)];
    return paths.end(before.point, (time % period) - before.time) ?? before.point;
  };

/** The number of times that a closed path runs through one orbit. */
const turnsOf = (position: Position, { period, nodes, scales }: Candidate): number => {
  let turns = MOST_TURNS;
  while (turns > 1 && distance(position(period / turns), nodes[0], scales) > CLOSED) turns--;
  return turns;
};

/** One arc from a point. After a negative time it ends at the point, in many parts, since forward it may be far too unstable. */
const guessFrom = (paths: Paths, point: readonly number[], time: number): Candidate => {
  const count = time > 0 ? 1 : BACKWARD_ARCS;
  const nodes = [point];
  for (let k = 1, x = point; k < count; k++) nodes.splice(1, 0, (x = paths.end(x, time / count) ?? x));
  return {
    period: Math.abs(time),
    nodes,
    shares: nodes.map(() => 1 / count),
    scales: scalesOf(paths.samples(point, time)),
  };
};

/** A closed path, or else the equilibrium that Newton's method went to, if it did. */
const closed = (paths: Paths, guess: Candidate): ClosedPath | { readonly rest?: readonly number[] } => {
  const first = corrected(paths, guess);
  const samples = samplesOf(paths, first);
  if (rangesOf(samples).every((range, i) => range < SHRUNK * guess.scales[i]))
    return { rest: first.nodes[0].map((x, i) => (Math.abs(x) < SHRUNK * guess.scales[i] ? 0 : x)) };
  if (!first.hasConverged) return {};
  const [scales, position] = [scalesOf(samples), positionOn(paths, samples, first.period)];
  const period = first.period / turnsOf(position, { ...first, scales });
  const from = (time: number): ClosedPath | undefined => {
    let elapsed = 0;
    const nodes = first.shares.map((share) => position(time + ((elapsed += share) - share) * period));
    return onSection(paths, withShortArcs(paths, { period, nodes, shares: first.shares, scales }));
  };
  // The point that is reported should be the one that was meant, wherever Newton's method has ended.
  const gapAt = ({ point }: Sample): number => distance(point, paths.problem.start, scales);
  const nearest = samples.reduce((a, b) => (gapAt(b) < gapAt(a) ? b : a));
  return (
    (gapAt(nearest) < gapAt(samples[0]) / 2 ? from(nearest.time) : undefined) ?? from(0) ?? from(ASIDE * period) ?? {}
  );
};

export const closedPathOf = (paths: Paths): ClosedPath => {
  const { start, period, dynamics } = paths.problem;
  const named = (point: readonly number[]): string =>
    point
      .slice(0, 8)
      .map((x, i) => `${dynamics.names[i]} = ${Number(x.toPrecision(6))}`)
      .join(", ");
  if (paths.velocity(start)?.every((v) => v === 0))
    throw new CotensorError(
      "uncertified",
      `Newton's method cannot start: ${named(start)} is an equilibrium, which is no orbit. Start beside it.`,
    );
  let steps = 0;
  const end = paths.end(start, period, () => (steps++, false));
  const why = paths.failure;
  // A trial that takes far more steps than the guess has gone astray.
  const budget = (paths.budget = Math.min(paths.budget, 16 * steps + 500));
  const settled = (time: number): Candidate | undefined => {
    paths.budget = paths.problem.budget ?? SETTLING * budget;
    const point = paths.end(start, SETTLING * time);
    paths.budget = budget;
    const back = point && returnTime(paths, point, time);
    return point && back !== undefined ? guessFrom(paths, point, back) : undefined;
  };
  const fromStart = (time?: number): Candidate | undefined =>
    time === undefined ? undefined : withShortArcs(paths, guessFrom(paths, start, time));
  const guesses = [
    () => end && fromStart(period),
    () => fromStart(returnTime(paths, start, period)),
    () => settled(period),
    () => settled(-period),
  ];
  let rest: readonly number[] | undefined;
  for (const next of guesses) {
    const guess = next();
    const found = guess === undefined ? {} : closed(paths, guess);
    if ("section" in found) return found;
    rest ??= found.rest;
  }
  const what =
    end === undefined
      ? `Newton's method cannot start, since the flow from the start stops within the period: ${why}`
      : rest === undefined
        ? "Newton's method found no closed path near the start"
        : `Newton's method ended at the equilibrium ${named(rest)}, which is no orbit`;
  const families = end === undefined ? "" : paths.problem.adviceOnFamilies;
  throw new CotensorError(
    "uncertified",
    `${what}. Give a start and a period closer to an orbit, as a plot of the flow shows them${families}.`,
  );
};
