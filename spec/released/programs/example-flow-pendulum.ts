// A sampled controller holds a pendulum upright. For every start in a box, it is proved to stay within its limits.
import { type Enclosure, Interval, type Result, flow } from "cotensor";

const value = <T>(result: Result<T>): T => {
  if (result._tag === "Left") throw result.left;
  return result.right;
};

// The angle x is measured from upright. The torque u is computed five times a second, and held in between.
const pendulum = "x'' = sin(x) + u; x(0) = [0.15, 0.25]; x'(0) = [-0.05, 0.05]";
let motion = value(flow(pendulum, { to: 0, certify: true, parameters: { u: 0 } }));
for (let sample = 1; sample <= 25; sample++)
  motion = value(motion.continue({ to: `${sample}/5`, set: { u: "-3*x - 2.5*x'" } }));

const isWithin = ({ lo, hi }: Enclosure, limit: string): boolean =>
  Interval.isKnownLess(Interval.abs(Interval.fromBounds(lo, hi)), Interval.of(limit));

const { bounds, state, time } = motion;
console.log(`At all times x is in ${bounds.x} and u is in ${bounds.u}.`);
console.log(`Proved that |x| < 0.3 and |u| < 1: ${isWithin(bounds.x, "0.3") && isWithin(bounds.u, "1")}`);
console.log(`At t = ${time}, x is in ${state.x}.`);
