/** The commands of LaTeX, and Mathematica's named letters, in their plain spelling. */
import { FUNCTION_NAMES } from "../../number/functions/index.js";
import { isGreek, isReciprocalFunction } from "./names.js";
import { type Source, errorAt } from "./source.js";

const WORD = String.raw`\\[a-zA-Z]+`;
const TEXT = String.raw`\\(?:text|textrm|textit|mbox|mathrm|mathit|operatorname\*?|rm)\s*\{[^{}]{0,99}\}`;
const SUBSCRIPT = String.raw`_(?:\{(?:[\p{L}\d ]|${TEXT}|${WORD}(?![a-zA-Z])){1,99}\}|${TEXT}|${WORD})`;
const LETTER = String.raw`(?:\p{L}|${WORD})`;
const INDEX = String.raw`(?:${SUBSCRIPT}|_[\p{L}\d])?`;

/** What is respelled as a whole. A subscript of letters and digits alone is not LaTeX's only, and is left out. */
export const LATEX = [
  String.raw`\\d{1,3}ot(?![a-z])\s*(?:\{\s*${LETTER}${INDEX}\s*\}|${LETTER})${INDEX}`,
  String.raw`\^(?:\{(?:\s*\\prime){1,9}\s*\}|\\prime)`,
  String.raw`(?:\\left\s*\\\{\s*)?\\begin\{(?:array|alignat\*?)\}\s*\{[^{}]{0,99}\}`,
  String.raw`(?:\\left\s*\\\{\s*)?\\(?:begin|end|label|tag|hspace)\{[^{}]{0,99}\}`,
  String.raw`\\(?:left|right|[bB]igg?[lr]?)\s*\.`,
  String.raw`\\\[[A-Z][a-z]+\]`,
  String.raw`\\\\(?:\[[\d.]{1,9}[a-z]{2}\])?`,
  String.raw`(?!_\{[\p{L}\d]+\})${SUBSCRIPT}`,
  TEXT,
  WORD,
  String.raw`\\[^a-zA-Z]|&(?!&)|~|\$(?<![\w)] ?\$(?= ?\d))`,
  // The full stop of the sentence that a formula ends.
  String.raw`\.(?<![.\d]\.)(?=\s{0,99}(?:\$|\\\]|\\\)|\\end|$))`,
].join("|");

const COMMANDS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    " ": "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr displaystyle textstyle nonumber notag rm thinspace , ; : ! ( ) [ ]",
    "\n": "\\ quad qquad newline",
    "*": "cdot times ast",
    "/": "div",
    "=": "equiv coloneqq",
    "|": "vert lvert rvert mid",
    "(": "{",
    ")": "}",
    "'": "prime",
    "->": "to mapsto",
    "∂": "partial",
    "∇": "nabla",
    "√": "sqrt",
    "\\frac": "frac dfrac tfrac cfrac",
    "\\binom": "binom dbinom tbinom",
    " conj ": "bar overline",
    " re ": "Re",
    " im ": "Im",
    " Π": "Pi",
    " l": "ell",
    " hbar": "hbar",
  }).flatMap(([plain, commands]) => commands.split(" ").map((command): [string, string] => [command, plain])),
);

const FUNCTIONS = new Set<string>([...FUNCTION_NAMES, "ln", "arcsin", "arccos", "arctan", "min", "max"]);

const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/^i*o?int$/, "Differentiate the equation, or use the command integral."],
  [/^(?:sum|prod|[lc]?dots)$/, "Write out the terms."],
  [
    /^(?:[lgn]eq?|[lg]t|[lg]eqslant|in|forall|approx|sim)$/,
    "A text holds equations only. Give a range with `on`, as in x=0..1.",
  ],
  [/^(?:pm|mp)$/, "Write an uncertain number as [lo, hi]."],
  [/^infty$/, "Every number must be finite."],
  [/^(?:vec|mathbf|boldsymbol|bm)$/, "Write one equation for each component."],
  [/^(?:hat|tilde|widehat|widetilde|mathcal|mathbb)$/, "Give the quantity a plain name."],
  [/^d+ot$/, "A dot stands on one letter. Write (…)' for the derivative of more."],
];

/** Whether a text is LaTeX, in which letters side by side are a product. */
export const isLatex = ({ text }: Source): boolean =>
  text.includes("\\") && text.replace(/(?:#|\/\/|%).*/g, "").includes("\\");

/** `\varphi` is `phi`, unless the text has both near each other. */
const letterOf = ({ text }: Source, command: string, at: number): string => {
  const plain = command.replace(/^var/, "");
  return plain !== command && text.slice(Math.max(at - 5000, 0), at + 5000).includes(`\\${plain}`) ? command : plain;
};

/** A name without its commands, braces and spaces. */
const nameIn = (source: Source, written: string, at: number): string =>
  written
    .replace(/\\[a-zA-Z]+\*?\s*\{/g, "")
    .replace(/\\([a-zA-Z]+)/g, (found, command: string) =>
      isGreek(command) ? letterOf(source, command, at) : respellLatex(source, found, at),
    )
    .replace(/[{}\s]/g, "");

export const respellLatex = (source: Source, found: string, at: number): string => {
  const after = source.text.slice(at + found.length, at + found.length + 9);
  const spaced = (name: string): string => ` ${name}${after.startsWith("_") ? "" : " "}`;
  // Dollars are marks round a formula only in a text that starts with one.
  if (found === "$") return /^\s*\$/.test(source.text.slice(0, 99)) ? " " : found;
  if (found.length === 1) return " ";
  if (found.startsWith("^")) return "'".repeat(found.split("prime").length - 1);
  if (found.startsWith("_")) return `${nameIn(source, found, at)} `;
  if (found.startsWith("\\\\")) return "\n";
  if (/^\\\[./.test(found)) return spaced(found.slice(2, -1).toLowerCase());
  const [, command = " ", rest = ""] = /^\\([a-zA-Z]+|\S)([^]*)$/.exec(found) ?? [];
  if (rest !== "" && /^d+ot$/.test(command)) return ` ${nameIn(source, rest, at)}${"'".repeat(command.length - 2)}`;
  if (rest !== "" && /^(?:text|math|mbox|operatorname|rm)/.test(command))
    return spaced(rest.slice(rest.indexOf("{") + 1, -1).trim());
  if (rest !== "" || command === " ") return " ";
  // Δ before a letter may be an operator or a part of the name. The parser tells which.
  if (command === "Delta" || command === "triangle") return " Δ";
  const plain = COMMANDS.get(command);
  if (plain !== undefined) return plain;
  if (isGreek(command)) return spaced(letterOf(source, command, at));
  if (FUNCTIONS.has(command) || isReciprocalFunction(command)) return spaced(command);
  const [, cause] = CAUSES.find(([pattern]) => pattern.test(command)) ?? [];
  throw errorAt(source, at, `the LaTeX command \\${command.slice(0, 30)} is not read.${cause ? ` ${cause}` : ""}`);
};
