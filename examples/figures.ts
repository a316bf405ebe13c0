/** The figures of "Taylor Series Revisited". `npm run figures` saves them in docs/figures; with no folder, none is saved. */
import { writeFileSync } from "node:fs";
import { Real, certify, orThrow, solve } from "cotensor";
import { plot } from "cotensor/plot";

// The initial values of Airy's function Ai.
const airy = orThrow(solve(Real, "y'' = x*y; y(0) = 0.3550280538878172; y'(0) = -0.2588194037928068"));
const heat = orThrow(solve(Real, "u_t = u_xx; u(x,0) = sin(x)"));
const tubes = [1, 2, 3, 5].map((order) => orThrow(certify(airy, { on: "x=-0.7..0.7", order, method: "fixpoint" })));
const warmth = orThrow(certify(heat, { on: "x=-5..5,t=0..2", order: 25 }));

const figures = {
  airy: plot(airy, { order: [20, 60, 150], on: "x=-17..8", title: "Airy's equation y″ = x·y, up to order 150" }),
  heat: plot(warmth, { view: "surface", title: "The heat equation ∂u/∂t = ∂²u/∂x², from u(x, 0) = sin x" }),
  tubes: plot(tubes, { values: [0, 0.75], title: "Pinched tubes round the solution of Airy's equation" }),
  orders: plot(airy, { view: "orders", order: 100, on: "x=-5..5", title: "Airy's equation: error against order" }),
};

const folder = process.argv[2];
for (const [name, figure] of Object.entries(figures)) {
  const svg = orThrow(figure);
  if (folder !== undefined) writeFileSync(`${folder}/${name}.svg`, svg);
  console.log(`${name}.svg: ${/<title>(.*?)<\/title>/.exec(svg)?.[1].replace("&#39;", "'")}`);
}
