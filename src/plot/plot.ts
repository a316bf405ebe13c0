/** From any result to its picture. */
import { Integral } from "../approximate/integral.js";
import { Certificate } from "../certify/certificate.js";
import { type Tick, startBudget } from "../common/budget.js";
import { CotensorError, type Result, attempt, orThrow } from "../common/error.js";
import { checkNatural } from "../common/limits.js";
import { Profile } from "../evolve/result.js";
import type { CertifiedFlow } from "../flow/certified/result.js";
import type { Flow } from "../flow/plain/plain.js";
import { Expansion } from "../formula/expansion.js";
import { HardCases } from "../hardcases/result.js";
import type { Domain } from "../number/domain.js";
import { isEnclosing } from "../number/enclosing.js";
import { Extrema } from "../range/range.js";
import { Roots } from "../roots/roots.js";
import { SystemRoots } from "../roots/system/result.js";
import { systemFigure } from "./figures/systems.js";
import { Orbit } from "../orbit/result.js";
import { orbitFigure } from "./figures/orbits.js";
import { Polynomial } from "../series/polynomial.js";
import { Series } from "../series/series.js";
import type { Variables } from "../series/variables.js";
import { loadStored } from "../stored/file.js";
import type { Stored } from "../stored/format.js";
import { storePolynomial } from "../stored/polynomial.js";
import { storeExpansion } from "../stored/write.js";
import type { Cut } from "./figures/curve.js";
import type { Figure, Panel } from "./svg/figure.js";
import { hasWidth, isDrawable } from "./svg/range.js";
import { evolutionFigure } from "./figures/evolutions.js";
import { flowFigure, isFlow } from "./figures/flows.js";
import { extremaFigure, integralFigure, rootsFigure } from "./figures/graphs.js";
import { hardCasesFigure } from "./figures/hard-cases.js";
import { type PlotOptions, cannotDraw, namesOf, viewOf } from "./options.js";
import { ordersFigure } from "./figures/orders.js";
import { COMPLEX, polynomialFigure } from "./figures/polynomials.js";
import { drawFigure } from "./svg/svg.js";
import { checkWindow, readWindow, tooManyVariables } from "./sampling/window.js";

/** A certificate, an approximation, a spectral solution, a model or a loaded file. */
type Polynomials<A, V extends Variables> = Polynomial<A, V> | Stored | { toJSON(): Stored };

/** What has a picture. The polynomials of a list share one. */
export type Plottable<A = unknown, V extends Variables = string[]> =
  | Series<A, V>
  | Expansion<A>
  | Expansion<A, V>
  | Polynomials<A, V>
  | readonly Polynomials<A, V>[]
  | Roots
  | SystemRoots
  | Extrema
  | Integral
  | Flow
  | CertifiedFlow
  | Profile
  | Orbit
  | HardCases;

const DEFAULT_WIDTH = 720;
const [LEAST_WIDTH, MOST_WIDTH] = [360, 4000];

const checkDomain = <A>(K: Domain<A>): void => {
  if (K.numbers === "real" || isEnclosing(K)) return;
  throw cannotDraw(K.numbers === "complex" ? COMPLEX : `the values of ${K.name} are not real numbers.`);
};

/** Refuses what cannot be drawn, and forces nothing. */
export const checkExpansion = <A>({ space, functions }: Expansion<A>, options: PlotOptions): void => {
  const view = viewOf(options, ["graph", "surface", "orders"], "a series");
  checkDomain(space.domain);
  namesOf(options, Object.keys(functions));
  if (options.on !== undefined) checkWindow(readWindow(options.on, space.names, options.limits), view);
  else if (space.names.length > 2 && view !== "orders") throw tooManyVariables(space.names);
  else if (space.names.length === 1 && view === "surface") throw cannotDraw("a surface needs two variables.");
};

