/** The special functions at 256 bits beside Arb, on the same narrow balls, and in the domains of binary64. */
import { Ball, Interval, Real } from "cotensor";
import { compileDriver, geometricMean, printTable, runPeer, showSeconds } from "./harness.js";

const driver =
  compileDriver("special.c", ["-lflint-arb", "-lflint", "-lgmp"]) ?? compileDriver("special.c", ["-lflint", "-lgmp"]);
const B = Ball(256);

/** The name, the range of the arguments, and the order of a Bessel function in thirds. */
// prettier-ignore
const CASES: [string, number, number, number?][] = [
  ["cot", 0, 3], ["sech", 0, 10], ["erfc", 0, 10], ["gamma", 0, 10], ["lgamma", 0, 100], ["digamma", 0, 10], ["lambertw", 0, 10],
  ["airyai", -10, 10], ["airyai", -200, -100], ["airybi", -10, 10],
  ["besselj", 0, 30, 0], ["besselj", 0, 30, 1], ["besselj", 500, 1000, 0], ["besseli", 0, 30, 3],
];

/** As in the driver: the least processor time of one call, over some runs through all arguments. */
const best = (work: () => unknown[]): number => {
  const once = () => {
    const start = process.cpuUsage();
    const { length } = work();
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1e6 / length;
  };
  return Math.min(...Array.from({ length: 15 }, once));
};

const shares: number[] = [];
const rows = CASES.map(([name, a, b, thirds]) => {
  const on = (K: any, repeats: number) => {
    const xs = Array.from({ length: 64 * repeats }, (_, k) => K.constant(`${67 * a + (b - a) * ((k % 64) + 1)}/67`));
    const order = `${thirds}/3`;
    return () => xs.map((x) => (thirds === undefined ? K[name](x) : K[name](order, x)));
  };
  const [ball, interval, real] = [on(B, 1), on(Interval, 1), on(Real, 8)].map(best);
  const [arb, sum] =
    (driver && runPeer(driver, [name, `${thirds ?? 0}`, `${a}`, `${b}`]))?.split(" ").map(Number) ?? [];
  if (Math.abs(B.toNumber(on(B, 1)().reduce(B.add)) / sum - 1) > 1e-14) throw new Error(`Arb has another ${name}`);
  if (arb !== undefined) shares.push(ball / arb);
  const call = thirds === undefined ? name : `${name}, order ${thirds % 3 === 0 ? thirds / 3 : `${thirds}/3`}`;
  const share = arb === undefined ? "-" : (ball / arb).toFixed(1);
  return [call, `${a} to ${b}`, showSeconds(ball), showSeconds(arb), share, showSeconds(interval), showSeconds(real)];
});
printTable(
  "One value of a special function",
  ["Function", "x", "Ball(256)", "Arb", "Share of Arb", "Interval", "Real"],
  rows,
);
if (shares.length > 0) console.log(`\nThe geometric mean of the shares is ${geometricMean(shares).toFixed(1)}.`);
