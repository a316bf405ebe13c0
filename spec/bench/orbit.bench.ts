/** Periodic orbits beside CAPD, and systems of equations as they grow. */
import { orThrow, orbit, roots } from "cotensor";
import { capdDriver, leastSeconds, printTable, runPeer, showSeconds, widthOf } from "./harness.js";

const driver = capdDriver("orbit.cpp");

const lorenz = (x: number, y: number) => ({
  text: `x' = 10*(y - x); y' = x*(28 - z) - y; z' = x*y - 8/3*z; x(0) = ${x}; y(0) = ${y}; z(0) = 27`,
  field: "var:x,y,z;fun:10*(y-x),x*(28-z)-y,x*y-8*z/3;",
  start: [x, y, 27],
  axis: 2,
});

const orbits = [
  {
    name: "van der Pol",
    text: "x'' = (1 - x^2)*x' - x; x(0) = 2; x'(0) = 0",
    field: "var:x,u;fun:u,(1-x^2)*u-x;",
    start: [2, 0],
    axis: 1,
    period: 6.5,
    returns: 1,
  },
  {
    name: "Rössler",
    text: "x' = -y - z; y' = x + 0.2y; z' = 0.2 + z*(x - 5.7); x(0) = 0; y(0) = -8.38; z(0) = 0.03",
    field: "var:x,y,z;fun:-y-z,x+y/5,1/5+z*(x-57/10);",
    start: [0, -8.38, 0.03],
    axis: 0,
    period: 5.9,
    returns: 1,
  },
  { name: "Lorenz, 2 turns", ...lorenz(-13.8, -19.6), period: 1.56, returns: 2 },
  { name: "Lorenz, 3 turns", ...lorenz(-12.6, -16.97), period: 2.3, returns: 3 },
];

printTable(
  "Periodic orbits from a rough start, beside CAPD at order 20, with the width of the period",
  ["Orbit", "first call", "cotensor", "width", "CAPD", "width", "cotensor / CAPD"],
  orbits.map(({ name, text, field, start, axis, period, returns }) => {
    const ours = () => orThrow(orbit(text, { period }));
    const [first, time] = [leastSeconds(ours, 1), leastSeconds(ours, 10)];
    const printed = driver && runPeer(driver, [field, ...[axis, returns, ...start].map(String)])?.trim();
    const [seconds, width] = printed?.split(" ").map(Number) ?? [];
    const peer =
      seconds > 0
        ? [showSeconds(seconds), width.toPrecision(2), (time / seconds).toFixed(2)]
        : [printed ?? "absent", "", ""];
    return [name, showSeconds(first), showSeconds(time), widthOf(ours().period).toPrecision(2), ...peer];
  }),
);

const upTo = (n: number) => Array.from({ length: n }, (_, i) => i);

const katsura = (n: number) => {
  const u = (i: number) => (Math.abs(i) < n ? `x${Math.abs(i)}` : undefined);
  const indices = upTo(2 * n - 1).map((i) => i - n + 1);
  const convolution = (m: number) => {
    const terms = indices.filter((l) => u(m - l) && 2 * l >= m);
    return terms.map((l) => `${2 * l === m ? 1 : 2}*${u(l)}*${u(m - l)}`).join(" + ");
  };
  return [
    ...upTo(n - 1).map((m) => `${convolution(m)} = x${m}`),
    `x0 + 2*(${upTo(n).slice(1).map(u).join(" + ")}) = 1`,
  ];
};

const tridiagonal = (n: number) =>
  upTo(n).map((i) => `(3 - 2x${i})*x${i} + 1 = ${i > 0 ? `x${i - 1}` : 0} + ${i + 1 < n ? `2x${i + 1}` : 0}`);

const banded = (n: number) =>
  upTo(n).map((i) => {
    const others = upTo(n).filter((j) => j !== i && j >= i - 5 && j <= i + 1);
    return `x${i}*(2 + 5x${i}^2) + 1 = ${others.map((j) => `x${j}*(1 + x${j})`).join(" + ")}`;
  });

printTable(
  "Systems of equations, in one run",
  ["System", "variables", "range", "roots", "nodes", "time"],
  (
    [
      ["Broyden, tridiagonal", tridiagonal(10), 100],
      ["Broyden, tridiagonal", tridiagonal(20), 100],
      ["Broyden, banded", banded(10), 100],
      ["Katsura", katsura(5), 1],
      ["Katsura", katsura(6), 1],
      ["Katsura", katsura(7), 1],
    ] as const
  ).map(([name, equations, reach]) => {
    const on = equations.map((_, i) => `x${i}=-${reach}..${reach}`).join();
    let found: any;
    const time = leastSeconds(() => (found = orThrow(roots(equations, { on }))), 1);
    return [name, equations.length, `±${reach}`, found.roots.length, found.nodes, showSeconds(time)];
  }),
);
