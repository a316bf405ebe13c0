/**
 * Table 1 of Brisebarre and Joldeș, "Chebyshev interpolation polynomial-based tools for rigorous computing" (ISSAC 2010):
 * the printed bounds in three bases, where there is one. `minimax` is the best possible error, by Sollya 8.0. Row 7 has
 * Sollya's Chebyshev bound, as Sollya implements the paper and does not reach the printed 1.75e-3.
 */
export const TABLE_1 = (
  [
    ["sin(x)", "3..4", 10, 1.19e-14, 1.19e-14, 1.22e-11, 1.113e-14],
    ["atan(x)", "-0.25..0.25", 15, 7.89e-15, 7.89e-15, 2.58e-10, 4.031e-17],
    ["atan(x)", "-0.9..0.9", 15, 5.1e-3, 5.1e-3, 167, 1.016e-8],
    ["exp(1/cos(x))", "0..1", 14, 6.69e-7, 5.22e-7, 9.06e-3, 3.578e-7],
    ["exp(x)/(log(2 + x)*cos(x))", "0..1", 15, 1.7e-8, 9.11e-9, 1.18e-3, 1.721e-9],
    ["sin(exp(x))", "-1..1", 10, 4.1e-6, 9.47e-5, 2.96e-2, 1.786e-6],
    ["tanh(x + 0.5) - tanh(x - 0.5)", "-1..1", 10, 8.48e-3, 6.87e-3, 8.68, 3.001e-7],
    ["sqrt(x + 1.0001)", "-1..0", 10, 3.64e-2, 3.64e-2, 0.115, 1.09e-2],
    ["sqrt(x + 1.0001)*sin(x)", "-1..0", 10, 3.1e-2, 3.32e-2, 0.12, 9.207e-3],
    ["1/(1 + 4*x^2)", "-1..1", 10, undefined, 1.13e-2, undefined, 3.252e-3],
  ] as const
).map(([f, range, degree, newton, chebyshev, taylor, minimax]) => ({
  f,
  range,
  on: `x=${range}`,
  degree,
  printed: { newton, chebyshev, taylor },
  minimax,
}));

export const BASES = ["newton", "chebyshev", "taylor"] as const;
