import { describe, expectTypeOf, it } from "vitest";
import { Rational, Real, type Series, Tree, atan2, sin, space } from "../../src/index.js";

const S = space(Rational, ["x", "t"]);
const u = S.fix((u) => sin(S.variables.x).add(u.diff("x", 2).integrate("t")));

describe("the compiler", () => {
  it("keeps the domain and the variables in the type", () => {
    expectTypeOf(u).toEqualTypeOf<Series<Rational, ["x", "t"]>>();
    expectTypeOf(u.coefficient([3, 2])).toEqualTypeOf<Rational>();
    const A = space(Real, ["x"]);
    const f: Series<number, ["x"]> = A.lazy(() => A.variables.x.mul(f).integrate("x").sub(0.26));
    expectTypeOf(f.truncate(3).evaluate([1])).toBeNumber();
  });

  it("refuses a wrong index, variable, space or domain", () => {
    // @ts-expect-error two indices are needed
    u.coefficient([3]);
    // @ts-expect-error two coordinates are needed
    u.truncate(2).evaluate([1, 2, 3]);
    // @ts-expect-error there is no such variable
    u.diff("y");
    // @ts-expect-error another space
    u.add(space(Rational, ["x"]).constant(1));
    // @ts-expect-error the same names in another order
    u.add(space(Rational, ["t", "x"]).constant(1));
    // @ts-expect-error another domain
    u.mul(space(Real, ["x", "t"]).constant(1));
    // @ts-expect-error another space
    atan2(u, space(Rational, ["x"]).constant(1));
  });

  it("counts the dimension down the left branches of a tree", () => {
    const root = u.tree.force();
    if (root.tag === "Node") {
      expectTypeOf(root.left).toEqualTypeOf<Tree<Rational, 1>>();
      expectTypeOf(root.right).toEqualTypeOf<Tree<Rational, 2>>();
    }
    // @ts-expect-error a tree in two variables
    space(Rational, ["x"]).fromTree(u.tree);
    // @ts-expect-error a left branch has one variable fewer
    Tree.node(2, u.tree, Rational.one, Tree.leaf);
  });
});
