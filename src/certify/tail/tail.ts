/**
 * The tails of all series of a definition past degree N, in one norm, solved for by the fixpoint engine.
 *
 * Write aₙ for the norm of the terms of degree n. The head a₀ … a_N is computed, and the tail at level s is
 * Tₛ(a) = Σ nˢ·aₙ over n > N. A derivative needs the level above and, in the simplex norm, an integral the level below.
 * So a system of Kovalevskaya type needs finitely many levels.
 *
 * Each rule adds up inequalities between a coefficient and those it is computed from, and the definition is causal. So by
 * induction in the order of computing, every partial sum of a tail is within the guess, and then within its image. All
 * series then converge absolutely on the region, and their sums satisfy the equations there.
 */
import type { Tick } from "../../common/budget.js";
import { memoized } from "../../common/once.js";
import type { Enclosing } from "../../number/enclosing.js";
import { type FunctionName, recordOf } from "../../number/functions/index.js";
import type { Coefficient } from "../../polynomial/coefficient.js";
import { magnitudes } from "../fixpoint/error-domain.js";
import { type Errors, type Requesting, fixpoint } from "../fixpoint/fixpoint.js";
import { total, uncertified, unprovable } from "../region.js";
import { assumedTail } from "../replay/assumption.js";
import { type Application, type Replay, type Replayed, inputsOf } from "../replay/node.js";
import { type Norm, normsByDegree } from "./norm.js";

/** Tₛ of a node. */
interface Tail<A> {
  readonly node: Replayed<A>;
  readonly level: number;
  /** What its rule has worked out from the heads, for each operand. */
  readonly products: Product<A>[];
}

/** A bound on the tail of a product from those of its factors. */
type Product<A> = (tailOfA: A, tailOfB: A) => A;

/**
 * Bounds Σ (i + j)ˢ·aᵢ·bⱼ over i + j > N. Where j > N, (i + j)ˢ ≤ (1 + i/(N + 1))ˢ·jˢ, and where both are,
 * (i + j)ˢ ≤ (2/(N + 1))ˢ·iˢ·jˢ. With `chained`, each term has the factor j/(i + j) of the chain rule too.
 */
const productRule = <A>(K: Enclosing<A>, a: readonly A[], b: readonly A[], s: number, chained: boolean): Product<A> => {
  const N = a.length - 1;
  const ratio = (p: number, q: number): A => K.div(K.constant(p), K.constant(q));
  const isLive = (x: A): boolean => !K.isKnownZero(x);
  const c = chained ? b.map((x, j) => K.mul(x, K.constant(j))) : b;
  const [degreeA, degreeC] = [a.findLastIndex(isLive), c.findLastIndex(isLive)];
  let heads = K.zero;
  for (let n = N + 1; n <= degreeA + degreeC; n++) {
    const sum = K.dot(a.slice(n - degreeC, degreeA + 1), c.slice(n - degreeA, degreeC + 1).reverse());
    heads = K.add(heads, K.mul(sum, K.powInteger(K.constant(n), chained ? s - 1 : s)));
  }
  const raised = (x: A, i: number): A => (s > 0 && isLive(x) ? K.mul(x, K.powInteger(ratio(N + 1 + i, N + 1), s)) : x);
  const sizeA = total(K, a.map(raised));
  const divided = chained ? c.map((x, j) => K.div(x, K.constant(N + 1 + j))) : c;
  const sizeB = total(K, divided.map(raised));
  const tails = K.powInteger(ratio(2, N + 1), s);
  return (p, q) => K.add(heads, K.dot([sizeA, sizeB, K.mul(tails, p)], [q, p, q]));
};

type TailOf<A> = (node: Replayed<A>, level?: number) => Requesting<Tail<A>, A>;
type TermsOf<A> = (node: Replayed<A>) => readonly Coefficient<A>[];

