import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Rational, Real, Tree, exp, getEq, space } from "cotensor";
import { compareGraded, countMonomials, monomialsOfDegree } from "../../src/cotensor/monomial.js";
import { failure } from "../support/errors.js";
import { indices, namesOf, programs } from "../support/programs.js";

/** The paper's reading of a tree, value + left + X·right, down to a degree. */
const read = (tree: any, index: number[], order: number, terms: Record<string, string> = {}) => {
  const s = tree.force();
  if (s.tag !== "Node") return terms;
  if (String(s.value) !== "0") terms[index.join()] = String(s.value);
  read(s.left, index, order, terms);
  if (order > 0) read(s.right, index.with(s.dimension - 1, index[s.dimension - 1] + 1), order - 1, terms);
  return terms;
};

describe("a cotensor", () => {
  it("stands for value + left + X·right", () => {
    fc.assert(
      fc.property(programs, fc.integer({ min: 1, max: 3 }), (program, n) => {
        const f = program(space(Rational, namesOf(n)));
        const terms = f
          .truncate(3)
          .terms()
          .map(({ index, value }: any) => [index.join(), String(value)]);
        expect(read(f.tree, Array(n).fill(0), 3)).toEqual(Object.fromEntries(terms));
      }),
    );
  });

  it.each([Rational, Real] as any[])("is finite for a polynomial over $name", (domain) => {
    const S: any = space(domain, ["x", "y"]);
    const p = S.variables.x.add(S.variables.y).pow(2).integrate("x").diff("y").sub(1);
    expect(read(p.tree, [0, 0], Infinity)).toEqual({ "0,0": "-1", "2,0": "1", "1,1": "2" });
  });

  it("ends in Nil where no variable is left, and is a Leaf where it is zero", () => {
    const root: any = space(Rational, ["x"]).constant(3).tree.force();
    expect([root.tag, root.left.force().tag, root.right.force().tag]).toEqual(["Node", "Nil", "Leaf"]);
  });

  it.each([Rational, Real] as any[])("comes back unchanged from its own tree over $name", (domain) => {
    fc.assert(
      fc.property(programs, (program) => {
        const S: any = space(domain, namesOf(2));
        expect(getEq(S, 4).equals(S.fromTree(program(S).tree), program(S))).toBe(true);
      }),
      { numRuns: 40 },
    );
  });

  it("can be written by hand, and is forced only as far as needed", () => {
    let made = 0;
    const from = (k: number): Tree<number, 1> => Tree.defer(() => (made++, Tree.node(1, Tree.nil, k, from(k + 1))));
    const f = space(Real, ["x"]).fromTree(from(0));
    expect(made).toBe(0);
    expect(String(exp(f).truncate(2))).toBe("1 + x + 2.5*x^2");
    expect(made).toBe(3);
  });

  it("is refused if its shape is wrong", () => {
    const S: any = space(Real, ["x", "y"]);
    const one = Tree.node(1, Tree.nil, 1, Tree.leaf);
    expect(failure(() => S.fromTree(one).coefficient([0, 0])).message).toMatch(/node in 1 variables where one in 2/);
    expect(failure(() => S.fromTree(Tree.node(2, one, 0, Tree.leaf)).coefficient([1, 0])).message).toMatch(
      /left branch/,
    );
    expect(failure(() => S.fromTree({})).code).toBe("usage");
  });

  it("is a functor", () => {
    const { tree } = exp(space(Real, ["x", "y"]).variables.x);
    const { map } = Tree.Functor;
    const [f, g] = [(a: number) => 2 * a, (a: number) => a * a];
    expect(
      read(
        map(tree, (a) => a),
        [0, 0],
        4,
      ),
    ).toEqual(read(tree, [0, 0], 4));
    expect(read(map(map(tree, f), g), [0, 0], 4)).toEqual(
      read(
        map(tree, (a) => g(f(a))),
        [0, 0],
        4,
      ),
    );
  });
});

describe("monomials", () => {
  it("are listed in the graded order, inside any box", () => {
    const box = fc.array(fc.tuple(fc.nat(2), fc.nat(4)), { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(box, fc.nat(7), (sides, degree) => {
        const wanted = indices(sides.length, degree)
          .filter((index) => index.reduce((a, b) => a + b) === degree)
          .filter((index) => sides.every(([low, high], k) => low <= index[k] && index[k] <= high));
        const [low, high] = [sides.map((side) => side[0]), sides.map((side) => side[1])];
        expect(monomialsOfDegree(degree, low, high)).toEqual(wanted.sort(compareGraded));
        expect(countMonomials(sides.length, degree)).toBe(indices(sides.length, degree).length);
      }),
    );
  });
});
