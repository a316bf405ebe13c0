/** Time and peak memory of the series jobs at a usual size and at ten times the work, each in a fresh process. */
import { execFileSync } from "node:child_process";
import { Real, exp, sin, space } from "cotensor";
import { printTable, seconds, showSeconds } from "./harness.js";

const plane = () => space(Real, ["x", "t"]);

/** Each job, with its two sizes. */
const JOBS: Record<string, [(size: number) => unknown, number, number]> = {
  "Heat equation, to order": [
    (order) => {
      const S = plane();
      return S.fix((u) => sin(S.variables.x).add(u.diff("x", 2).integrate("t"))).truncate(order);
    },
    300,
    950,
  ],
  "Burgers' equation, to order": [
    (order) => {
      const S = plane();
      return S.fix((u) => sin(S.variables.x).sub(u.mul(u.diff("x")).integrate("t"))).truncate(order);
    },
    100,
    178,
  ],
  "exp(sin x), to order": [(order) => exp(sin(space(Real, ["x"]).variables.x)).truncate(order), 10_000, 31_600],
  "A sparse product in 20 variables, to order": [
    (order) => {
      const { variables } = space(
        Real,
        Array.from({ length: 20 }, (_, k) => `x${k}`),
      );
      return exp(variables.x0).mul(sin(variables.x19)).truncate(order);
    },
    5,
    7,
  ],
  "Series built and dropped, in number": [
    (count) => {
      const { x, t } = plane().variables;
      for (let k = 0; k < count; k++) exp(x.add(t).mul(k / count)).truncate(4);
    },
    100_000,
    1_000_000,
  ],
  "Spaces built and dropped, in number": [
    (count) => {
      for (let k = 0; k < count; k++) {
        const { x, t } = plane().variables;
        exp(x.add(t)).truncate(40);
      }
    },
    1000,
    10_000,
  ],
};

const [job, size] = process.argv.slice(2);
if (job !== undefined) {
  const start = performance.now();
  JOBS[job][0](Number(size));
  console.log(
    `${showSeconds((performance.now() - start) / 1000)}, ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`,
  );
} else {
  const node = (...args: string[]) => execFileSync(process.execPath, args, { encoding: "utf8" }).trim();
  const measure = (name: string, n: number) => [n, node("--import", "tsx", import.meta.filename, name, `${n}`)];
  const rows = Object.entries(JOBS).map(([name, [, small, large]]) => [
    name,
    ...measure(name, small),
    ...measure(name, large),
  ]);
  printTable("Growth", ["Job", "Size", "Time, peak memory", "Larger size", "Time, peak memory"], rows);
  const starts = [
    ["-e", ""],
    ["dist/cli/main.js", "expand", "exp(x)"],
  ].map((args) => showSeconds(seconds(() => node(...args), 1000)));
  printTable("Start-up", ["Bare Node", "cotensor expand"], [starts]);
}
