/** SVG elements as text. Every word of a figure passes through `text`, and so is escaped. */
import type { Point } from "./figure.js";

type Attributes = Readonly<Record<string, string | number | undefined>>;

/** XML has no way to hold control characters or lone surrogates, so they become spaces. */
export const escaped = (words: string): string =>
  words.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ").replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);

const tenths = (n: number): number => Math.round(10 * n);

/** `inner` is markup. */
export const element = (name: string, attributes: Attributes, inner?: string): string => {
  const list = Object.entries(attributes).map(([key, value]) =>
    value === undefined
      ? ""
      : ` ${key}="${typeof value === "number" ? Math.round(100 * value) / 100 : escaped(value)}"`,
  );
  return `<${name}${list.join("")}${inner === undefined ? "/>" : `>${inner}</${name}>`}`;
};

export const FONT = 12;

/** A generous guess, since no font is at hand. */
export const widthOf = (words: string, size: number = FONT): number => 0.55 * size * words.length;

export const shortened = (words: string, room: number, size: number = FONT): string => {
  const most = Math.floor(room / widthOf("x", size));
  return words.length <= most ? words : `${words.slice(0, most - 1)}…`;
};

export const wrapped = (words: string, room: number): string[] =>
  words.split(" ").reduce<string[]>((lines, word) => {
    const longer = `${lines.at(-1)} ${word}`;
    return lines.length > 0 && widthOf(longer) <= room ? lines.with(-1, longer) : [...lines, shortened(word, room)];
  }, []);

/** `power` is raised after the words. */
export const text = ([x, y]: Point, words: string, attributes: Attributes = {}, power?: string): string => {
  const raised = power === undefined ? "" : element("tspan", { dy: -5, "font-size": 9 }, escaped(power));
  return element("text", { x, y, ...attributes }, escaped(words) + raised);
};

/** Text that runs upward, centred on a point. */
export const upright = ([x, y]: Point, words: string, room: number): string =>
  text([-y, x], shortened(words, room), { transform: "rotate(-90)", "text-anchor": "middle" });

/** No point that is dropped lies further than this many pixels from the line. */
const SLACK = 0.12;

/** Douglas and Peucker's simplification. */
const simplified = (points: readonly Point[]): Point[] => {
  const kept = new Uint8Array(points.length);
  // Short stretches keep the cost linear on a line that winds many times.
  const pending: [number, number][] = [];
  for (let k = 0; k < points.length; k += 256) pending.push([k, Math.min(k + 256, points.length - 1)]);
  for (let ends = pending.pop(); ends !== undefined; ends = pending.pop()) {
    const [from, to] = ends;
    const [[ax, ay], [bx, by]] = [points[from], points[to]];
    const [dx, dy] = [bx - ax, by - ay];
    kept[from] = kept[to] = 1;
    let [worst, at] = [SLACK * SLACK, -1];
    for (let k = from + 1; k < to; k++) {
      const [x, y] = [points[k][0] - ax, points[k][1] - ay];
      const t = Math.min(Math.max((x * dx + y * dy) / (dx * dx + dy * dy) || 0, 0), 1);
      const distance = (x - t * dx) ** 2 + (y - t * dy) ** 2;
      if (distance > worst) [worst, at] = [distance, k];
    }
    if (at >= 0) pending.push([from, at], [at, to]);
  }
  return points.filter((_, k) => kept[k] === 1);
};

/** Path data through finite points. Steps are differences of rounded places, so rounding does not add up. */
export const pathThrough = (points: readonly Point[]): string => {
  const places = simplified(points).map(([x, y]) => [tenths(x), tenths(y)]);
  if (places.length === 0) return "";
  const steps = places.slice(1).map(([x, y], k) => `${(x - places[k][0]) / 10} ${(y - places[k][1]) / 10}`);
  return `M${places[0][0] / 10} ${places[0][1] / 10}l${steps.join(" ").replace(/ -/g, "-") || "0 0"}`;
};

export const polygon = (points: readonly Point[]): string => (points.length === 0 ? "" : `${pathThrough(points)}z`);
