/**
 * Linear equations with constant coefficients, of any order in space, whose data are entire of exponential type.
 *
 * Put ‖u‖ = sup |∂^α u(0)|/σ^α. Then ∂ₖ has the norm σₖ and an integral by xₖ has 1/σₖ, so a large rate in time makes
 * heat contract, and the engine solves for ‖u‖. That bounds every coefficient, by induction in the order of computing.
 * The series is then entire, and its tail is at most ‖u‖ times that of exp(Σ σₖ|xₖ|).
 */
import type { Tick } from "../common/budget.js";
import { CotensorError } from "../common/error.js";
import { moved, origin } from "../cotensor/monomial.js";
import type { Enclosing } from "../number/enclosing.js";
import { timeVariables } from "./cycles.js";
import { magnitudes } from "./error-domain.js";
import { type Errors, type Requesting, fixpoint } from "./fixpoint.js";
import type { Graph } from "./graph.js";
import type { Applied, Node } from "./node.js";
import { type Region, largest, total, tryProof, uncertified } from "./region.js";

/** Coefficient by coefficient, the series is at most size·(1 + Σ xₖ)^degree·exp(Σ ratesₖ·xₖ). */
interface Growth<A> {
  readonly size: A;
  readonly degree: number;
  readonly rates: readonly A[];
}

const HIGHEST_DEGREE = 1000;

/** A c and a λ with |f⁽ⁿ⁾(v)| ≤ c·λⁿ for every n. */
const derivativesOf = <A>(K: Enclosing<A>, name: Applied, v: A): readonly [A, A] | undefined => {
  if (name === "sin" || name === "cos" || name === "sinc") return [K.one, K.one];
  if (name === "sinh" || name === "cosh") return [K.cosh(v), K.one];
  if (name === "exp" || name === "expm1") return [K.add(K.exp(v), name === "exp" ? K.zero : K.one), K.one];
  return name === "exp2" ? [K.exp2(v), K.log(K.constant(2))] : undefined;
};

/** The growth of a node that is not recursive, from those of its operands. */
const growthOf = <A>(K: Enclosing<A>, node: Node<A>, [a, b]: readonly Growth<A>[]): Growth<A> | undefined => {
  const zero = origin(node.series.space.names.length);
  const rates = zero.map((): A => K.zero);
  switch (node.op) {
    case "constant":
      return { size: K.abs(node.series.value()), degree: 0, rates };
    case "variable":
      return { size: K.one, degree: 1, rates };
    case "neg":
      return a;
    case "add":
    case "sub": {
      const larger = a.rates.map((rate, k): A => largest(K, [rate, b.rates[k]]));
      return { size: K.add(a.size, b.size), degree: Math.max(a.degree, b.degree), rates: larger };
    }
    case "mul": {
      const sums = a.rates.map((rate, k): A => K.add(rate, b.rates[k]));
      return { size: K.mul(a.size, b.size), degree: a.degree + b.degree, rates: sums };
    }
    case "diff":
    case "set":
    case "divide":
      return { ...a, size: K.mul(a.size, K.add(K.constant(a.degree), a.rates[node.variable])) };
    case "integrate":
      return { ...a, degree: a.degree + 1 };
    case "apply": {
      const { series } = node.args[0];
      const bound = series.term.support.degree <= 1 ? derivativesOf(K, node.name, series.value()) : undefined;
      const slope = (k: number): A => K.abs(series.coefficient(moved(zero, k, 1)));
      return bound && { size: bound[0], degree: 0, rates: zero.map((_, k): A => K.mul(bound[1], slope(k))) };
    }
    default:
      return undefined;
  }
};

/** The growth of all data, if the definition is of this kind. */
const dataOf = <A>({ K, nodes }: Graph<A>): Map<Node<A>, Growth<A>> | undefined => {
  const data = new Map<Node<A>, Growth<A>>();
  for (const node of nodes) {
    if (node.isRecursive) {
      if (node.op === "apply" || (node.op === "mul" && node.args.every(({ op }) => op !== "constant")))
        return undefined;
      continue;
    }
    const growth = growthOf(
      K,
      node,
      node.args.map((a) => data.get(a) as Growth<A>),
    );
    if (growth === undefined || growth.degree > HIGHEST_DEGREE) return undefined;
    data.set(node, growth);
  }
  return data;
};

/** For each N, a bound on the tail of each root in the region. Undefined if the definition is not of this kind. */
export const entireTails = <A>(graph: Graph<A>, region: Region<A>, tick: Tick): ((N: number) => A[]) | undefined => {
  const { K, roots } = graph;
  const data = dataOf(graph);
  if (data === undefined) return undefined;
  // For ε ≤ 1, (1 + z)ᵈ is majorised by d!/εᵈ·exp(εz).
  const epsilon = K.scale2(K.one, -3 - Math.max(0, Math.ceil(K.log2Size(largest(K, region.radii)))));
  const normOf = ({ size, degree }: Growth<A>): A =>
    origin(degree).reduce((norm, _, j): A => K.mul(norm, K.div(K.constant(j + 1), epsilon)), size);
  const least = region.radii.map((_, k): A =>
    K.add(
      largest(
        K,
        [...data.values()].map((g) => g.rates[k]),
      ),
      epsilon,
    ),
  );

  function* rule(sigma: readonly A[], self: Errors<Node<A>, A>, node: Node<A>): Requesting<Node<A>, A> {
    const growth = data?.get(node);
    if (growth !== undefined) return normOf(growth);
    const norms: A[] = [];
    for (const operand of node.args) norms.push(yield* self(operand));
    // One factor of a product is a constant, whose norm is its size.
    if (node.op === "mul") return K.mul(norms[0], norms[1]);
    if (!("variable" in node)) return total(K, norms);
    return (node.op === "integrate" ? K.div : K.mul)(norms[0], sigma[node.variable]);
  }

  const isTime = timeVariables(graph);
  for (let extra = 1 / 16; extra < 1e12; extra *= Math.SQRT2) {
    const sigma = least.map((rate, k): A => K.magnitude(isTime[k] ? K.add(rate, K.constant(extra)) : rate));
    const solve = fixpoint<Node<A>, A>(magnitudes(K), (self) => (node) => rule(sigma, self, node), tick);
    const norms = tryProof((): A[] => roots.map(solve));
    if (norms instanceof CotensorError) continue;
    const S = K.dot(sigma, region.radii);
    // Σ Sⁿ/n! over n > N is below a geometric series of ratio S/(N + 2).
    return (N): A[] => {
      const gap = K.sub(K.one, K.div(S, K.constant(N + 2)));
      if (!K.isKnownLess(K.zero, gap))
        throw uncertified(`the series needs over ${N} degrees to converge on so wide a box`);
      const first = origin(N + 1).reduce((term, _, n): A => K.mul(term, K.div(S, K.constant(n + 1))), K.one);
      return norms.map((norm): A => K.mul(K.magnitude(norm), K.div(first, gap)));
    };
  }
  return undefined;
};
