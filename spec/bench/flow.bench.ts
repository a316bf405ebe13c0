/** Plain flows beside odex at equal accuracy, and certified ones beside CAPD. */
import { flow } from "cotensor";
import { Solver } from "odex";
import { capdDriver, leastSeconds, printTable, runPeer, showSeconds, widthOf } from "./harness.js";

const value = (result: any) => {
  if (result._tag === "Left") throw result.left;
  return result.right;
};

const LORENZ = "x' = 10*(y - x); y' = x*(28 - z) - y; z' = x*y - 8/3*z; x(0) = 15; y(0) = 15; z(0) = 36";
const KEPLER = "x'' = -x/(x^2 + y^2)^1.5; y'' = -y/(x^2 + y^2)^1.5; x(0) = 0.5; y(0) = 0; x'(0) = 0; y'(0) = sqrt(3)";
const VAN_DER_POL = "x'' = (1 - x^2)*x' - x; x(0) = 2; x'(0) = 0";
const VOLTERRA = "x' = 2x*(1 - y); y' = -y*(1 - x); x(0) = [0.95, 1.05]; y(0) = [2.95, 3.05]";

const lorenz = (_t: number, [x, y, z]: number[]) => [10 * (y - x), x * (28 - z) - y, x * y - (8 / 3) * z];
const kepler = (_t: number, [x, u, y, v]: number[]) => {
  const square = x * x + y * y;
  const cube = square * Math.sqrt(square);
  return [u, -x / cube, v, -y / cube];
};

const plain = [
  ["Kepler", KEPLER, kepler, [0.5, 0, 0, Math.sqrt(3)], 20],
  ["Kepler", KEPLER, kepler, [0.5, 0, 0, Math.sqrt(3)], 200],
  ["Lorenz", LORENZ, lorenz, [15, 15, 36], 2],
  ["Lorenz", LORENZ, lorenz, [15, 15, 36], 20],
] as const;

printTable(
  "Plain flow at the loosest tolerance that is as accurate as odex at its best, from the text and once that is read",
  [
    "Problem",
    "from text",
    "once read",
    "error",
    "odex",
    "error",
    "odex / from text",
    "odex / once read",
    "error by default",
  ],
  plain.map(([name, text, field, start, to]) => {
    const truth = Object.values<number>(value(flow(text, { to, bits: 120 })).state);
    const errorOf = (x: number[]) => Math.max(...x.map((a, i) => Math.abs(a - truth[i])));
    const ours = (tolerance?: number) => Object.values<number>(value(flow(text, { to, tolerance })).state);
    const theirs = (tolerance: number) => {
      const solver = Object.assign(new Solver(start.length), { maxSteps: 1e6 });
      solver.absoluteTolerance = solver.relativeTolerance = tolerance;
      return solver.solve(field, 0, [...start], to).y;
    };
    const best = [1e-13, 1e-14, 3e-15, 1e-15].reduce((p, q) => (errorOf(theirs(p)) <= errorOf(theirs(q)) ? p : q));
    const error = errorOf(theirs(best));
    const own = [1e-8, 1e-9, 1e-10, 1e-11, 1e-12].find((tolerance) => errorOf(ours(tolerance)) <= error);
    const read = value(flow(text, { to: 0, tolerance: own }));
    const [a, b, c] = [() => ours(own), () => value(read.continue({ to })), () => theirs(best)].map((work) =>
      leastSeconds(work, 25, 20),
    );
    const [e, f, g] = [errorOf(ours(own)), error, errorOf(ours())].map((x) => x.toExponential(1));
    const ratios = [c / a, c / b].map((ratio) => ratio.toFixed(2));
    return [`${name} to ${to}`, showSeconds(a), showSeconds(b), e, showSeconds(c), f, ...ratios, g];
  }),
);

const driver = capdDriver("flow.cpp");

const points = (...x: number[]) => x.flatMap((a) => [a, a]);
const certified = [
  ["Lorenz", LORENZ, "20", "var:x,y,z;fun:10*(y-x),x*(28-z)-y,x*y-8*z/3;", points(15, 15, 36)],
  ["van der Pol", VAN_DER_POL, "20", "var:x,u;fun:u,(1-x^2)*u-x;", points(2, 0)],
  [
    "Kepler",
    KEPLER,
    "20",
    "var:x,u,y,v;fun:u,-x*(x^2+y^2)^(-1.5),v,-y*(x^2+y^2)^(-1.5);",
    [...points(0.5, 0, 0), 1.7320508075688772, 1.7320508075688774],
  ],
  ["Lotka–Volterra box", VOLTERRA, "5.488138468035", "var:x,y;fun:2*x*(1-y),-y*(1-x);", [0.95, 1.05, 2.95, 3.05]],
] as const;

printTable(
  "Certified flow beside CAPD at order 20, with the width of x. The first call also compiles the code",
  ["Problem", "first call", "cotensor", "width", "CAPD", "width", "cotensor / CAPD"],
  certified.map(([name, text, to, field, ends]) => {
    const ours = () => value(flow(text, { to, certify: true }));
    const first = leastSeconds(ours, 1);
    const width = widthOf(ours().state.x);
    const time = leastSeconds(ours, 30);
    const printed = driver ? runPeer(driver, [field, to, ...ends.map(String)])?.trim() : undefined;
    const [seconds, peerWidth] = printed?.split(" ").map(Number) ?? [];
    const peer =
      seconds > 0
        ? [showSeconds(seconds), peerWidth.toPrecision(3), (time / seconds).toFixed(2)]
        : [printed ?? "absent", "", ""];
    return [name, showSeconds(first), showSeconds(time), width.toPrecision(3), ...peer];
  }),
);

printTable(
  "Growth: the van der Pol oscillator over ten times the time",
  ["Flow", "end", "steps", "time", "heap after"],
  [
    [false, 2e4],
    [false, 2e5],
    [true, 200],
    [true, 2000],
  ].map(([certify, to]: any[]) => {
    let steps = 0;
    const time = leastSeconds(() => (steps = value(flow(VAN_DER_POL, { to, certify })).steps), 1);
    return [
      certify ? "certified" : "plain",
      to,
      steps,
      showSeconds(time),
      `${Math.round(process.memoryUsage().heapUsed / 1e6)} MB`,
    ];
  }),
);
