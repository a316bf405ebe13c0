/**
 * Partial derivatives as further steps of a program.
 *
 * Over a box on which f is defined, the enclosure of ∂ᵢf holds every divided difference f[u, v] of two points that
 * differ in coordinate i alone, even where f is not smooth. By induction: (ab)[u, v] = a[u, v]·b(u) + a(v)·b[u, v],
 * (a/b)[u, v] = (a[u, v] − (a/b)(v)·b[u, v])/b(u), and (φ∘a)[u, v] = φ[a(u), a(v)]·a[u, v], where the divided
 * differences of φ lie in the hull of φ′ by the mean value theorem. Four operations keep that true at bad points:
 *
 * - `sign` a is the slope of |a|: all of [−1, 1] where a changes sign.
 * - `steep` a is 1/a, and is unbounded where a reaches 0.
 * - `jump` (y, x) is 0, and the whole line where the box meets the cut of atan2.
 * - `sincTerm` a is the n-th Taylor coefficient of sinc at a.
 *
 * Second derivatives mean something only where f is smooth.
 */
import * as Q from "../number/fraction.js";
import { Fraction } from "../number/fraction.js";
import { FUNCTIONS, type FunctionName, applyFunction } from "../number/functions/index.js";
import type { Slope as SlopeRule } from "../number/functions/record.js";
import type { Program, Step } from "./program.js";

/** Undefined stands for zero. */
type Slope = Step | undefined;

/** The function (f, i) ↦ ∂ᵢf, which remembers its results. */
export const partialsIn = (program: Program): ((f: Step, i: number) => Slope) => {
  const K = program.algebra;
  const one = K.constant(1);
  const plus = (a: Slope, b: Slope): Slope => (a && b ? K.add(a, b) : (a ?? b));
  const minus = (a: Slope, b: Slope): Slope => (a && b ? K.sub(a, b) : (a ?? (b && K.neg(b))));
  // Never a square: the two factors above are different members of their enclosures.
  const times = (d: Slope, factor: () => Step): Slope =>
    d && (d === one ? factor() : program.step("mul", [d, factor()]));
  const steep = (a: Step): Step => program.step("steep", [a]);

  /** The slope of aᵇ in a. */
  const powerSlope = (a: Step, b: Step): Step => {
    const c = b.op === "constant" && b.constant instanceof Fraction ? b.constant : undefined;
    const isRoot = c !== undefined && Q.sign(c) > 0 && Q.compare(c, Q.ONE) < 0;
    return K.mul(b, isRoot ? steep(K.pow(a, K.sub(one, b))) : K.pow(a, K.sub(b, one)));
  };

  /** φ′(a), for y = φ(a). */
  const outerSlope = (y: Step, a: Step): Step => {
    const { op, n } = y;
    if (op === "powInteger") return K.mul(K.constant(n), K.powInteger(a, n - 1));
    if (op === "abs") return program.step("sign", [a]);
    if (op === "steep") return K.neg(K.powInteger(y, 2));
    if (op === "sinc" || op === "sincTerm") return K.mul(K.constant(n + 1), program.step("sincTerm", [a], n + 1));
    const { rule, reciprocal, partner } = FUNCTIONS[op as FunctionName].derivative as SlopeRule<FunctionName>;
    const value = rule(K, a, y, partner === null ? y : applyFunction(K, partner, a));
    return reciprocal ? steep(value) : value;
  };

  const rule = (y: Step, da: Slope, db: Slope): Slope => {
    const [a, b] = y.operands;
    if (da === undefined && db === undefined) return undefined;
    switch (y.op) {
      case "add":
        return plus(da, db);
      case "sub":
        return minus(da, db);
      case "neg":
        return minus(undefined, da);
      case "mul":
        return plus(
          times(da, () => b),
          times(db, () => a),
        );
      case "div":
        return K.div(
          minus(
            da,
            times(db, () => y),
          ) as Step,
          b,
        );
      case "pow":
        return plus(
          times(da, () => powerSlope(a, b)),
          times(db, () => K.mul(y, K.log(a))),
        );
      case "atan2": {
        const turn = minus(
          times(da, () => b),
          times(db, () => a),
        ) as Step;
        return K.add(K.div(turn, K.add(K.powInteger(a, 2), K.powInteger(b, 2))), program.step("jump", [a, b]));
      }
      case "sign":
      case "jump":
        return undefined;
      default:
        return y.op === "powInteger" && y.n === 0 ? undefined : times(da, () => outerSlope(y, a));
    }
  };

  const known: Map<Step, Slope>[] = [];
  return (f, i) => {
    const slopes = (known[i] ??= new Map([[program.variable(i), one]]));
    if (!slopes.has(f))
      for (const step of f.plan)
        if (!slopes.has(step)) slopes.set(step, rule(step, slopes.get(step.operands[0]), slopes.get(step.operands[1])));
    return slopes.get(f);
  };
};
