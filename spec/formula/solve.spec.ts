import { describe, expect, it } from "vitest";
import { Rational, Real, expand, orThrow, solve } from "cotensor";
import { failure } from "../support/errors.js";

describe("solve", () => {
  it.each<[string, string, string, string[]?]>([
    ["y' = y; y(0) = 1", "y", "exp(t)"],
    ["y'(s) + 2*s*y(s) = 0\n1 = y(0)", "y", "exp(-s^2)"],
    ["w = 2k; k = 1.5; y'' = -w^2*y; y(0) = 0; y'(0) = w", "y", "sin(3t)"],
    ["(1 + x^2)*y' = 1; y(0) = 0", "y", "atan(x)"],
    ["y'''' = y; y(0) = 1; y'(0) = 0; y''(0) = 1; y'''(0) = 0", "y", "cosh(t)"],
    ["p' + q' = p - q; p' - q' = -p - q; p(0) = 1; q(0) = 0", "q", "sin(t)"],
    ["t*p' + q' = t*p + 1; p' + t*q' = p + t; p(0) = 1; q(0) = 0", "p", "exp(t)"],
    ["y' = a*y; y(0) = 1 + b", "y", "(1 + b)*exp(a*t)", ["t", "a", "b"]],
    ["u_t + u*u_x = 0; u(x,0) = x", "u", "x/(1 + t)"],
    ["u_t = u_xx; u(0,x) = cos(x)", "u", "exp(-t)*cos(x)"],
    ["u_t = u_xx; u(x,0) = cos(x)", "u", "exp(-t)*cos(x)", ["t", "x"]],
    ["u_xx = u_t; u(0,t) = exp(t); u_x(0,t) = 0", "u", "exp(t)*cosh(x)"],
    ["u_t = v_x; v_t = u_x; u(x,0) = sin(x); v(x,0) = 0", "v", "cos(x)*sin(t)"],
    ["u_tt + u_xt = 2u_xx; u(x,0) = exp(x); u_t(x,0) = exp(x)", "u", "exp(x + t)"],
    ["u_xy = 2u; u(x,0) = exp(x); u(0,y) = exp(2y)", "u", "exp(x + 2y)"],
    ["u_tau = u_rr; u(r,0) = r^2", "u", "r^2 + 2tau"],
    ["c_0 = 2; u_t = c_0*(u_x + u_y + u_z); u(x,y,z,0) = x*y*z", "u", "(x + 2t)*(y + 2t)*(z + 2t)"],
  ])("%j has %s = %s", (equations, name, solution, variables) => {
    const { space, functions } = orThrow(solve(Rational, equations, { variables }));
    const { f } = orThrow(expand(Rational, solution, { variables: space.names })).functions;
    expect(String(functions[name].truncate(6))).toBe(String(f.truncate(6)));
  });

  it.each(["u_xy = u; u(x,0) = 1; u(0,y) = 1 + 1e-30", "u_xy = u; u(x,0,z) = 1; u(0,y,z) = 1 + z^40"])(
    "refuses %j, whose data differ by less than binary64 or a low order shows",
    (equations) => expect(failure(() => solve(Real, equations)).code).toBe("conditions"),
  );

  it("orders the variables as the unknown's arguments", () => {
    expect(orThrow(solve(Rational, "u_t = u_xx; u(x,0) = x")).space.names).toEqual(["x", "t"]);
  });

  it.each([
    ["y'' = -y; y(0) = 1", "conditions", /initial value of y'/],
    ["y' = y; y(0) = 1; y'(0) = 2", "conditions", /too many|contradict/],
    ["y' = y; y(0) = 1; y(0) = 2", "conditions", /already/],
    ["y'' = y; y(0) = 1; y'(1) = 2", "conditions", /one centre/],
    ["u_t = u_xx", "conditions", /no condition/],
    ["u_tt = u_xx; u(x,0) = x", "conditions", /u_t/],
    ["u_t = u_xx; u(x,0) = x; u(0,t) = 0", "conditions", /u_xxt/],
    ["u_t = v_x; v_t = u_x; u(x,0) = x", "conditions", /v has no condition/],
    ["u_xy = u; u(x,0) = 1; u(0,y) = 2", "conditions", /contradicts/],
    ["y' = y; y' = 2y; y(0) = 1", "conditions", /one equation each/],
    ["y' = a*x*y; y(0) = 1", "usage", /a, x are all free/],
    ["x' = x(1 - t); x(0) = 2", "syntax", /x\*\(/],
    ["y' = y; y(0)", "syntax", /expected =/],
  ])("%j is refused with %s", (equations, code, message) => {
    const error = failure(() => solve(Rational, equations));
    expect([error.code, error.message]).toEqual([code, expect.stringMatching(message)]);
  });
});
