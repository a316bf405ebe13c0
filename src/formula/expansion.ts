/** Series from text: a formula round a point. */
import { CotensorError, type Result, attempt } from "../common/error.js";
import type { Limits } from "../common/limits.js";
import { alphabetically } from "../graph/walk.js";
import type { Domain } from "../number/domain.js";
import { Printed } from "../common/printing.js";
import type { Series, Space } from "../series/series.js";
import { space } from "../series/space.js";
import type { Constant } from "../number/constant.js";
import type { ByName, Variables } from "../series/variables.js";
import { type PointInput, readPoint } from "./box.js";
import { type Bindings, byPosition, evaluateConstant } from "../graph/evaluate.js";
import { type Expression, ZERO, isZero } from "../graph/expression.js";
import { type ParseOptions, readFormula } from "./formula.js";
import { type Misreading, tellingOf, warningsLeft } from "./misreadings/misreadings.js";
import { taylorSeriesOf } from "./singular-parts.js";

export interface ExpansionOptions {
  /** The variables, in order. */
  readonly variables?: readonly string[];
  readonly limits?: Partial<Limits>;
}

/** Named lazy series round a common centre. Each variable of the space is the offset from that centre. */
export class Expansion<A, V extends Variables = string[]> extends Printed {
  readonly space: Space<A, V>;
  readonly center: readonly A[];
  readonly functions: Readonly<Record<string, Series<A, V>>>;
  /** What may not be as it was meant, and how to settle it. */
  readonly warnings: readonly string[];
  /** @internal The centre as it was written. */
  readonly exactCenter: readonly Expression[];
  /** @internal */
  readonly misreadings: readonly Misreading[];

  /** @internal */
  constructor(
    S: Space<A, V>,
    center: readonly Expression[],
    functions: readonly [string, Series<A, V>][],
    misreadings: readonly Misreading[],
  ) {
    super();
    this.space = S;
    this.center = center.map((c) => evaluateConstant(S.domain, c));
    this.functions = Object.fromEntries(functions);
    this.exactCenter = center;
    this.misreadings = misreadings;
    this.warnings = warningsLeft(misreadings);
  }

  /** @internal The same expansion, with its variables known only at run time. */
  get erased(): Expansion<A> {
    return this as unknown as Expansion<A>;
  }

  /** What it is of, and where it is centred. It forces nothing. */
  toString(): string {
    const at = this.center.map(this.space.domain.show).join(", ");
    return `Expansion(${this.space.toString()}) of ${Object.keys(this.functions).join(", ")} at ${at}`;
  }
}

export const checkCentre = (at: ReadonlyMap<string, Expression>, names: readonly string[]): void => {
  const stray = [...at.keys()].find((name) => !names.includes(name));
  if (stray !== undefined)
    throw new CotensorError("usage", `the centre has ${stray}, but the variables are ${names.join(", ")}.`);
};

export const parseOptionsFor = <A>(domain: Domain<A>, { variables, limits }: ExpansionOptions): ParseOptions => ({
  variables,
  limits,
  complex: domain.numbers === "complex",
});

/** Binds each variable to its centre plus its offset. */
export const centredAt = <A, V extends Variables>(
  S: Space<A, V>,
  center: readonly Expression[],
): Bindings<Series<A, V>> =>
  byPosition(
    S.names,
    S.names.map((name: V[number], k) =>
      isZero(center[k]) ? S.variables[name] : S.variables[name].add(evaluateConstant(S.algebra, center[k])),
    ),
  );

/** A space in place of a domain gives the variables and the limits too. */
export const settingOf = <A, O extends ExpansionOptions>(
  target: Domain<A> | Space<A, string[]>,
  options: O,
): [Domain<A>, O] =>
  typeof target === "object" && target !== null && "names" in target && "domain" in target
    ? [target.domain, { ...options, variables: target.names, limits: { ...target.limits, ...options.limits } }]
    : [target, options];

/**
 * The series of a formula round `at`, or round 0. It is called `f`. Nothing is forced yet. Given a space in place of a
 * domain, it is a series of that space.
 */
export function expand<A, V extends Variables>(
  S: Space<A, V>,
  formula: string,
  options?: Omit<ExpansionOptions, "variables"> & {
    readonly at?: string | Partial<ByName<NoInfer<V>[number], Constant>>;
  },
): Result<Expansion<A, V>>;
export function expand<A>(
  domain: Domain<A>,
  formula: string,
  options?: ExpansionOptions & { readonly at?: PointInput },
): Result<Expansion<A>>;
export function expand<A>(
  target: Domain<A> | Space<A, string[]>,
  formula: string,
  given: ExpansionOptions & { readonly at?: string | object } = {},
): Result<Expansion<A>> {
  return attempt(() => {
    const [domain, options] = settingOf(target, given);
    const parsing = parseOptionsFor(domain, options);
    const at = readPoint((options.at ?? {}) as PointInput, parsing);
    const { expression, variables: free, misreadings } = readFormula(formula, parsing, { needsVariable: true });
    const names = free.length > 0 ? free : at.size > 0 ? [...at.keys()].sort(alphabetically) : ["x"];
    checkCentre(at, names);
    const center = names.map((name) => at.get(name) ?? ZERO);
    const S = space<A, string[]>(domain, names, options).centredAt(center);
    const open = misreadings.filter(({ variable }) => variable === undefined || !at.has(variable));
    const f = tellingOf(open, () => taylorSeriesOf(S, centredAt(S, center), expression, formula));
    return new Expansion(S, center, [["f", f]], open);
  });
}
