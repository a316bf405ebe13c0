import { Real, sin, space } from "../../src/index.js";

console.log(sin(space(Real, ["x"]).variables.x).coefficient([3]));