const expansionFigure = <A>(expansion: Expansion<A>, options: PlotOptions, tick: Tick): Figure => {
  checkExpansion(expansion, options);
  const orders = [options.order ?? []].flat();
  if (orders.length === 0) throw cannotDraw("a series needs an order to be cut at, as in { order: 20 }.");
  for (const order of orders) checkNatural(order, "the order");
  orders.sort((a, b) => a - b);
  if (options.view === "orders") return ordersFigure(expansion, orders, options, tick);
  const cuts = orders.map((order): Cut => {
    tick();
    return {
      stored: storeExpansion(expansion, order),
      polynomial: (name) => expansion.functions[name].truncate(order),
    };
  });
  return polynomialFigure(cuts, options, tick);
};

const cutOf = (subject: unknown): Cut => {
  if (subject instanceof Certificate)
    return { stored: subject.toJSON(), certificate: subject, polynomial: (name) => subject.polynomial(name) };
  if (subject instanceof Polynomial)
    return (checkDomain(subject.domain), { stored: storePolynomial(subject), polynomial: () => subject });
  const json: unknown = typeof Object(subject).toJSON === "function" ? Object(subject).toJSON() : subject;
  if ("functions" in Object(json)) return { stored: orThrow(loadStored(json)) };
  throw cannotDraw(
    "_tag" in Object(subject)
      ? "it is an Either. Take its value out first, as with orThrow."
      : "it is no result of cotensor.",
  );
};

/** A picture reads the names of the variables at run time, and needs no dimension tag. */
const isSeries = <A>(subject: unknown): subject is Series<A, string[]> => subject instanceof Series;

const figureOf = <A, V extends Variables>(subject: Plottable<A, V>, options: PlotOptions, tick: Tick): Figure => {
  if (subject instanceof Expansion) return expansionFigure(subject.erased, options, tick);
  if (isSeries<A>(subject))
    return expansionFigure(new Expansion(subject.space, subject.space.center, [["f", subject]], []), options, tick);
  if (subject instanceof Roots) return rootsFigure(subject, options, tick);
  if (subject instanceof SystemRoots) return systemFigure(subject, options, tick);
  if (subject instanceof Extrema) return extremaFigure(subject, options, tick);
  if (subject instanceof Integral) return integralFigure(subject.enclosure, options, tick);
  if (subject instanceof Profile) return evolutionFigure(subject, options, tick);
  if (subject instanceof Orbit) return orbitFigure(subject, options);
  if (isFlow(subject)) return flowFigure(subject, options, tick);
  if (subject instanceof HardCases) return hardCasesFigure(subject, options);
  const cuts = [subject].flat().map(cutOf);
  if (cuts.length === 0) throw cannotDraw("the list is empty.");
  return polynomialFigure(cuts, options, tick);
};

/** A picture of a result, as the text of an SVG file. It is drawn from samples, and proves nothing. */
export const plot = <A, V extends Variables = string[]>(
  subject: Plottable<A, V>,
  options: PlotOptions = {},
): Result<string> =>
  attempt(() => {
    const { title, values: range, width = DEFAULT_WIDTH } = options;
    if (!(typeof width === "number" && width >= LEAST_WIDTH && width <= MOST_WIDTH))
      throw new CotensorError("usage", `the width is from ${LEAST_WIDTH} to ${MOST_WIDTH}, not ${String(width)}.`);
    if (
      range !== undefined &&
      !(Array.isArray(range) && range.every(Number.isFinite) && range.every(isDrawable) && hasWidth(range))
    )
      throw new CotensorError("usage", "values takes two numbers, the lower one first.");
    const figure = figureOf(subject, options, startBudget(options, "drawing"));
    const framed = (panel: Panel, k: number): Panel => {
      if (range === undefined || k > 0) return panel;
      const { field, y } = panel;
      if (field !== undefined) return { ...panel, field: { ...field, range } };
      if (y.scale === "log" && range[0] <= 0) throw cannotDraw("a logarithmic axis shows positive values only.");
      return { ...panel, y: { ...y, range: y.scale === "log" ? [Math.log10(range[0]), Math.log10(range[1])] : range } };
    };
    const words = String(title ?? figure.title).replace(/\s+/g, " ");
    return drawFigure({ ...figure, title: words.trim(), panels: figure.panels.map(framed) }, Math.round(width));
  });
