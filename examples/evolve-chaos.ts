/** One smooth wave breaks into chaos under the Kuramoto–Sivashinsky equation. Given a folder, it saves a picture there. */
import { writeFileSync } from "node:fs";
import { Real, cos, evolve, orThrow, sin, space } from "cotensor";
import { plot } from "cotensor/plot";

const S = space(Real, ["x", "t"]);
const angle = S.variables.x.div(16);
const start = cos(angle).mul(sin(angle).add(1));
const u = S.fix((u) => start.sub(u.mul(u.diff("x")).add(u.diff("x", 2)).add(u.diff("x", 4)).integrate("t")), "u");

// The tolerance is for the error at the end, so the steps make up for its growth on the way.
const flame = orThrow(evolve(u, { on: "x=0..32*pi", periodic: true, to: 120, tolerance: 1e-3, history: true }));
for (const t of [30, 60, 120]) console.log(`u(10, ${t}) = ${flame.evaluate({ x: 10, t }).toFixed(2)}`);

const folder = process.argv[2];
if (folder !== undefined)
  writeFileSync(`${folder}/chaos.svg`, orThrow(plot(flame, { title: "Kuramoto–Sivashinsky chaos" })));
