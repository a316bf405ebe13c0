import { type Result, flow } from "cotensor";

const value = <T>(result: Result<T>): T => {
  if (result._tag === "Left") throw result.left;
  return result.right;
};

const pendulum = "x'' = sin(x) + u; x(0) = [0.15, 0.25]; x'(0) = 0";
let motion = value(flow(pendulum, { to: 0, certify: true, parameters: { u: 0 } }));
for (let k = 1; k <= 10; k++) motion = value(motion.continue({ to: `${k}/5`, set: { u: "-3*x - 2.5*x'" } }));
console.log(`x stays in ${motion.bounds.x} and ends in ${motion.state.x}`);
