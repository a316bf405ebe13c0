/**
 * The cotensor of ⟨value, error function⟩ pairs (§7.1 and §7.3 of the paper).
 *
 * Write f_α(x) for ∂^α f(x)/α!. The pair at α has the value f_α(0), and its error function takes a box round 0 to an
 * error that holds f_α(x) − f_α(0) for every x in that box. Each rule below is an identity between the f_α at every
 * point x, less the same identity at 0.
 */
import { memoized } from "../../common/once.js";
import { Directory, lookUp } from "../../cotensor/directory.js";
import { type MultiIndex, degreeOf, moved, origin } from "../../cotensor/monomial.js";
import { type Support, factorsOf, monomialsOf, region } from "../../cotensor/support.js";
import { immediately, tabulate } from "../../cotensor/tabulate.js";
import { type Steps, run } from "../../cotensor/thunk.js";
import type { ErrorDomain } from "../fixpoint/error-domain.js";
import type { Errors, Requesting } from "../fixpoint/fixpoint.js";
import { assumedDeviation } from "../replay/assumption.js";
import { type Application, type Replay, type Replayed, inputsOf } from "../replay/node.js";
import { deviationOf } from "./deviation.js";

export interface Pair<A, E> {
  readonly value: A;
  /** `errorOf` gives the errors of other pairs on the same box, and maybe of this one. */
  readonly error: (box: readonly A[], errorOf: Errors<Pair<A, E>, E>) => Requesting<Pair<A, E>, E>;
}

/** Where some f_α may not vanish identically: at or below the support. */
const reachOf = <A>({ series }: Replayed<A>): Support => {
  series.value();
  const { high, degree } = series.term.support;
  return region(origin(high.length), high.slice(), 0, degree);
};

export class Pairs<A, E> {
  private readonly zero: Pair<A, E>;
  /** The tree of a node. Forcing it computes values, and no error. */
  private readonly directoryOf = memoized((node: Replayed<A>): Directory<Pair<A, E>> => {
    const at = (alpha: MultiIndex): Steps<Pair<A, E>> =>
      immediately({
        value: node.series.coefficient(alpha),
        error: (box, errorOf) => this.error(node, alpha, box, errorOf),
      });
    return new Directory(tabulate(this.replayed.dimension, { zero: this.zero, support: reachOf(node), at }));
  });

  constructor(
    private readonly replayed: Replay<A>,
    readonly errors: ErrorDomain<A, E>,
  ) {
    this.zero = { value: replayed.K.zero, error: () => this.sum([]) };
  }

  at(node: Replayed<A>, alpha: MultiIndex): Pair<A, E> {
    return run(lookUp(this.zero, this.directoryOf(node), alpha));
  }

  private *sum(terms: Iterable<Requesting<Pair<A, E>, E>>): Requesting<Pair<A, E>, E> {
    let sum = this.errors.zero;
    for (const term of terms) sum = this.errors.add(sum, yield* term);
    return sum;
  }

  /** Σ weight(β)·a_β·b_{α−β}, by ⟨v, d⟩·⟨w, e⟩ = ⟨vw, v·e + w·d + d·e⟩. A square has no negative d·d. */
  private *convolution(
    [a, b]: readonly Replayed<A>[],
    alpha: MultiIndex,
    errorOf: Errors<Pair<A, E>, E>,
    weight: (beta: MultiIndex) => number = () => 1,
  ): Requesting<Pair<A, E>, E> {
    const [{ K }, D] = [this.replayed, this.errors];
    const betas = factorsOf(alpha, reachOf(a), reachOf(b));
    let sum = D.zero;
    for (let degree = betas.valuation; degree <= betas.degree; degree++)
      for (const beta of monomialsOf(betas, degree)) {
        const n = weight(beta);
        if (n === 0) continue;
        const gamma = alpha.map((exponent, k) => exponent - beta[k]);
        const [p, q] = [this.at(a, beta), this.at(b, gamma)];
        const [d, e] = [yield* errorOf(p), yield* errorOf(q)];
        const both = p === q ? D.enclose(K.powInteger(D.deviations(d), 2)) : D.mul(d, e);
        const term = D.add(D.add(D.scale(p.value, e), D.scale(q.value, d)), both);
        sum = D.add(sum, n === 1 ? term : D.scale(K.constant(n), term));
      }
    return sum;
  }

  /** At α = 0, the function of the pairs. Above, ∂ₖy = slope·∂ₖg gives αₖ·y_α = Σ βₖ·g_β·slope_{α−β}. */
  private *chain(y: Application<A>, alpha: MultiIndex, errorOf: Errors<Pair<A, E>, E>): Requesting<Pair<A, E>, E> {
    const [{ K, builder }, D] = [this.replayed, this.errors];
    const k = alpha.findIndex((exponent) => exponent > 0);
    if (k < 0) {
      const pairs = y.operands.map((g) => this.at(g, alpha));
      const deviations: A[] = [];
      for (const pair of pairs) deviations.push(D.deviations(yield* errorOf(pair)));
      const values = pairs.map(({ value }) => value);
      return D.enclose(deviationOf(K, y, values, deviations));
    }
    const integrand = builder.integrandOf(y);
    if (integrand !== undefined) return yield* errorOf(this.at(integrand, alpha));
    const terms = builder
      .slopesOf(y)
      .map((z, i) => this.convolution([y.operands[i], z], alpha, errorOf, (beta) => beta[k]));
    return D.scale(K.div(K.one, K.constant(alpha[k])), yield* this.sum(terms));
  }

  private *error(
    node: Replayed<A>,
    alpha: MultiIndex,
    box: readonly A[],
    errorOf: Errors<Pair<A, E>, E>,
  ): Requesting<Pair<A, E>, E> {
    const [{ K }, D] = [this.replayed, this.errors];
    const [a, b] = inputsOf(node);
    const of = (operand: Replayed<A>, index: MultiIndex = alpha): Requesting<Pair<A, E>, E> =>
      errorOf(this.at(operand, index));
    switch (node.op) {
      case "value":
        return D.zero;
      case "variable":
        return degreeOf(alpha) === 0 ? D.enclose(box[node.axis]) : D.zero;
      case "source":
        return D.enclose(assumedDeviation(K, node.assumed, box.map(K.magnitude), alpha));
      case "knot":
        return yield* of(a);
      case "add":
        return D.add(yield* of(a), yield* of(b));
      case "sub":
        return D.add(yield* of(a), D.scale(K.neg(K.one), yield* of(b)));
      case "neg":
        return D.scale(K.neg(K.one), yield* of(a));
      case "mul":
        return yield* this.convolution(node.operands, alpha, errorOf);
      case "apply":
      case "reciprocal":
      case "atan2":
        return yield* this.chain(node, alpha, errorOf);
      case "diff":
        return D.scale(K.constant(alpha[node.axis] + 1), yield* of(a, moved(alpha, node.axis, 1)));
      case "set":
      case "divide":
        // This f_α(x) is a mean of the next one of a, over the points between x and xₖ = 0.
        return yield* of(a, moved(alpha, node.axis, 1));
      case "integrate": {
        const k = node.axis;
        if (alpha[k] > 0) return D.scale(K.div(K.one, K.constant(alpha[k])), yield* of(a, moved(alpha, k, -1)));
        // This f_α(x) is xₖ times a mean of a_α: an error that needs one at its own place (§7.4).
        const integrand = this.at(a, alpha);
        return D.enclose(K.mul(box[k], K.add(integrand.value, D.deviations(yield* errorOf(integrand)))));
      }
    }
  }
}
