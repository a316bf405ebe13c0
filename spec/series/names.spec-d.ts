import { describe, expectTypeOf, it } from "vitest";
import * as C from "../../src/index.js";
import {
  type BoxInput,
  type Enclosure,
  type Flow,
  Rational,
  Real,
  type Series,
  orThrow,
  space,
} from "../../src/index.js";

const S = space(Real, ["x", "t"]);
const T = space(Real, ["t"]);
const u = S.fix((u) => S.math`${u}_xx`.integrate("t").add(S.math`sin(x)`), "u");
const circle = T.system(["s", "c"], ({ s, c }) => ({ s: c.integrate("t"), c: s.neg().integrate("t").add(1) }));

describe("the compiler", () => {
  it("knows the names of a system", () => {
    expectTypeOf(circle.s).toEqualTypeOf<Series<number, ["t"]>>();
    // @ts-expect-error c has no definition
    T.system(["s", "c"], ({ s }) => ({ s }));
    // @ts-expect-error there is no k
    T.system(["s"], ({ k }) => ({ s: k }));
    // @ts-expect-error another space
    void T.math`${u}`;
  });

  it("types the state of a flow by them", () => {
    const y = T.fix((y) => y.neg().integrate("t", 2).add(1), "y");
    const { state } = orThrow(C.flow(y, { to: 1, parameters: { k: 1 } }));
    expectTypeOf([state.y, state["y'"], state.k]).toEqualTypeOf<number[]>();
    // @ts-expect-error there is no z
    void state.z;
    const proved = orThrow(C.flow(circle, { to: 1, certify: true }));
    expectTypeOf(proved.state.c).toEqualTypeOf<Enclosure>();
    // @ts-expect-error there is no z
    proved.continue({ to: 2, set: { z: 1 } });
    // @ts-expect-error there is no z
    void orThrow(C.transitionMap(circle, { to: 1, order: 1 })).state.z;
    expectTypeOf(orThrow(C.flow(circle, { to: 1 }))).toExtend<Flow>();
    expectTypeOf(orThrow(C.flow("y' = y; y(0) = 1", { to: 1 }))).toEqualTypeOf<Flow>();
  });

  it("lets a named series stand for any other, and a lazy one refer to itself", () => {
    let f = T.fix((y) => y, "y");
    f = f.add(1);
    f = T.fix((z) => z.add(f), "z");
    const g = T.lazy(() => g.integrate("t"), "g");
    expectTypeOf(g).toEqualTypeOf<Series<number, ["t"]>>();
  });

  it("checks the variables of a box, where it knows them", () => {
    const proof = orThrow(C.certify(u, { on: { t: [0, 1], x: [0, "pi"] }, order: 3 }));
    void proof.bounds["any" as string];
    // @ts-expect-error there is no z
    C.certify(u, { on: { x: [0, 1], z: [0, 1] }, order: 3 });
    // @ts-expect-error t is missing
    C.certify(u, { on: { x: [0, 1] }, order: 3 });
    // @ts-expect-error there is no z
    C.range(u, { on: { z: [0, 1] } });
    // @ts-expect-error there is no z
    C.approx(u, { on: { z: [0, 1] }, order: 1 });
    // @ts-expect-error there is no z
    C.integral(u, { on: { z: [0, 1] } });
    // @ts-expect-error there is no z
    C.roots(u, { on: { z: [0, 1] } });
    // @ts-expect-error there is no z
    C.spectral(circle, { on: { z: [0, 1] } });
    // @ts-expect-error there is no z
    void orThrow(C.spectral(circle, { on: { t: [0, 1] } })).models.z;
    // @ts-expect-error there is no z
    C.evolve(u, { on: { z: [0, 1] }, to: 1 });
    // @ts-expect-error there is no such option
    C.range(u, { on: "x=0..1", tolerence: 1 });
    const any = {} as BoxInput;
    C.certify(u, { on: any, order: 3 });
    C.range((K, z) => K.sin(z), { on: { z: [0, 1] } });
    void (<V extends string[]>(f: Series<number, V>, options: C.CertifyOptions<number, V>) => C.certify(f, options));
  });

  it("checks points, orders and the names of results", () => {
    const proof = orThrow(C.certify(circle, { on: "t=0..1", order: 3 }));
    proof.enclose({ t: 1 }, "s");
    // @ts-expect-error there is no x
    proof.enclose({ x: 1 });
    // @ts-expect-error there is no z
    void proof.bounds.z;
    // @ts-expect-error there is no z
    void orThrow(C.range(u, { on: "x=0..1,t=0..1" })).argmin[0].z;
    // @ts-expect-error t is missing
    u.truncate({ x: 1 });
    // @ts-expect-error there is no z
    u.truncate(1).at({ x: 1, z: 1 });
    // @ts-expect-error there is no z
    C.laplacian(u, ["z"]);
    // @ts-expect-error a component is missing
    C.divergence([u], ["x", "t"]);
    expectTypeOf(C.gradient(u, ["x"])).toEqualTypeOf<readonly [Series<number, ["x", "t"]>]>();
  });

  it("gives text the type of the space that it is solved into, and a map that of its domain", () => {
    const solved = orThrow(C.solve(S, "u_t = u_xx; u(x,0) = sin(x)"));
    expectTypeOf(solved.functions.u).toEqualTypeOf<Series<number, ["x", "t"]>>();
    C.printExpansion(solved, 3);
    // @ts-expect-error there is no z
    C.certify(solved, { on: { x: [0, 1], z: [0, 1] }, order: 3 });
    // @ts-expect-error there is no z
    C.expand(S, "x", { at: { z: 1 } });
    expectTypeOf(u.map(Rational, (c) => c)).toEqualTypeOf<Series<Rational, ["x", "t"]>>();
  });
});
