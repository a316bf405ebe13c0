/** A warm rod whose ends are put on ice. Given a folder, it saves a picture there. */
import { writeFileSync } from "node:fs";
import { Real, evolve, orThrow, space } from "cotensor";
import { plot } from "cotensor/plot";

const S = space(Real, ["x", "t"]);
const u = S.fix((u) => u.diff("x", 2).integrate("t").add(1), "u");

// As a series at one point, u is 1 for ever. Only the ends, where u vanishes, make the rod cool.
const rod = orThrow(evolve(u, { on: "x=0..1", boundary: { x: [u, u] }, to: 0.2, history: true }));

const mode = (k: number): number =>
  ((4 / (k * Math.PI)) * Math.sin((k * Math.PI) / 2)) / Math.exp(0.2 * (k * Math.PI) ** 2);
console.log(`the middle at t = 0.2: ${rod.evaluate({ x: 0.5 }).toFixed(8)}`);
console.log(`Fourier's series:      ${(mode(1) + mode(3)).toFixed(8)}`);

const folder = process.argv[2];
if (folder !== undefined) {
  const picture = plot(rod, { times: [0, 0.001, 0.01, 0.04, 0.1, 0.2], title: "A rod cools from its ends" });
  writeFileSync(`${folder}/rod.svg`, orThrow(picture));
}
