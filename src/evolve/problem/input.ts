/** From the user's equations and options to an evolution problem. */
import { CotensorError } from "../../common/error.js";
import { type EquationsInput, readEquations } from "../../formula/equations/input.js";
import type { Equation, System } from "../../formula/equations/system.js";
import type { Expression } from "../../graph/expression.js";
import { minus } from "../../graph/simplify.js";
import type { EvolveOptions } from "../options.js";
import type { EvolutionProblem } from "./problem.js";
import { readEvolution, readEvolutionText } from "./read.js";
import type { Vanishing } from "./sides.js";

/** One entry of the option `boundary`. A text that names its own sides has no variable. */
interface Entry {
  readonly given: unknown;
  readonly variable?: string;
  readonly end?: number;
}

const entriesOf = (boundary: EvolveOptions["boundary"]): Entry[] => {
  if (typeof boundary === "string") return [{ given: boundary }];
  return Object.entries(boundary ?? {}).flatMap(([variable, sides]): Entry[] => {
    if (sides === undefined) return [];
    if (!Array.isArray(sides) || sides.length !== 2)
      throw new CotensorError(
        "usage",
        "`boundary` takes the low and the high side of a variable, as in { x: [u, u] }. A side without a condition is [].",
      );
    return sides.flatMap((side, end) => [side].flat().map((given) => ({ given, variable, end })));
  });
};

/** A text that gives a lazy system's names their meaning, so that text can follow it. */
const declarationOf = ({ unknowns, args }: System): string =>
  unknowns.map((name) => `${name}(${args.with(-1, "0").join(", ")}) = 0`).join("\n");

export const readEvolutionProblem = (input: EquationsInput, options: EvolveOptions): EvolutionProblem => {
  const entries = entriesOf(options.boundary);
  const lazy = typeof input === "string" ? undefined : readEquations(input, { limits: options.limits });
  const [derived] = lazy?.derived.keys() ?? [];
  if (derived !== undefined)
    throw new CotensorError(
      "usage",
      `${derived} has no equation in time of its own. Leave it out, and give only the unknowns.`,
    );

  // All text is read at once, so that a named constant has one meaning. Each entry is known by where it starts.
  let text = lazy === undefined ? String(input) : declarationOf(lazy.system);
  const own = text.length;
  const written = entries.flatMap((entry) => {
    if (typeof entry.given !== "string") return [];
    const from = text.length;
    text += `\n${entry.given}${entry.given.includes("=") || entry.variable === undefined ? "" : " = 0"}`;
    return [{ ...entry, from }];
  });
  const read =
    lazy !== undefined && written.length === 0
      ? lazy.system
      : readEvolutionText(text, options, lazy?.system.variables ?? options.variables);
  const isAdded = ({ at }: Equation): boolean => written.length > 0 && at >= own;

  const vanishing = new Map<string, Vanishing>();
  const add = ({ variable, end = 0 }: Entry, e: Expression): void => {
    if (variable === undefined)
      throw new CotensorError(
        "conditions",
        "a condition in the text of `boundary` must name its side, as u(0,t) = 0 does.",
      );
    if (!vanishing.has(variable)) vanishing.set(variable, [[], []]);
    vanishing.get(variable)?.[end].push(e);
  };
  for (const { left, right, at } of read.equations.filter(isAdded))
    add(written.findLast(({ from }) => from <= at) as Entry, minus(left, right));
  for (const entry of entries.filter(({ given }) => typeof given !== "string")) {
    if (lazy === undefined)
      throw new CotensorError("usage", "the equations are a text, so the conditions in `boundary` must be text too.");
    add(entry, lazy.expressionOf(entry.given));
  }
  if (lazy === undefined)
    return readEvolution({ ...read, equations: read.equations.filter((e) => !isAdded(e)) }, { ...options, vanishing });
  const { source, conditions } = lazy.system;
  const added = read.conditions.filter(isAdded).map((e) => ({ ...e, at: e.at - own + source.text.length }));
  const system = {
    ...lazy.system,
    source: { ...source, text: source.text + text.slice(own) },
    conditions: [...conditions, ...added],
  };
  return readEvolution(system, { ...options, vanishing });
};
