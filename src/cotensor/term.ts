/**
 * A series as the graph of the primitives that made it. The primitives are few, and everything else is defined once on
 * top of them. Building a term reads no coefficient; an engine forces it.
 */
import type { Named } from "./causality.js";
import type { Directory } from "./directory.js";
import type { MultiIndex } from "./monomial.js";
import type { Powers } from "./powers.js";
import * as Supports from "./support.js";
import type { Support } from "./support.js";
import type { Tree } from "./tree.js";

/** The factors of a weighing: Δₖ = 1 + αₖ for a variable k, or the total degree |α|. */
export type Weights = number | "degree";

/** A series that may refer to itself. */
export interface Knot<A, N extends number> {
  readonly kind: "knot";
  /** Given when a user tied it. The library's own knots are causal whenever their operands are. */
  readonly series?: Named;
  /** Called once, at the first forcing. By then each operand is settled, unless it lies on a cycle with the knot. */
  readonly define: () => Term<A, N>;
  /** The support, where more is known than the body shows. */
  readonly bound?: () => Support;
  /** Run once everything on the knot's cycles is settled. It throws if the definition was not valid. */
  readonly check?: () => void;
  body?: Term<A, N>;
  defining?: boolean;
  /** How many times settling has put off an endless chain of definitions to reach this knot. */
  generation?: number;
}

export type Primitive<A, N extends number> =
  /** A constant, computed from the constant terms of the operands. */
  | { readonly kind: "constant"; readonly value: (constants: A[]) => A }
  /** Coefficients from outside. Each is asked for once. */
  | {
      readonly kind: "source";
      readonly series: Named;
      readonly at: (index: MultiIndex) => A;
      readonly tree?: Tree<A, N>;
    }
  /** a + b, a − b, a·b, a ⊙ b, and a divided by the constant term of b. */
  | { readonly kind: "sum" | "difference" | "product" | "hadamard" | "over" }
  /** `f` of each coefficient, where f(0) = 0. Only the tree engine is given one. */
  | { readonly kind: "image"; readonly f: (a: A) => A }
  /** The Hadamard product with whole weights, or with their inverses. A weight of 0 drops its term. */
  | { readonly kind: "weigh"; readonly weights: Weights; readonly inverse: boolean }
  | { readonly kind: "set" | "lift"; readonly variable: number }
  /** The part of the operand that lies in a region. */
  | { readonly kind: "restriction"; readonly region: Support }
  /**
   * The limit of a sequence built from the operands: its terms of degree d are those of `stage(d)`. A later call may
   * return another term, equal to the first in that degree.
   */
  | { readonly kind: "limit"; readonly stage: (degree: number) => Term<A, N> }
  | Knot<A, N>;

/** A term of a sparse list, with its rank in the graded order. */
export interface Entry<A> {
  readonly rank: number;
  readonly powers: Powers;
  readonly value: A;
}

/** A series with coefficients in A and N variables. Terms in different numbers of variables do not mix. */
export class Term<in out A, in out N extends number> {
  /** That of the primitive. Primitives have many shapes, so inner loops read it from here. */
  readonly kind: Primitive<A, N>["kind"];
  /** Whether every knot below has its body and has passed its check. Only a settled term is forced. */
  settled: boolean;
  /** Whether it lies on a cycle. Known once it is settled. */
  cyclic = false;
  /** Whether a user's rule lies below it, or a definition that settling has put off. Either may lead back to it. */
  mayHideCycle: boolean;
  /** Always true of the series. Settling may narrow it. */
  support: Support;
  /** What the tree engine has computed. */
  directory: Directory<A, Tree<A, N>> | undefined = undefined;
  /** The degrees below this have been forced one coefficient at a time. */
  forcedBelow = 0;
  /** What the packed engine has computed. */
  packed: object | undefined = undefined;
  /** The degrees that are known as sparse lists. */
  sparse: Map<number, readonly Entry<A>[]> | undefined = undefined;
  /** The degrees below this have been left to the engine, and are not tried as sparse lists again. */
  denseBelow = 0;

  /** `support` is needed for the primitives whose operands do not determine it: constants, sources, limits and knots. */
  constructor(
    readonly primitive: Primitive<A, N>,
    readonly operands: readonly Term<A, N>[],
    support?: Support,
  ) {
    this.kind = primitive.kind;
    this.mayHideCycle = operands.some(mayHideCycle);
    // Settling reads the factors of a product that may lie on a cycle.
    const isReady = this.kind !== "knot" && !(this.kind === "product" && this.mayHideCycle);
    this.settled = isReady && operands.every(isSettled);
    this.support = support ?? (supportFromOperands(this) as Support);
  }

  get dimension(): number {
    return this.support.low.length;
  }
}

const isSettled = <A, N extends number>(term: Term<A, N>): boolean => term.settled;

const mayHideCycle = <A, N extends number>(term: Term<A, N>): boolean => term.mayHideCycle;

/** The support that follows from those of the operands, if one does. */
export const supportFromOperands = <A, N extends number>({ primitive, operands }: Term<A, N>): Support | undefined => {
  const s = operands[0]?.support;
  switch (primitive.kind) {
    case "sum":
    case "difference":
      return Supports.join(s, operands[1].support);
    case "product":
      return Supports.times(s, operands[1].support);
    case "hadamard":
      return Supports.meet(s, operands[1].support);
    case "over":
    case "image":
      return s;
    case "weigh":
      return primitive.weights === "degree" ? Supports.withoutConstant(s) : s;
    case "set":
    case "lift":
      return Supports.shifted(s, primitive.variable, primitive.kind === "lift" ? 1 : -1);
    case "restriction":
      return Supports.meet(s, primitive.region);
    case "knot":
      return primitive.bound?.() ?? primitive.body?.support;
    default:
      return undefined;
  }
};

const binary = (
  kind: "sum" | "difference" | "product" | "hadamard" | "over",
): (<A, N extends number>(a: Term<A, N>, b: Term<A, N>) => Term<A, N>) => {
  const primitive = { kind };
  return <A, N extends number>(a: Term<A, N>, b: Term<A, N>) => new Term(primitive, [a, b]);
};

export const sum = binary("sum");
export const difference = binary("difference");
export const product = binary("product");
export const hadamard = binary("hadamard");
export const over = binary("over");

/** `a` divided by variable k, less the terms that lack it. */
export const set = <A, N extends number>(a: Term<A, N>, k: number): Term<A, N> =>
  new Term({ kind: "set", variable: k }, [a]);

/** `a` times variable k. */
export const lift = <A, N extends number>(a: Term<A, N>, k: number): Term<A, N> =>
  new Term({ kind: "lift", variable: k }, [a]);

export const weigh = <A, N extends number>(a: Term<A, N>, weights: Weights, inverse: boolean = false): Term<A, N> =>
  new Term({ kind: "weigh", weights, inverse }, [a]);

export const restrict = <A, N extends number>(a: Term<A, N>, region: Support): Term<A, N> =>
  new Term({ kind: "restriction", region }, [a]);

/** `a` less its constant term, which is not read. */
export const tail = <A, N extends number>(a: Term<A, N>): Term<A, N> => restrict(a, Supports.degrees(a.dimension, 1));

/** ∂a/∂Xₖ = a[k] ⊙ Δₖ */
export const derivative = <A, N extends number>(a: Term<A, N>, k: number): Term<A, N> => weigh(set(a, k), k);

/** ∫₀ a dXₖ = (a ⊙ Δₖ⁻¹)↑k */
export const integral = <A, N extends number>(a: Term<A, N>, k: number): Term<A, N> => lift(weigh(a, k, true), k);
