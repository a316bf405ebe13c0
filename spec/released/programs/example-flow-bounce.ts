// A ball with air drag bounces three times. Each time of impact is enclosed, and the next flight starts from it.
import { type Result, flow } from "cotensor";

const value = <T>(result: Result<T>): T => {
  if (result._tag === "Left") throw result.left;
  return result.right;
};

const ball = "y'' = -9.81 - 0.1*y'*abs(y'); y(0) = 10; y'(0) = 0";
let flight = value(flow(ball, { to: 60, until: "y", certify: true }));
for (let impact = 1; impact <= 3; impact++) {
  console.log(`Impact ${impact} at t = ${flight.time}, with velocity ${flight.state["y'"]}`);
  flight = value(flight.continue({ to: 60, until: "y", set: { y: 0, "y'": "-0.8*y'" } }));
}
