/** An evolution problem in the terms of the proof: one variable of space, and conditions that fix even or odd derivatives. */
import { CotensorError } from "../../common/error.js";
import { memoized } from "../../common/once.js";
import { totalDerivative } from "../../graph/derivative.js";
import { type Expression, degreeFrom, expression } from "../../graph/expression.js";
import type { Graph } from "../../graph/graph.js";
import { quotient } from "../../graph/simplify.js";
import { replaced } from "../../graph/substitute.js";
import { nodesOf, unknownsIn } from "../../graph/walk.js";
import { type Axis, type EvolutionProblem, componentOf } from "../problem/problem.js";

/** A derivative in space of one component. */
export interface Jet {
  readonly component: number;
  readonly order: number;
}

/** The jet has this value, a formula in the time, on one side. */
export interface SideValue extends Jet {
  readonly side: 0 | 1;
  readonly value: Expression;
}

/** The error for a problem that the proof does not cover. `reason` is a clause. */
export const outsideTheProof = (reason: string): CotensorError =>
  new CotensorError("uncertified", `${reason}. Drop \`certify\` for a solution without a proof.`);

const ONLY_DIRICHLET_AND_NEUMANN =
  "the proof takes boundary conditions that give u (with u_xx at the fourth order) or u_x (with u_xxx), and these are of another kind";

export class Equation {
  readonly graph: Graph;
  readonly axis: Axis;
  readonly count: number;
  /** Those that were given, and for a component that is the derivative in time of another, their derivatives. */
  readonly sideValues: readonly SideValue[];
  /** The parts of the rates that are no polynomials, and so may be singular somewhere. */
  readonly partialParts: readonly Expression[];
  /** The same object for the same jet. */
  readonly #jets = memoized((component: number) => memoized((order: number): Jet => ({ component, order })));

  constructor(readonly problem: EvolutionProblem) {
    const { graph, axes, components } = problem;
    if (components.some(({ mixed }) => mixed.size > 0))
      throw outsideTheProof("the proof takes no mixed derivative such as u_xxt");
    [this.graph, this.axis, this.count] = [graph, axes[0], components.length];
    const values = this.axis.conditions.flatMap((conditions, side) =>
      conditions.map(({ terms, value }): SideValue => {
        const [[leaf, coefficient]] = terms;
        if (terms.size > 1 || leaf.orders[1] > 0) throw outsideTheProof(ONLY_DIRICHLET_AND_NEUMANN);
        return { ...this.jetOf(leaf), side: side === 0 ? 0 : 1, value: graph.share(quotient(value, coefficient)) };
      }),
    );
    for (const given of values) {
      const component = this.velocityOf(given.component);
      if (values.length > 16 * this.count) throw outsideTheProof(ONLY_DIRICHLET_AND_NEUMANN);
      if (component !== undefined) values.push({ ...given, component, value: this.inTime(given.value) });
    }
    this.sideValues = values;
    this.partialParts = nodesOf(components.map(({ rate }) => rate)).filter(
      (e) => e.degree > 0 && degreeFrom(e, 1, Math.min(e.operands[1]?.degree ?? 0, 1)) === Infinity,
    );
    if (!this.axis.isPeriodic) components.forEach((_, i) => this.#checkSides(i));
  }

  jet(component: number, order: number): Jet {
    return this.#jets(component)(order);
  }

  jetOf(leaf: Expression & { readonly op: "unknown" }): Jet {
    return this.jet(componentOf(this.problem, leaf), leaf.orders[0]);
  }

  leafOf({ component, order }: Jet): Expression {
    const { name } = this.problem.components[component];
    return this.graph.share(expression({ op: "unknown", name, orders: [order, 0] }));
  }

  jetsIn(...roots: Expression[]): Jet[] {
    return unknownsIn(roots).map((leaf) => this.jetOf(leaf));
  }

  /** The total derivative in space, so many times. */
  inSpace(e: Expression, times: number = 1): Expression {
    return times === 0 ? e : totalDerivative(this.graph, this.inSpace(e, times - 1), this.axis.name);
  }

  /** The derivative of a formula without unknowns. */
  inTime(e: Expression): Expression {
    return totalDerivative(this.graph, e, this.problem.time);
  }

  rateOf(component: number): Expression {
    return this.problem.components[component].rate;
  }

  /** The component that the rate of this one simply is, as in u_t = v. */
  velocityOf(component: number): number | undefined {
    const rate = this.rateOf(component);
    const jet = rate.op === "unknown" ? this.jetOf(rate) : undefined;
    return jet?.order === 0 && jet.component !== component ? jet.component : undefined;
  }

  /** A formula on one side, with the values of the jets that the conditions give there. */
  onSide(e: Expression, side: number): Expression {
    const given = this.sideValues.filter((v) => v.side === side).map((v) => [this.leafOf(v), v.value] as const);
    return replaced(this.graph, e, [...given, [this.graph.variables[0], side === 0 ? this.axis.lo : this.axis.hi]]);
  }

  /** The value that a condition gives this jet on that side. */
  givenOn({ component, order }: Jet, side: number): Expression | undefined {
    return this.sideValues.find((v) => v.component === component && v.order === order && v.side === side)?.value;
  }

  isGiven(jet: Jet, side: number): boolean {
    return this.givenOn(jet, side) !== undefined;
  }

  /** Whether the jet is 0 on that side for every eigenfunction: sines where the value is given, and else cosines. */
  vanishesOn({ component, order }: Jet, side: number): boolean {
    return order % 2 === (this.isGiven(this.jet(component, 0), side) ? 0 : 1);
  }

  /** With derivatives up to an even order m in the rates, each side gives the even orders below m, or the odd ones. */
  #checkSides(component: number): void {
    const jets = this.jetsIn(...this.problem.components.map(({ rate }) => rate));
    const chain = new Set([component]);
    for (const i of chain) for (let j = 0; j < this.count; j++) if (this.velocityOf(j) === i) chain.add(j);
    const highest = Math.max(0, ...jets.filter((jet) => chain.has(jet.component)).map(({ order }) => order));
    for (const side of [0, 1]) {
      const given = this.sideValues.filter((v) => v.component === component && v.side === side);
      const wanted = Array.from({ length: highest }, (_, order) => this.jet(component, order)).filter((jet) =>
        this.vanishesOn(jet, side),
      );
      if (highest % 2 === 1 || given.length !== wanted.length || !wanted.every((jet) => this.isGiven(jet, side)))
        throw outsideTheProof(ONLY_DIRICHLET_AND_NEUMANN);
    }
  }
}
