/** A figure as SVG text. It has a white ground of its own, and no ids, styles or scripts, so any page can hold it. */
import { GRID, INK, MUTED } from "./colors.js";
import type { Figure, Mark, Panel, Point } from "./figure.js";
import { BAR_ROOM, drawColorBar, drawField } from "./heat-map.js";
import { canvasOf, drawKey, drawMark } from "./marks.js";
import { FONT, element, escaped, pathThrough, shortened, text, upright, widthOf, wrapped } from "./markup.js";
import { drawSurface } from "./surface.js";
import { ticksOf } from "./ticks.js";
import { warningsOf } from "../captions/warnings.js";

const [LEFT, RIGHT, UNDER, LINE, TITLE] = [80, 26, 50, 18, 16];
const MOST_KEYS = 16;

const moved = ([x, y]: Point, inner: string): string =>
  element("g", { transform: `translate(${Math.round(x)} ${Math.round(y)})` }, inner);

/** The legend stands above its panel, where it hides nothing. */
const drawLegend = (marks: readonly Mark[], room: number): { markup: string; height: number } => {
  const labelled = new Map<string, Mark>();
  for (const mark of marks) if (mark.label !== undefined && !labelled.has(mark.label)) labelled.set(mark.label, mark);
  let [x, y, markup] = [0, 0, ""];
  for (const [label, mark] of [...labelled].slice(0, MOST_KEYS)) {
    const words = shortened(label, room - 28);
    if (x > 0 && x + 28 + widthOf(words) > room) [x, y] = [0, y + LINE];
    markup += moved([x, y], drawKey(mark) + text([28, 9], words));
    x += 42 + widthOf(words);
  }
  return { markup, height: labelled.size === 0 ? 0 : y + LINE };
};

const drawPanel = ({ x, y, marks, field }: Panel, width: number, height: number): string => {
  const canvas = canvasOf(x.range, y.range, width, height);
  const [across, up] = [ticksOf(x, width / 85), ticksOf(y, Math.max(height / 48, 4))];
  const xs = across.ticks.map(({ at }) => canvas.place([at, 0])[0]);
  const ys = up.ticks.map(({ at }) => canvas.place([0, at])[1]);
  const rules = (stroke: string, [top, bottom]: Point, [left, right]: Point): string => {
    const segment = (...ends: Point[]): string => pathThrough(ends);
    const lines = [...xs.map((a) => segment([a, top], [a, bottom])), ...ys.map((b) => segment([left, b], [right, b]))];
    return element("path", { d: lines.join(""), stroke });
  };
  const drawn = (isDots: boolean): string =>
    marks.map((mark) => ((mark.kind === "dots") === isDots ? drawMark(canvas, mark) : "")).join("");
  const ground = field === undefined ? rules(GRID, [0, height], [0, width]) : drawField(canvas, field);
  const labels = [
    ...across.ticks.map((t, k) => text([xs[k], height + 18], t.text, { "text-anchor": "middle" }, t.power)),
    // Some viewers misplace raised text that is anchored at its end.
    ...up.ticks.map((t, k) =>
      t.power === undefined
        ? text([-8, ys[k] + 4], t.text, { "text-anchor": "end" })
        : text([-22 - widthOf(t.power, 9), ys[k] + 4], t.text, {}, t.power),
    ),
  ];
  return [
    // An inner svg element clips what it holds. Dots stay outside it, to be whole on the frame.
    element("svg", { width, height }, ground + drawn(false)),
    element("rect", { width, height, fill: "none", stroke: MUTED }),
    rules(MUTED, [height, height + 4], [-4, 0]),
    drawn(true),
    element("g", { fill: MUTED }, labels.join("")),
    text([width / 2, height + 35], shortened(across.label, width), { "text-anchor": "middle" }),
    upright([20 - LEFT, height / 2], up.label, height + 30),
  ].join("\n");
};

export const drawFigure = ({ title, notes, panels }: Figure, width: number): string => {
  const room = width - 32;
  const lines = [...notes, ...warningsOf(panels)].flatMap((note) => wrapped(note, room));
  const parts = [
    text([16, 26], shortened(title, room, TITLE), { "font-size": TITLE, "font-weight": "bold" }),
    ...lines.map((line, k) => text([16, 46 + 16 * k], line, { fill: MUTED })),
  ];
  let top = 46 + 16 * lines.length;
  for (const panel of panels) {
    const { field, isSurface, marks, aspect } = panel;
    const [inner, height] = [width - LEFT - RIGHT - (field ? BAR_ROOM - 12 : 0), Math.round(aspect * width)];
    const legend = drawLegend(isSurface ? [] : marks, width - LEFT - RIGHT);
    const body = field && isSurface ? drawSurface(panel, field, inner, height) : drawPanel(panel, inner, height);
    parts.push(moved([LEFT, top], legend.markup));
    parts.push(moved([LEFT, top + legend.height], body + (field ? drawColorBar(field, inner, height) : "")));
    top += legend.height + height + UNDER;
  }
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height: top,
    viewBox: `0 0 ${width} ${top}`,
    role: "img",
    "font-family": "Helvetica, Arial, sans-serif",
    "font-size": FONT,
    fill: INK,
    "stroke-linejoin": "round",
  };
  const head =
    element("title", {}, escaped(shortened(title, 3 * room))) + element("rect", { width, height: top, fill: "#fff" });
  return `${element("svg", attributes, ["", head, ...parts, ""].join("\n"))}\n`;
};
