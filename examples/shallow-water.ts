/** Shallow water in two dimensions on a rotating plane: a hump of water at rest starts to spread and to turn. */
import { Rational, space } from "cotensor";

const S = space(Rational, ["x", "y", "t"]);
const { math } = S;
const [g, f] = [1, "1/2"];

const { h, u, v } = S.system(["h", "u", "v"], ({ h, u, v }) => ({
  h: math`-(${h} ${u})_x - (${h} ${v})_y`.integrate("t").add(math`1 + exp(-x^2 - y^2)/10`),
  u: math`-${u} ${u}_x - ${v} ${u}_y + ${f} ${v} - ${g} ${h}_x`.integrate("t"),
  v: math`-${u} ${v}_x - ${v} ${v}_y - ${f} ${u} - ${g} ${h}_y`.integrate("t"),
}));

console.log(`the depth at the centre: ${h.truncate({ x: 0, y: 0, t: 4 })}`);
console.log(`the velocity near it: u = ${u.truncate({ x: 1, y: 1, t: 2 })}`);

// The potential vorticity is carried along by the flow, which the equations do not say outright.
const q = math`(${v}_x - ${u}_y + ${f})/${h}`;
const change = math`${q}_t + ${u} ${q}_x + ${v} ${q}_y`;
console.log(`the potential vorticity is conserved to order 6: ${change.truncate(6).terms().length === 0}`);
