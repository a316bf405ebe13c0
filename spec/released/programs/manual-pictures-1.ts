import { Real, certify, orThrow, roots, solve } from "cotensor";
import { plot } from "cotensor/plot";

const airy = orThrow(solve(Real, "y'' = x*y; y(0) = 1; y'(0) = 0"));
const cosine = { f: "cos(x) - x/9", on: "x=-12..12" };

const pictures = [
  plot(airy, { order: [10, 40], on: "x=-8..2", title: "Two orders" }),
  plot(orThrow(certify(airy, { on: "x=-3..1", order: 12 }))),
  plot(orThrow(roots(cosine.f, { on: cosine.on })), cosine),
];
for (const picture of pictures) console.log(/<title>(.*)<\/title>/.exec(orThrow(picture))?.[1]);
