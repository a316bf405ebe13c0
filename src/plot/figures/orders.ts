/** The error of a series against its order: the bound that is proved at each order, and the error at sample points. */
import type { Certificate } from "../../certify/certificate.js";
import { certify } from "../../certify/certify.js";
import type { Tick } from "../../common/budget.js";
import { orThrow, unless } from "../../common/error.js";
import type { Expansion } from "../../formula/expansion.js";
import { readFunction } from "../../formula/formula.js";
import type { Ball } from "../../number/ball.js";
import type { Stored } from "../../stored/format.js";
import { storeExpansion } from "../../stored/write.js";
import { ALERT, colorOf } from "../svg/colors.js";
import { guessWindow } from "../sampling/truncation.js";
import { type Axis, type Figure, dots, line, logPanel, pointsOf } from "../svg/figure.js";
import { evenly, extent, padded } from "../svg/range.js";
import { type PlotOptions, cannotDraw, namesOf } from "../options.js";
import { ROUGH, ballsOf, finestFor, log10Of, sampleError, sampleFinely, sumOf } from "../samples.js";
import { checkWindow, gridOf, readWindow } from "../sampling/window.js";
import { describeBox } from "../captions/statements.js";

const MOST_ORDERS = 21;
const AHEAD = 4;
/** The difference of two samples cancels, so it is taken with all the bits that they can have. */
const FINE = ballsOf(Infinity);
/** The samples are the corners of the box at least. */
const MOST_VARIABLES = 8;

export const ordersFigure = <A>(
  expansion: Expansion<A>,
  given: readonly number[],
  options: PlotOptions,
  tick: Tick,
): Figure => {
  const { method, limits } = options;
  const variables = expansion.space.names;
  const top = Math.max(...given);
  const orders = given.length > 1 ? given : [...new Set(evenly([0, top], MOST_ORDERS).map(Math.round))];
  const names = namesOf(options, Object.keys(expansion.functions));
  if (options.f !== undefined && names.length > 1) throw cannotDraw("f can be compared with one function only.");
  const window =
    options.on === undefined
      ? guessWindow(storeExpansion(expansion, top), 0.5)
      : readWindow(options.on, variables, limits);
  checkWindow(window, "orders");
  const sides = window.free.length;
  if (sides > MOST_VARIABLES) throw cannotDraw(`errors are sampled in up to ${MOST_VARIABLES} variables.`);

  const on = Object.fromEntries(variables.map((name, k) => [name, window.box[k]]));
  const prove = (order: number): Certificate | undefined =>
    unless(["uncertified"], () => orThrow(certify(expansion, { on, order, method, limits, onProgress: () => tick() })));
  // A search for a proof that fails is slow, and would fail at the other orders too.
  const best = prove(top);
  const certificates = orders.map((order) => (order === top ? best : best && prove(order)));
  const cutAt = (order: number, found?: Certificate): Stored => found?.toJSON() ?? storeExpansion(expansion, order);

  const grid = gridOf(window, sides === 1 ? 32 : sides === 2 ? 8 : 2, sides === 2 ? 8 : 2);
  const least = best && ROUGH.log2Size(ROUGH.constant(best.bound));
  const accuracy = Math.min(
    least !== undefined && Number.isFinite(least) ? least - 30 : 0,
    ...names.map((name) => finestFor(sumOf(cutAt(top, best), name), grid)),
  );
  const f = options.f === undefined ? undefined : readFunction(options.f, variables, limits);
  const values = (stored: Stored, name: string): Ball[] => sampleFinely(sumOf(stored, name), grid, accuracy, tick);
  // Without the function, a higher order stands in for it. Where the series may diverge, that must be a near one.
  const higher = top + Math.max(AHEAD, Math.ceil(top / 4));
  const reference = f === undefined && best !== undefined ? cutAt(higher, prove(higher)) : undefined;
  const errorsOf = (stored: Stored, order: number, name: string): (Ball | undefined)[] => {
    if (f !== undefined) return sampleError(f, sumOf(stored, name), grid, accuracy, tick);
    const wanted = values(reference ?? cutAt(order + AHEAD), name);
    return values(stored, name).map((y, k) => FINE.midpoint(FINE.sub(y, wanted[k])));
  };
  const largest = (sizes: readonly (Ball | undefined)[]): number =>
    extent(sizes.map((size) => (size ? log10Of(size) : NaN)))?.[1] ?? NaN;
  const errors = orders.map((order, k) => {
    const stored = cutAt(order, certificates[k]);
    return largest(names.flatMap((name) => errorsOf(stored, order, name)));
  });
  const bounds = certificates.map((c) => largest(names.map((name) => c && ROUGH.constant(c.bounds[name]))));

  const sampled = f ? "error" : reference ? `distance to order ${higher}` : `size of the next ${AHEAD} orders`;
  const x: Axis = { label: "order", range: padded(extent([0, ...orders]), 0.03), scale: "whole" };
  const marks = [
    line(pointsOf(orders, errors), colorOf(0), `${sampled}, sampled`),
    dots(pointsOf(orders, bounds), ALERT, best && "proved bound"),
  ];
  return {
    title: `The error of ${names.join(", ")} against the order`,
    notes: [`For ${describeBox(window)}.${best ? "" : " No bound was proved there."}`],
    panels: [{ ...logPanel(x, "largest error", marks, Infinity), aspect: 0.5 }],
  };
};
