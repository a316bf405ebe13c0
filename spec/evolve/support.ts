import { type Evolution, evolve, orThrow } from "../../src/index.js";

export const CIRCLE = { on: "x=0..2*pi", periodic: true } as const;
export const UNIT = { on: "x=0..1" } as const;
export const COLD = "u(0,t) = 0; u(1,t) = 0";

export const solved = (text: string, options): Evolution => orThrow(evolve(text, options));

export const failure = (text: string, options) => {
  const result = evolve(text, options);
  if (result._tag === "Right") throw new Error("it gave an answer");
  return result.left;
};

export const sum = (count: number, term: (k: number) => number) =>
  Array.from({ length: count }, (_, k) => term(k + 1)).reduce((a, b) => a + b);

/** The largest distance from a function, or from its real and imaginary part, at points that crowd to the ends. */
export const errorOf = (profile, f: (x: number, y: number) => number | number[], name?: string) => {
  const box = profile.toJSON().box.map((side) => side.map(Number));
  const n = box.length === 1 ? 40 : 6;
  const [xs, ys] = box.map(([a, b]) =>
    Array.from({ length: n + 1 }, (_, k) => a + (b - a) * Math.sin((Math.PI * k) / (2 * n)) ** 2),
  );
  const errors = xs.flatMap((x) =>
    (ys ?? [0]).map((y) => {
      const [re, im = 0] = [f(x, y)].flat();
      const z = profile.evaluateComplex(ys ? { x, y } : { x }, name);
      return Math.hypot(z.re - re, z.im - im);
    }),
  );
  return Math.max(...errors);
};
