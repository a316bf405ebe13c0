/** Composition and inversion of dense maps beside DACE, in CPU time. DACE_PREFIX is where DACE is installed. */
import { Real, compose, invert, space } from "cotensor";
import { compileDriver, peerPrefix, printTable, runPeer, showSeconds } from "./harness.js";

/** The rule of drivers/dace-maps.cpp: the identity plus small terms in every monomial. */
const coefficient = (seed: number, component: number, index: readonly number[]) => {
  const hash = index.reduce((h, exponent) => (31 * h + exponent) % 1009, seed + 7 * component);
  const degree = index.reduce((sum, exponent) => sum + exponent);
  return degree === 0 ? 0 : Number(degree === 1 && index[component] === 1) + (hash + 0.5 - 504) / 5040;
};

/** The median CPU seconds, the collector's threads included, and the last result. */
const measure = <T>(work: () => T) => {
  let result = work();
  const times = Array.from({ length: 7 }, () => {
    const start = process.cpuUsage();
    result = work();
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1e6;
  });
  return { time: times.sort((a, b) => a - b)[3], result };
};

const prefix = peerPrefix("DACE_PREFIX");
const driver = prefix && compileDriver("dace-maps.cpp", [`-I${prefix}/include`, `${prefix}/lib/libdace_s.a`]);

const rows = [
  [6, 8],
  [3, 16],
].flatMap(([variables, order]) => {
  const names = Array.from({ length: variables }, (_, k) => `x${k + 1}`);
  const S = space(Real, names);
  const [f, g] = [1, 2].map((seed) => names.map((_, i) => S.fromCoefficients((index) => coefficient(seed, i, index))));
  const probe = names.map((_, k) => (k === 0 ? order : 0));
  const peer = driver ? runPeer(driver, [`${variables}`, `${order}`])?.split("\n") : undefined;
  const jobs = { composition: () => compose(f, g), inversion: () => invert(f) };
  return Object.entries(jobs).map(([name, job], k) => {
    const { time, result } = measure(() =>
      job()
        .map((component) => component.truncate(order))[0]
        .coefficient(probe),
    );
    const [peerTime, expected] = peer?.[k].split(" ").map(Number) ?? [];
    if (Math.abs(result / expected - 1) > 1e-8) throw new Error(`${name} gives ${result}, and DACE ${expected}`);
    return [name, variables, order, showSeconds(time), showSeconds(peerTime), peer ? (time / peerTime).toFixed(2) : ""];
  });
});

printTable("Dense maps", ["Work", "Variables", "Order", "cotensor", "DACE", "Ratio"], rows);
