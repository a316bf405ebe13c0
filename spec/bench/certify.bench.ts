/** The time of a proof from the text of its equations, and what raising the order of a kept series saves. */
import { Interval, certify, orThrow, solve, type CertifyOptions } from "cotensor";
import { printTable, seconds, showSeconds } from "./harness.js";

const AIRY = "f'' = x*f; f(0) = 0.35; f'(0) = -0.26";
const HEAT = "u_t = u_xx; u(x,0) = sin(x)";
const BURGERS = "u_t + u*u_x = 0; u(x,0) = sin(x)";
const near = "x=-0.75..0.75";

type Case = [equations: string, options: Omit<CertifyOptions, "assume">, variables?: string[]];

const cases: Case[] = [
  ...[1, 5, 10, 15].flatMap((order): Case[] => [
    [AIRY, { on: near, order, method: "fixpoint" }],
    [AIRY, { on: near, order }],
  ]),
  [AIRY, { on: "x=-5..5", order: 60 }],
  [AIRY, { on: "x=-5..5", order: 600 }],
  ["y' = 1 + y^2; y(0) = 0", { on: "t=-1..1", order: 21 }],
  ["y' = a*y; y(0) = 1", { on: "t=-0.5..0.5,a=-0.5..0.5", order: 12, method: "fixpoint" }, ["t", "a"]],
  ["u_xy = u; u(x,0) = 1; u(0,y) = 1", { on: "x=-0.5..0.5,y=-0.5..0.5", order: 12, method: "fixpoint" }],
  [HEAT, { on: "x=-1..1,t=0..0.5", order: 15 }],
  [BURGERS, { on: "x=-0.3..0.3,t=-0.1..0.1", order: 10 }],
  ["u_tt = u_xx; u(x,0) = 1/(1 + x^2); u_t(x,0) = 0", { on: "x=-0.2..0.2,t=-0.1..0.1", order: 14 }],
  ["u_t = u_xx; u(x,0) = 1/(1 + x^2)", { on: "x=-0.1..0.1,t=0..0.001", order: 6 }],
  ["y' = y^2; y(0) = 1", { on: "t=0..1.5", order: 10 }],
  [BURGERS, { on: "x=-4..4,t=0..1.5", order: 8 }],
];

printTable(
  "Certifying, from text",
  ["Equations", "Box", "Order", "Method", "Bound", "Time"],
  cases.map(([equations, options, variables]) => {
    const work = () => certify(orThrow(solve(Interval, equations, { variables })), options);
    const result = work();
    const bound = result._tag === "Left" ? "refused" : Object.values(result.right.toJSON().functions)[0].bound!;
    return [
      `\`${equations}\``,
      `${options.on}`,
      options.order!,
      options.method ?? "best",
      bound,
      showSeconds(seconds(work, 200)),
    ];
  }),
);

const on = "x=-0.3..0.3,t=-0.1..0.1";
const fresh = () => orThrow(solve(Interval, BURGERS));
const sweep = (expansion: typeof fresh) => () => {
  for (let order = 2; order <= 20; order += 2) orThrow(certify(expansion(), { on, order }));
};
const kept = () => {
  const expansion = fresh();
  sweep(() => expansion)();
};
printTable(
  "Burgers at the orders 2, 4, … 20",
  ["A new series for each", "One series"],
  [[sweep(fresh), kept].map((work) => showSeconds(seconds(work)))],
);
