/** Shows the worker's answers. Text goes in as text; the only markup is that of the typesetter and of `plot`. */
import temml from "temml";
import "temml/dist/Temml-Local.css";
import type { Answer, Part } from "./problem.js";

export const byId = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;

const PARTS: readonly Part[] = ["series", "bound", "picture"];

const make = (tag: string, ...children: (Node | string)[]): HTMLElement => {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
};

const fill = (part: Part, className: string, ...children: (Node | string)[]): void => {
  byId(part).className = `part ${className}`;
  byId(part).replaceChildren(...children);
};

const offer = (svg: string | undefined): void => {
  const link = byId<HTMLAnchorElement>("save");
  URL.revokeObjectURL(link.href);
  link.hidden = svg === undefined;
  if (svg !== undefined) link.href = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
};

const typeset = (latex: string): HTMLElement => {
  const line = make("div");
  line.className = "function";
  temml.render(latex.replaceAll("\\frac", "\\dfrac"), line, { wrap: "tex" });
  return line;
};

export const markStale = (): void => {
  for (const part of PARTS) byId(part).classList.add("stale");
  byId("results").ariaBusy = "true";
  byId("status").textContent = "Working…";
};

export const show = (answer: Answer): void => {
  switch (answer.kind) {
    case "progress":
      byId("status").textContent = answer.words;
      return;
    case "series":
      return fill("series", "", ...answer.latex.map(typeset), make("small", answer.note));
    case "bound": {
      const claim = make(
        "p",
        "Proved: everywhere in the box, the error is at most ",
        make("strong", answer.bound),
        ".",
      );
      const details = make(
        "details",
        make("summary", "The polynomial that this is about"),
        make("pre", answer.statement),
      );
      return fill("bound", "", claim, ...answer.warnings.map((warning) => make("small", warning)), details);
    }
    case "picture":
      offer(answer.svg);
      return fill("picture", "", new DOMParser().parseFromString(answer.svg, "image/svg+xml").documentElement);
    case "failed":
      return fill(answer.part, "failed", make("pre", answer.message));
    case "done":
      for (const part of PARTS) if (byId(part).classList.contains("stale")) fill(part, "");
      if (byId("picture").querySelector("svg") === null) offer(undefined);
      byId("results").ariaBusy = "false";
      byId("status").textContent = answer.words;
  }
};
