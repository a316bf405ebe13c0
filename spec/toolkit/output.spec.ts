import { inspect } from "node:util";
import { Rational, Real, type Stored, exp, printStored, sin, space } from "cotensor";
import temml from "temml";
import { describe, expect, it } from "vitest";
import { cotensor } from "../support/cli.js";
import { failure } from "../support/errors.js";

const typesets = (latex: string) => temml.renderToString(latex, { displayMode: true, throwOnError: true });

describe("a series", () => {
  const S = space(Rational, ["x1", "theta"]);
  const f = sin(S.variables.x1).sub(S.variables.theta.div(2));

  it("prints as text, LaTeX and CSV", () => {
    expect(f.print(3)).toBe("x1 - 1/2*theta - 1/6*x1^3 + O(|x1, theta|^4)");
    expect(f.truncate(3).print("latex")).toBe("x_{1} - \\frac{1}{2} \\theta - \\frac{1}{6} x_{1}^{3}");
    expect(f.print(3, "csv")).toBe("x1,theta,value\n1,0,1\n0,1,-1/2\n3,0,-1/6");
    expect(failure(() => f.print(3, "html" as any)).code).toBe("usage");
  });

  it("keeps any name from acting as LaTeX or breaking a table", () => {
    const name = '\\bad{a}, "$%^';
    const g = space(Real, [name]).variables[name].mul(2.5e-9);
    expect(typesets(g.print(1, "latex"))).toContain("<math");
    expect(g.print(1, "latex")).toMatch(/^2\.5 \\times 10\^\{-9\} /);
    expect(g.print(1, "csv")).toBe('"\\bad{a}, ""$%^",value\n1,2.5e-9');
  });

  it("is readable in console.log, which runs nothing", () => {
    const T = space(Real, ["x", "t"]);
    const { x, t } = T.variables;
    const never = (): never => expect.unreachable();
    expect(inspect(T)).toBe("Space(Real in x, t)");
    expect(
      inspect(
        exp(x.sub(t.add(1)))
          .div(T.lazy(never, "v"))
          .mul(T.fromCoefficients(never)),
      ),
    ).toBe("Series(Real in x, t) exp(x - (t + 1))/v*<made from a callback>");
    expect(String(T.fix((u) => u.integrate("t").add(x)))).toBe("u = integrate(u, t) + x");
    expect(inspect(exp(x).truncate(1))).toBe("Polynomial(Real in x, t) 1 + x");
    expect(inspect(exp(x.add(t)).truncate(9))).toMatch(/… \(55 terms\)$/);
    expect(inspect(Array.from({ length: 20_000 }).reduce((g: any) => g.mul(g), x)).length).toBeLessThan(300);
  });
});

describe("a stored result", () => {
  const common = { format: 1, variables: ["x"], box: [["-1", "1/2"]] } as const;
  const terms = [{ index: [2], value: "-1e-3" }];
  const certified = (basis: Stored["basis"], more = {}): Stored => ({
    ...common,
    basis,
    functions: { f: { terms, bound: "2e-9" } },
    ...more,
  });

  it("keeps its bound and box in LaTeX", () => {
    for (const basis of ["taylor", "chebyshev", "newton"] as const) {
      const latex = printStored(certified(basis), "latex");
      expect(latex).toContain("\\pm 2 \\times 10^{-9}");
      expect(latex).toContain("-1 \\le x \\le \\frac{1}{2}");
      expect(typesets(latex)).toContain("<math");
    }
  });

  it("keeps its bound and every node in CSV", () =>
    expect(printStored(certified("newton", { nodes: ["0.5", "0.25"] }), "csv").split("\n")).toEqual([
      "function,x,value,node,bound",
      "f,0,0,0.5,2e-9",
      "f,1,0,0.25,2e-9",
      "f,2,-1e-3,,2e-9",
    ]));

  it("has two columns for an enclosure or a complex number", () => {
    const table = (value: any) =>
      printStored({ ...common, basis: "taylor", functions: { f: { terms: [{ index: [0], value }] } } }, "csv");
    expect(table(["1", "2"])).toBe("function,x,lo,hi\nf,0,1,2");
    expect(table({ re: "1", im: "-2" })).toBe("function,x,re,im\nf,0,1,-2");
  });
});

describe("--output", () => {
  it("chooses what expand and solve print", async () => {
    expect((await cotensor("expand", "log(x)", "--at", "x=1", "--order", "1", "--output", "latex")).out).toBe(
      "f(x) = \\left(x - 1\\right) + O\\left(\\left(x - 1\\right)^{2}\\right)\n",
    );
    const system = "s' = c; c' = -s; s(0) = 0; c(0) = 1";
    expect((await cotensor("solve", system, "--order", "2", "--output", "csv")).out).toBe(
      "function,t,value\ns,1,1\nc,0,1\nc,2,-0.5\n",
    );
  });

  it("refuses an unknown kind, and --json beside it", async () => {
    expect((await cotensor("expand", "x", "--output", "pdf")).status).toBe(2);
    expect((await cotensor("expand", "x", "--output", "csv", "--json")).status).toBe(2);
  });
});
