/**
 * The paper's Taylor model (§7.2), which is the method `fixpoint`. By Lagrange's form of the remainder,
 *
 *     f(x) − Σ_{|α| ≤ R} f_α(0)·x^α  ∈  Σ_{|α| = R} ε_α(box)·x^α.
 *
 * The errors are those of `pairs.ts`, solved for by the engine. Let f be analytic on the box, and let the box grow from
 * 0. The true errors start at 0 and move continuously. While they are in the guesses they are in the images of the
 * guesses, strictly inside, so they never get out. For a definition of Volterra type, the errors of order 0 also prove
 * that f exists on the box (docs/certify-proofs.md). For any other, the caller proves that.
 */
import type { Tick } from "../../common/budget.js";
import { hasCode } from "../../common/error.js";
import { origin } from "../../cotensor/monomial.js";
import { degrees, monomialsOf } from "../../cotensor/support.js";
import type { ErrorDomain } from "../fixpoint/error-domain.js";
import { fixpoint } from "../fixpoint/fixpoint.js";
import { type Method, type Region, powerProduct, uncertified, unprovable } from "../region.js";
import { errorsClose } from "../replay/cycles.js";
import type { Replay } from "../replay/node.js";
import { type Pair, Pairs } from "./pairs.js";

export type TaylorModel<A> = (region: Region<A>, tick: Tick) => Method<A>;

/** The pairs are forced once, for all regions. */
export const taylorModelOf = <A, E>(replayed: Replay<A>, errors: ErrorDomain<A, E>): TaylorModel<A> => {
  const pairs = new Pairs(replayed, errors);
  return (region, tick) => methodOn(replayed, pairs, region, tick);
};

const methodOn = <A, E>(replayed: Replay<A>, pairs: Pairs<A, E>, region: Region<A>, tick: Tick): Method<A> => {
  const { K, dimension, nodes, roots } = replayed;
  const box = region.offsets.map((x) => K.hull(K.zero, x));
  const solve = fixpoint<Pair<A, E>, E>(pairs.errors, (self) => (pair) => pair.error(box, self), tick);
  const errorOf = (pair: Pair<A, E>): A => {
    try {
      return pairs.errors.deviations(solve(pair));
    } catch (error) {
      throw hasCode(error, "domain") ? uncertified(`within its error, ${error.message.replace(/\.$/, "")}`) : error;
    }
  };
  const closes = errorsClose(replayed);
  return (order) => {
    if (!closes)
      throw unprovable(
        "under a derivative each error needs a deeper one, so they have no fixpoint. Use the method best.",
      );
    // A zero factor must not hide a singular point, so every node has its range checked.
    for (const node of nodes) errorOf(pairs.at(node, origin(dimension)));
    const indices = monomialsOf(degrees(dimension), order);
    const powers = (x: readonly A[]): A[] => indices.map((alpha) => powerProduct(K, x, alpha));
    return roots.map((root) => {
      const errors = indices.map((alpha) => errorOf(pairs.at(root, alpha)));
      const at = (x: readonly A[]): A => (x.every(K.isKnownZero) ? K.zero : K.dot(errors, powers(x)));
      return { bound: K.abs(at(region.offsets)), at };
    });
  };
};