/** A bound on Tₛ of any node, at any level s. `termsOf` gives the terms of a node up to degree N. */
export const tailsByLevel = <A>(
  { K, builder, dimension }: Replay<A>,
  norm: Norm<A>,
  N: number,
  termsOf: TermsOf<A>,
  tick: Tick,
): ((node: Replayed<A>, level: number) => A) => {
  const byDegree = normsByDegree(K, norm, N);
  const head = memoized((node: Replayed<A>) => byDegree(termsOf(node)));
  const levelsOf = memoized((node: Replayed<A>) =>
    memoized((level: number): Tail<A> => ({ node, level, products: [] })),
  );
  const [first, second] = [K.constant(N + 1), K.constant(N + 2)];
  const none = new Array<A>(N + 1).fill(K.zero);

  const product = (tail: Tail<A>, k: number, p: Replayed<A>, q?: Replayed<A>, chained: boolean = false): Product<A> =>
    (tail.products[k] ??= productRule(K, head(p), q === undefined ? none : head(q), tail.level, chained));

  function* chainRule(T: TailOf<A>, tail: Tail<A>, y: Application<A>): Requesting<Tail<A>, A> {
    const integrand = builder.integrandOf(y);
    if (integrand !== undefined) return yield* T(integrand);
    if (y.op === "reciprocal") {
      // With Y the head of y = 1/a, a·Y = 1 + d for a d without a head, and y − Y = −y·d.
      const d = product(tail, 0, y.operands[0], y)(yield* T(y.operands[0]), K.zero);
      return product(tail, 1, y)(yield* T(y), d);
    }
    // θy = slope·θg. A slope that converges also keeps g off the singular points of the function.
    let sum = K.zero;
    for (const [k, slope] of builder.slopesOf(y).entries())
      sum = K.add(sum, product(tail, k, slope, y.operands[k], true)(yield* T(slope), yield* T(y.operands[k])));
    return sum;
  }

  function* rule(self: Errors<Tail<A>, A>, tail: Tail<A>): Requesting<Tail<A>, A> {
    const { node, level: s } = tail;
    const T: TailOf<A> = (operand, level = s) => self(levelsOf(operand)(level));
    const [a, b] = inputsOf(node);
    switch (node.op) {
      case "value":
      case "variable":
        return K.zero;
      case "source":
        // The weights of a simplex are below those of its polydisc.
        return assumedTail(K, node.assumed, norm.radii, N, s);
      case "knot":
      case "neg":
        return yield* T(a);
      case "add":
      case "sub":
        return K.add(yield* T(a), yield* T(b));
      case "mul":
        return product(tail, 0, a, b)(yield* T(a), yield* T(b));
      case "apply":
      case "reciprocal":
      case "atan2":
        return yield* chainRule(T, tail, node);
      case "diff":
      case "set":
      case "divide": {
        // Degree n + 1 goes to n, with a factor of at most (n + 1)/r, or 1/r for a division in the plain weights.
        const isPlain = node.op !== "diff" && (norm.kind === "polydisc" || dimension === 1);
        return K.div(yield* T(a, isPlain ? s : s + 1), norm.radii[node.axis]);
      }
      case "integrate": {
        // r·Σ (n + 1)ᵐ·aₙ over n ≥ N.
        const m = norm.kind === "simplex" ? s - 1 : s;
        const rest =
          m < 0 ? K.div(yield* T(a, 0), second) : K.mul(yield* T(a, m), K.powInteger(K.div(second, first), m));
        return K.mul(norm.radii[node.axis], K.add(K.mul(head(a)[N], K.powInteger(first, m)), rest));
      }
    }
  }

  const solve = fixpoint<Tail<A>, A>(magnitudes(K), (self) => (tail) => rule(self, tail), tick);
  return (node, level) => K.magnitude(solve(levelsOf(node)(level)));
};

/** Whether the chain rule would never come back to a function that it has met. */
const hasEndlessSlopes = (name: FunctionName): boolean => {
  const { derivative } = recordOf(name);
  const last =
    derivative.kind === "slope" && derivative.partner !== null ? recordOf(derivative.partner).derivative : derivative;
  return last.kind === "taylor" && last.integrand === null;
};

/** T₀ of each root, with the proof that every series keeps to its branch. */
export const tailsIn = <A>(replayed: Replay<A>, norm: Norm<A>, N: number, termsOf: TermsOf<A>, tick: Tick): A[] => {
  const endless = replayed.nodes.find((node) => node.op === "apply" && hasEndlessSlopes(node.name));
  if (endless?.op === "apply")
    throw unprovable(
      `the derivatives of ${endless.name} are ever new functions, so the tail of its series has no bound.`,
    );
  const { K, nodes, roots } = replayed;
  const tailOf = tailsByLevel(replayed, norm, N, termsOf, tick);
  const tails = roots.map((root) => tailOf(root, 0));
  // The series of an angle runs on through the cut, where atan2 jumps.
  for (const node of nodes)
    if (node.op === "atan2")
      if (!K.isKnownLess(total(K, [...normsByDegree(K, norm, N)(termsOf(node)), tailOf(node, 0)]), K.pi()))
        throw uncertified("atan2 may cross its cut along the negative axis");
  return tails;
};
