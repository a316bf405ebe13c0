/** The examples. The first is shown when the link holds no problem. */
import type { Problem } from "./problem.js";

const example = (text: string, box: string, order: number, more: Partial<Problem> = {}): Problem => ({
  text,
  box,
  order,
  view: "graph",
  exact: true,
  ...more,
});

export const GALLERY: Readonly<Record<string, Problem>> = {
  Airy: example("y'' = x*y\ny(0) = 1\ny'(0) = 0", "x=-6..2", 42),
  Sine: example("sin(x)", "x=-2*pi..2*pi", 13),
  Tangent: example("y' = 1 + y^2\ny(0) = 0", "t=-1.3..1.3", 11),
  Pendulum: example("y'' = -sin(y)\ny(0) = 0\ny'(0) = 1", "t=-1.5..1.5", 15),
  "Predator and prey": example("x' = x*(1 - y)\ny' = y*(x - 1)\nx(0) = 2\ny(0) = 1", "t=-1..1", 12),
  Heat: example("u_t = u_xx\nu(x,0) = sin(x)", "x=-4..4,t=0..1.5", 25, { view: "surface" }),
  Wave: example("u_tt = u_xx\nu(x,0) = cos(2*x)\nu_t(x,0) = 0", "x=-2..2,t=0..2", 30),
  Convergence: example("exp(sin(x))", "x=-1..1", 60, { view: "orders", exact: false }),
  "Past the radius": example("1/(1 + x^2)", "", 40),
};
