/** Accuracy, size and budget have one name each in all solvers and commands. Some take a second name for one of them. */
import { CotensorError } from "./error.js";

export const ALIASES = { tolerance: "width", order: "degree", budget: "steps" } as const;

/** The value of an option under either of its names. */
export const optionOf = <Name extends keyof typeof ALIASES, O extends { readonly [Key in Name]?: unknown }>(
  options: O | undefined,
  name: Name,
): O[Name] | undefined => {
  const value = options?.[name];
  const other = (options as Readonly<Record<string, O[Name]>> | undefined)?.[ALIASES[name]];
  if (value === undefined || other === undefined || value === other) return value ?? other;
  throw new CotensorError("usage", `\`${ALIASES[name]}\` is another name for \`${name}\`. Give one of them.`);
};
