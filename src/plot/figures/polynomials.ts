/** The figure of any results in the stored format. */
import type { Tick } from "../../common/budget.js";
import { degreeOf } from "../../cotensor/monomial.js";
import { readFunction } from "../../formula/formula.js";
import { readExact } from "../../number/constant.js";
import { compare } from "../../number/fraction.js";
import { divergenceWarning } from "../../series/divergence.js";
import { coordinateOf } from "../../stored/basis.js";
import { logSize } from "../../series/radius.js";
import type { Stored, StoredNumber } from "../../stored/format.js";
import { polynomialOf } from "../../stored/polynomial.js";
import { colorOf } from "../svg/colors.js";
import type { Cut } from "./curve.js";
import { curvePanels } from "./curves.js";
import { guessWindow } from "../sampling/truncation.js";
import type { Figure } from "../svg/figure.js";
import { mapPanels } from "./maps.js";
import { type PlotOptions, cannotDraw, namesOf, viewOf } from "../options.js";
import { ROUGH, sumOf } from "../samples.js";
import { type Window, checkWindow, readWindow, sliceNotes, storedWindow, within } from "../sampling/window.js";
import { describeBox } from "../captions/statements.js";

const MOST_CURVES = 24;

export const COMPLEX = "the coefficients are complex, and a picture needs real ones.";

const checkReal = ({ center = [], functions }: Stored): void => {
  const isComplex = (x: StoredNumber): boolean => typeof x === "object" && "re" in x;
  if (center.some(isComplex) || Object.values(functions).some(({ terms }) => terms.some((t) => isComplex(t.value))))
    throw cannotDraw(COMPLEX);
};

const orderOf = ({ order, basis, functions }: Stored): string => {
  const degrees = Object.values(functions).map(({ terms }) => degreeOf(terms.at(-1)?.index ?? []));
  return basis === "taylor" && order !== undefined ? `order ${order}` : `degree ${Math.max(...degrees)}`;
};

const claimOf = (stored: Stored, names: readonly string[]): string => {
  const bounds = names.map((name) => stored.functions[name].bound);
  const box = storedWindow(stored);
  if (box === undefined || !bounds.every((bound) => bound !== undefined)) return "no bound on the error is proved";
  const bound = bounds.reduce((a, b) => (compare(readExact(a), readExact(b)) < 0 ? b : a));
  return `the error is proved to be at most ${bound} for ${describeBox(box)}`;
};

/** A warning for each function whose series diverges at the far corner of the window. */
const divergenceIn = (window: Window, { stored, polynomial }: Cut, names: readonly string[]): string[] => {
  if (stored.basis !== "taylor") return [];
  const logCorner = window.box.map(([lo, hi], k) =>
    logSize(ROUGH, ROUGH.magnitude(coordinateOf(ROUGH, stored, k)(ROUGH.fromBounds(lo, hi)))),
  );
  return names.flatMap((name) => {
    const radius = (polynomial?.(name) ?? polynomialOf(ROUGH, stored, name)).radiusIfDivergent(logCorner);
    const where = `at the edge of ${describeBox(window)}`;
    return radius === undefined ? [] : [divergenceWarning(`the series of ${name}`, where, radius)];
  });
};

export const polynomialFigure = (cuts: readonly Cut[], options: PlotOptions, tick: Tick): Figure => {
  const view = viewOf(options, ["graph", "surface"], "a polynomial");
  const last = cuts[cuts.length - 1].stored;
  const { variables } = last;
  const names = namesOf(options, Object.keys(last.functions));
  for (const { stored } of cuts) {
    checkReal(stored);
    if (stored.variables.join() !== variables.join() || !names.every((name) => Object.hasOwn(stored.functions, name)))
      throw cannotDraw("results in one picture need the same variables and the same functions.");
  }
  if (cuts.length * names.length > MOST_CURVES)
    throw cannotDraw(`${cuts.length * names.length} curves are too many. Name up to ${MOST_CURVES}.`);
  if (options.f !== undefined && names.length > 1)
    throw cannotDraw(`f can be compared with one function only. Name one of ${names.join(", ")}.`);
  const window =
    options.on === undefined
      ? (storedWindow(last) ?? guessWindow(last))
      : readWindow(options.on, variables, options.limits);
  checkWindow(window, view);

  const curves = cuts.flatMap((cut, i) =>
    names.map((name, j) => {
      const { stored } = cut;
      const [box, { bound }] = [storedWindow(stored), stored.functions[name]];
      const label = names.length === 1 ? orderOf(stored) : cuts.length === 1 ? name : `${name}, ${orderOf(stored)}`;
      const proved = box && bound !== undefined ? within(window, box) : undefined;
      return { ...cut, ...sumOf(stored, name), name, label, color: colorOf(i * names.length + j), bound, proved };
    }),
  );
  const f = options.f === undefined ? undefined : readFunction(options.f, variables, options.limits);
  const scene = { window, curves, f, tick };
  const claims = cuts.map(({ stored }) => claimOf(stored, names));
  const isShared = cuts.length > 1 && claims.every((claim) => claim === claims[0]);
  const notes = isShared
    ? [`At each order, ${claims[0]}.`]
    : claims.map((claim, k) => `At ${orderOf(cuts[k].stored)}, ${claim}.`);
  // A window that was not asked for shows on purpose where the series runs away, and a proved box needs no guess.
  const isProved = storedWindow(last)?.box.every(
    ([lo, hi], k) => compare(lo, window.box[k][0]) <= 0 && compare(window.box[k][1], hi) <= 0,
  );
  const warnings = options.on === undefined || isProved ? [] : divergenceIn(window, cuts[cuts.length - 1], names);
  for (const warning of warnings) options.onWarning?.(warning);
  return {
    title: `${names.join(", ")} as a polynomial in ${variables.join(", ")}`,
    notes: [...notes, ...sliceNotes(window), ...warnings.map((warning) => `Warning: ${warning}`)],
    panels: window.free.length === 1 ? curvePanels(scene) : mapPanels(scene, view === "surface"),
  };
};
