/** What the page asks, what the worker answers, and a problem as the fragment of a link. */

export const VIEWS = ["graph", "surface", "orders"] as const;

export interface Problem {
  readonly text: string;
  /** Empty for no bound. */
  readonly box: string;
  readonly order: number;
  readonly view: (typeof VIEWS)[number];
  readonly exact: boolean;
}

export interface Job extends Problem {
  readonly id: number;
}

/** The boxes of the page. */
export type Part = "series" | "bound" | "picture";

export type Answer =
  | { readonly kind: "started" }
  | { readonly kind: "progress"; readonly words: string }
  | { readonly kind: "series"; readonly latex: readonly string[]; readonly note: string }
  | { readonly kind: "bound"; readonly bound: string; readonly statement: string; readonly warnings: readonly string[] }
  | { readonly kind: "picture"; readonly svg: string }
  | { readonly kind: "failed"; readonly part: Part; readonly message: string }
  | { readonly kind: "done"; readonly words: string };

export type Reply = Answer & { readonly id: number };

/** Whether two problems have the same series, which the worker then keeps. */
export const isSameSeries = (a: Problem, b: Problem): boolean => a.text === b.text && a.exact === b.exact;

export const toFragment = ({ text, box, order, view, exact }: Problem): string =>
  `#${new URLSearchParams({ text, box, order: String(order), view, exact: exact ? "1" : "0" })}`;

export const fromFragment = (fragment: string): Problem | undefined => {
  const fields = new URLSearchParams(fragment.slice(1));
  const [text, order] = [fields.get("text"), fields.get("order") ?? ""];
  if (text === null) return undefined;
  return {
    text,
    box: fields.get("box") ?? "",
    order: /^\d{1,9}$/.test(order) ? Number(order) : 10,
    view: VIEWS.find((view) => view === fields.get("view")) ?? "graph",
    exact: fields.get("exact") !== "0",
  };
};
