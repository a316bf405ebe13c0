/** Reads a picture back as a person would: places are turned into values by the labels of the ticks. */
import { orThrow } from "cotensor";
import { type PlotOptions, plot } from "cotensor/plot";
import { expect } from "vitest";

type Point = [number, number];

const numberOf = (label: string) => Number(label.replaceAll("−", "-"));

export const wordsOf = (svg: string) =>
  [...svg.matchAll(/<text[^>]*>(.*?)<\/text>/g)]
    .map(([, words]) => words.replace(/<[^>]*>/g, "").replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)))
    .join(" ");

/** Tags nest, no markup is left in the text, and every number is one. */
export const expectWellFormed = (svg: string) => {
  const open: string[] = [];
  const rest = svg.replace(
    /<(\/?)(svg|title|g|rect|path|text|tspan)(?: [\w-]+="[^"<>]*")*(\/?)>/g,
    (_, ends, name, empty) => {
      if (ends) expect(open.pop()).toBe(name);
      else if (!empty) open.push(name);
      return "";
    },
  );
  expect(open).toEqual([]);
  expect(rest).not.toMatch(/[<>]|&(?!#\d+;)|(?!\n)[\p{Cc}\p{Cs}]/u);
  expect(svg).not.toMatch(/NaN|Infinity|undefined/);
};

const strokesOf = (d: string) =>
  [...d.matchAll(/M([^Ml]*)l([^Mz]*)/g)].map(([, start, steps]) => {
    const numbers = `${start} ${steps}`.match(/-?[\d.]+/g)!.map(Number);
    let [x, y] = [0, 0];
    return numbers.flatMap((n, k): Point[] => (k % 2 === 0 ? [[(x += n), (y += numbers[k + 1])]] : []));
  });

/** Each panel's marks in the coordinates of the data. On a logarithmic axis those are the powers of ten. */
export const panelsOf = (svg: string) =>
  [...svg.matchAll(/<svg width="(\d+)" height="(\d+)">(.*?)<g fill="#5b6270">(.*?)<\/g>/gs)].map(
    ([, , h, body, labels]) => {
      const ticks = [...labels.matchAll(/<text x="(.*?)" y="(.*?)"([^>]*)>([^<]*)(?:<tspan[^>]*>([^<]*))?/g)];
      const axis = (isX: boolean) => {
        const own = ticks.filter((t) => t[3].includes("middle") === isX);
        const [[a, u], [b, v]] = [own[0], own.at(-1)!].map((t) => [isX ? +t[1] : +t[2] - 4, numberOf(t[5] ?? t[4])]);
        return (pixel: number) => u + ((v - u) * (pixel - a)) / (b - a);
      };
      const [x, y] = [axis(true), axis(false)];
      const paths = [...body.matchAll(/<path d="([^"]*)"([^>]*)>/g)];
      const marks = (style: RegExp) =>
        paths
          .filter((path) => style.test(path[2]))
          .map((path) => strokesOf(path[1]).map((stroke) => stroke.map(([a, b]): Point => [x(a), y(b)])));
      const boxes = paths.flatMap(([, d]) =>
        [...d.matchAll(/M(\S+) (\S+?)H(\S+?)V(\S+?)H/g)].map(([, l, t, r, b]) => [x(+l), x(+r), y(+b), y(+t)]),
      );
      return {
        range: [y(+h), y(0)],
        /** The height of one pixel. */
        pixel: y(0) - y(1),
        lines: marks(/fill="none"(?!.*dash)/),
        dashed: marks(/dash/),
        bands: marks(/fill-opacity/).map((band) => band.flat()),
        dots: marks(/(?<!#fff)" stroke-width="[\d.]+" stroke-linecap/).map((dots) => dots.map(([dot]) => dot)),
        regions: marks(/evenodd/),
        boxes,
      };
    },
  );

export const draw = (subject: any, options?: PlotOptions) => {
  const svg = orThrow(plot(subject, options));
  expectWellFormed(svg);
  return svg;
};

/** How far the points are from the graph of f. There must be some. */
export const farthest = (points: number[][], f: (x: number) => number) =>
  points.length === 0 ? NaN : Math.max(...points.map(([x, y]) => Math.abs(y - f(x))));
