/** Big-number series beside PARI/GP, FLINT and Arb; interval series beside real ones; and single operations. */
import { Ball, type Domain, type Enclosing, Interval, Rational, Real, exp, sin, space } from "cotensor";
import { compileDriver, printTable, runPeer, seconds, showSeconds } from "./harness.js";

const driver =
  compileDriver("numbers.c", ["-lflint-arb", "-lflint", "-lgmp"]) ?? compileDriver("numbers.c", ["-lflint", "-lgmp"]);
const peer = (kind: string, order: number) => {
  const [time, check] = (driver && runPeer(driver, [kind, `${order}`]))?.split(" ") ?? [];
  return time === undefined ? undefined : { time: Number(time), check };
};
const share = (ours: number, theirs?: number) => (theirs === undefined ? "-" : (ours / theirs).toFixed(2));

const exact = () => exp(sin(space(Rational, ["x"]).variables.x)).truncate(1000);
const ours = seconds(exact, 1000);
const flint = peer("exact", 1000);
if (flint && flint.check !== String(exact().coefficient([1000]))) throw new Error("FLINT has another coefficient");
const gp = runPeer("gp", ["-q", "-f", "-s", "400M"], "gettime(); exp(sin(x + O(x^1001))); print(gettime())");
const pari = gp === undefined ? undefined : Number(gp) / 1000;
printTable(
  "Exact exp(sin x), order 1000",
  ["cotensor", "PARI/GP", "FLINT", "Share of PARI/GP", "Share of FLINT"],
  [[...[ours, pari, flint?.time].map(showSeconds), share(ours, pari), share(ours, flint?.time)]],
);

const B = Ball(256);
printTable(
  "exp(sin(1 + x)) at 256 bits",
  ["Order", "cotensor", "Arb", "Share of Arb", "Good bits of the last coefficient", "Arb's"],
  [100, 300, 1000].map((order) => {
    const work = () => exp(sin(space(B, ["x"]).variables.x.add(1))).truncate(order);
    const [time, arb, last] = [seconds(work), peer("ball", order), work().coefficient([order])];
    const good = Math.floor(B.log2Size(last) - B.log2Size(B.radius(last)));
    return [order, showSeconds(time), showSeconds(arb?.time), share(time, arb?.time), good, arb?.check ?? "-"];
  }),
);

const denseTimes = <A>(K: Domain<A>, variables: number, order: number) => {
  const S = space(
    K,
    Array.from({ length: variables }, (_, k) => `x${k}`),
  );
  const dense = (first: number) =>
    S.names.reduce((sum, name, k) => sum.sub(S.variables[name].mul(first + k / 200)), S.constant(1)).pow(-1);
  const [f, g] = [dense(0.99), dense(0.9)];
  return [() => f.mul(g), () => exp(f)].map((build) => seconds(() => build().truncate(order), 120));
};
// prettier-ignore
const SIZES = [[1, 1000], [2, 30], [3, 20], [4, 20], [6, 10], [8, 8], [10, 6]];
printTable(
  "Interval series beside Real",
  ["Variables", "Order", "Interval product", "Share of Real", "Interval exp", "Share of Real"],
  SIZES.map(([n, order]) => {
    const [real, interval] = [denseTimes(Real, n, order), denseTimes(Interval, n, order)];
    return [n, order, ...interval.flatMap((time, k) => [showSeconds(time), share(time, real[k])])];
  }),
);

const OPERATIONS = ["add", "mul", "div", "sqrt", "exp", "log", "sin", "atan", "pow"] as const;
printTable(
  "One operation on narrow enclosures",
  ["Domain", ...OPERATIONS],
  [Interval, B].map((K: Enclosing<any>) => {
    const xs = Array.from({ length: 64 }, (_, k) => K.constant(`${k + 1}/37`));
    const time = (f: (a: any, b: any) => any) => seconds(() => xs.map((x, k) => f(x, xs[63 - k])), 60) / xs.length;
    return [K.name, ...OPERATIONS.map((name) => showSeconds(time(K[name])))];
  }),
);
