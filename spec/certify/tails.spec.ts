/** The default method hides a tail under the terms before it. Here tails are taken early, and compared with long sums. */
import { Interval, expand, orThrow, solve } from "cotensor";
import { describe, expect, it } from "vitest";
import { entireTails } from "../../src/certify/entire.js";
import { replay } from "../../src/certify/graph.js";
import { normsByDegree, normsFor } from "../../src/certify/norm.js";
import { regionOf, total, tryProof } from "../../src/certify/region.js";
import { tailsIn } from "../../src/certify/tail.js";

const K = Interval;
const tick = () => undefined;
const setUp = (text: string, radii: number[]) => {
  const { functions } = orThrow(text.includes("=") ? solve(K, text) : expand(K, text));
  const graph = replay(K, Object.values(functions) as any, []);
  return {
    graph,
    region: regionOf(
      K,
      radii.map((r) => K.of(-r, r)),
    ),
  };
};
const summed = (root: any, norm: any, N: number, M: number) =>
  total(K, normsByDegree(K, norm, M)(root.series.truncate(M).terms()).slice(N + 1)).lo;

describe("a proved tail is at least the sum of its first terms", () => {
  it.each<[string, number[], number]>([
    ["y' = y; y(0) = 1", [2], 1.2],
    ["y' = y^2; y(0) = 1", [0.5], 1.5],
    ["y' = exp(y); y(0) = 0", [0.5], 2],
    ["y' = 1/(1 - y); y(0) = 0", [0.3], 4],
    ["y' = y*sinh(x)/x; y(0) = 1", [1], 3],
    ["1/(1 - x)", [0.7], 8],
    ["1/(1 - x)^3", [0.5], 100],
    ["exp(x + x^2)", [0.8], 1.5],
    ["log(1 - x)", [0.6], 8],
    ["sinc(x + x^2)", [0.7], 30],
    ["atan2(x, 1 - x)", [0.3], 60],
    ["exp(x + y)", [1, 0.5], 1.5],
    ["u_xy = u^2; u(x,0) = 1; u(0,y) = 1", [0.4, 0.4], 5],
    ["u_t = u_x; u(x,0) = 1/(1 - x)", [0.2, 0.1], 20],
    ["u_t = u*u_x; u(x,0) = exp(x)", [0.1, 0.03], 20],
    ["u_t = u_x^2; u(x,0) = exp(x)", [0.1, 0.02], 40],
    ["u_tt = u_xx + exp(u); u(x,0) = exp(x); u_t(x,0) = 1", [0.2, 0.1], 200],
  ])("%s, in every norm", (text, radii, factor) => {
    const { graph, region } = setUp(text, radii);
    const ratios = [5, 8].flatMap((N) =>
      normsFor(graph, region).flatMap((norm) => {
        const tails = tryProof(() => tailsIn(graph, norm, N, (node) => node.series.truncate(N).terms(), tick));
        return Array.isArray(tails) ? [tails[0].hi / summed(graph.roots[0], norm, N, radii.length > 1 ? 22 : 80)] : [];
      }),
    );
    expect(Math.min(...ratios)).toBeGreaterThanOrEqual(1);
    expect(Math.min(...ratios)).toBeLessThan(factor);
  });

  it.each<[string, number[]]>([
    ["u_t = u_xx; u(x,0) = exp(2x)", [1, 0.3]],
    ["u_t = 3u_xx + u_x + u + exp(x + t); u(x,0) = cosh(x + 1)", [0.5, 0.2]],
    ["u_t = u_xxx; u(x,0) = x^3*exp(x)", [1, 1]],
    ["u_t = u_xx; u(x,0) = exp(x^2)", [0.5, 0.1]],
    ["u_t = u_xx; u(x,0) = erf(2x + 1)", [0.2, 0.005]],
    ["u_t = u_xx; u(x,0) = sinh(x)/(x/4)", [1, 0.3]],
    ["u_t = u_xx + u_x; u(x,0) = x*cosh(x^2 + x)", [0.5, 0.03]],
  ])("%s, from entire data", (text, radii) => {
    const { graph, region } = setUp(text, radii);
    const tails = entireTails(graph, region, tick)!;
    for (const N of [8, 14, 24])
      expect(tails(N)[0].hi).toBeGreaterThan(summed(graph.roots[0], { kind: "polydisc", radii: region.radii }, N, 36));
    expect(tails(120)[0].hi).toBeLessThan(1e-6);
  });
});
