/** A tall soliton of the Korteweg–de Vries equation overtakes a low one. Given a folder, it saves a picture there. */
import { writeFileSync } from "node:fs";
import { Real, cosh, evolve, orThrow, space } from "cotensor";
import { plot } from "cotensor/plot";

const S = space(Real, ["x", "t"]);
const { x } = S.variables;

/** It has the height 2k², and moves at the speed 4k². */
const soliton = (k: number, at: number): typeof x =>
  cosh(x.sub(at).mul(k))
    .pow(-2)
    .mul(2 * k * k);

const start = soliton(1, -14).add(soliton(0.5, -4));
const u = S.fix((u) => start.sub(u.mul(u.diff("x")).mul(6).add(u.diff("x", 3)).integrate("t")), "u");
const sea = orThrow(evolve(u, { on: "x=-25..25", periodic: true, to: 7, tolerance: 1e-4, history: true }));

// Alone, the tall one would reach −14 + 4·7. The collision puts it log 3 further on, and leaves its height as it was.
console.log(`the height at 14 + log 3: ${sea.evaluate({ x: 14 + Math.log(3) }).toFixed(2)}`);

const folder = process.argv[2];
if (folder !== undefined)
  writeFileSync(`${folder}/solitons.svg`, orThrow(plot(sea, { title: "Two solitons of the KdV equation collide" })));
