/** A proved bound for a series on a box. The series is written once, in any real domain, and replayed in enclosures. */
import { optionOf } from "../common/aliases.js";
import { outerBounds } from "../box/ends.js";
import { type Control, startBudget } from "../common/budget.js";
import { CotensorError, type Result, attempt, hasCode } from "../common/error.js";
import { checkLimit, checkNatural, withDefaults } from "../common/limits.js";
import { type BoxInput, type OnBox, readBox } from "../formula/box.js";
import type { Expansion } from "../formula/expansion.js";
import { readTolerance } from "../formula/tolerance.js";
import type { Constant } from "../number/constant.js";
import type { Series } from "../series/series.js";
import type { ByName, Variables } from "../series/variables.js";
import type { Certificate } from "./certificate.js";
import { type Certifiable, claimOf } from "./claim.js";
import { CentredErrors, type ErrorModel, IntervalErrors } from "./fixpoint/error-domain.js";
import { UnprovedOnBox } from "./region.js";
import type { TailAssumption } from "./replay/assumption.js";
import { type Task, certifyOrder, certifyTolerance, smallerBox } from "./search.js";

export interface CertifyOptions<A = unknown, V extends Variables = string[]> extends Control {
  readonly on: BoxInput;
  /** The total degree of the polynomial. Give this or `tolerance`. */
  readonly order?: number;
  /** The same as `order`. */
  readonly degree?: number;
  /** The largest bound allowed. The order is then found. */
  readonly tolerance?: Constant;
  /** `best` forces further terms and proves only the tail. `fixpoint` is the paper's model. */
  readonly method?: "best" | "fixpoint";
  /** The error domain of the paper's model. The default is `CentredErrors`. */
  readonly errors?: ErrorModel;
  /** The working precision. By default it rises as needed. */
  readonly bits?: number;
  /** Bounds on the coefficients of series whose tails are unknown. The result holds if they do. */
  readonly assume?: readonly TailAssumption<A, V>[];
}

/** The failure with its way out, which is a smaller box where that may help. */
const explained = <A>(error: CotensorError, task: Task<A>, work: (task: Task<A>) => Certificate): CotensorError => {
  // An error of the series itself, such as a pole at the centre, says more.
  for (const f of task.claim.series) {
    const value = attempt(() => f.value());
    if (value._tag === "Left" && value.left.code !== "inexact") return value.left;
  }
  const { message } = error;
  if (!(error instanceof UnprovedOnBox)) return new CotensorError("uncertified", `no bound was proved: ${message}`);
  const box = smallerBox(task, work);
  const wayOut =
    box === undefined ? "Narrow the box, or move the centre into it" : `There is one on the smaller box ${box}`;
  return new CotensorError("uncertified", `no bound was proved: ${message}. ${wayOut}.`);
};

type OptionsFor<A, V extends Variables, On> = OnBox<CertifyOptions<A, V>, On, NoInfer<V>[number], NoInfer<V>[number]>;

/**
 * Proves that the function exists on the box, and bounds its distance there from a Taylor polynomial. Truncation, rounding
 * and printing are all inside the bound. A later call on the same series keeps the coefficients that this one forced.
 */
export function certify<A, V extends Variables = string[], On extends BoxInput = BoxInput>(
  series: Series<A, V> | Expansion<A, V>,
  options: OptionsFor<A, V, On>,
): Result<Certificate<V[number]>>;
/** The same for several series at once, such as those of `S.system`. */
export function certify<A, V extends Variables, On extends BoxInput, Name extends string>(
  series: ByName<Name, Series<A, V>>,
  options: OptionsFor<A, V, On>,
): Result<Certificate<V[number], Name>>;
export function certify<A, V extends Variables>(
  series: Certifiable<A, V>,
  options: CertifyOptions<A, V>,
): Result<Certificate> {
  return attempt(() => {
    const order = optionOf(options, "order");
    const { on, tolerance, method = "best", bits, assume = [] } = options ?? ({} as CertifyOptions<A, V>);
    const claim = claimOf(series, assume);
    if (on === undefined) throw new CotensorError("usage", 'certify needs a box, as in { on: "x=-1..1" }.');
    if ((order === undefined) === (tolerance === undefined))
      throw new CotensorError("usage", "give either an order or a tolerance.");
    if (method !== "best" && method !== "fixpoint")
      throw new CotensorError("usage", `the method is best or fixpoint, not ${String(method)}.`);
    const { errors = method === "best" ? IntervalErrors : CentredErrors, limits } = options;
    if (typeof errors !== "function")
      throw new CotensorError("usage", "errors is CentredErrors, IntervalErrors or the like.");
    if (order !== undefined) {
      checkNatural(order, "the order");
      checkLimit(withDefaults(limits), "order", order, "the order");
    }
    const goal = tolerance === undefined ? undefined : readTolerance(tolerance, options.limits);
    const box = readBox(on, { variables: claim.series[0].space.names, limits }).map(outerBounds);
    const task: Task<A> = { claim, box, bits, method, errors, share: 1, tick: startBudget(options, "certifying") };
    const work = (t: Task<A>): Certificate => (goal ? certifyTolerance(t, goal) : certifyOrder(t, order as number));
    try {
      return work(task);
    } catch (error) {
      throw hasCode(error, "uncertified") ? explained(error, task, work) : error;
    }
  });
}
