/**
 * Text that has one meaning by the grammar, and probably another to its writer. The meaning stays, and a warning tells
 * of it. These are guesses from how people write, and no value ever depends on them.
 */
import { CotensorError } from "../../common/error.js";
import { isBuiltIn } from "../../language/scope.js";
import type { Source } from "../../language/syntax/source.js";
import { type NameSyntax, type Syntax, namesIn, subtreesOf } from "../../language/syntax/syntax.js";
import { unglued } from "./glued.js";

export interface Misreading {
  readonly warning: string;
  /** The name that was taken for a variable. Listing it, as a box does, settles the matter. */
  readonly variable?: string;
}

/** How the names of a text were read. */
export interface Reading {
  /** The variables that nothing but their lack of a value made so. */
  readonly guessed: readonly string[];
  /** Whether the text or the options give a name its meaning. */
  readonly isGiven: (name: string) => boolean;
  /** The unknowns, if the text has derivatives of them. */
  readonly differentiated?: readonly string[];
  /** Set where a variable is needed and there is none. */
  readonly lacksVariable?: boolean;
}

const MOST_WARNINGS = 8;

/** The warnings that remain once the `listed` names are known to be variables. `confirm` is the way to keep another. */
export const warningsLeft = (
  misreadings: readonly Misreading[],
  listed: readonly string[] = [],
  confirm: string = "list it in `variables`",
): string[] => {
  const open = misreadings.filter(({ variable }) => variable === undefined || !listed.includes(variable));
  const sentences = open.map(({ warning, variable }) => (variable ? `${warning} To keep it, ${confirm}.` : warning));
  return [...new Set(sentences)].slice(0, MOST_WARNINGS);
};

/** Does the work. Its failure may come from a misreading, so the message gets the warnings too. */
export const tellingOf = <T>(misreadings: readonly Misreading[], work: () => T): T => {
  try {
    return work();
  } catch (error) {
    if (error instanceof CotensorError)
      for (const warning of warningsLeft(misreadings)) error.message += `\nNote: ${warning}`;
    throw error;
  }
};

const USUAL_VARIABLES = new Set("x t r s z X time theta θ tau τ phi φ xi ξ eta η zeta ζ rho ρ".split(" "));
/** The names that stand beside an imaginary unit. */
const OF_WAVES = new Set([...USUAL_VARIABLES, ..."y k w omega ω".split(" ")]);
/** Unknowns for which r is a rate of growth. */
const POPULATIONS = new Set(["N", "P", "x"]);

type Power = Syntax & { readonly parts: readonly [Syntax, Syntax] };

const isName = (tree: Syntax, name: string): boolean => tree.kind === "name" && tree.name === name;

/** The parts of a text that the rules look at. */
class Text {
  readonly trees: readonly Syntax[];
  readonly uses: readonly NameSyntax[];
  readonly names: ReadonlySet<string>;
  readonly powers: readonly Power[];

  constructor(
    readonly source: Source,
    roots: readonly Syntax[],
    readonly reading: Reading,
  ) {
    this.trees = subtreesOf(roots);
    this.uses = this.trees.filter((tree) => tree.kind === "name");
    this.names = new Set(this.uses.map(({ name }) => name));
    this.powers = this.trees.filter((tree): tree is Power => tree.kind === "power");
  }

  varies(tree: Syntax): boolean {
    return namesIn([tree]).some(({ name }) => !isBuiltIn(name));
  }

  isEuler(tree: Syntax): boolean {
    return isName(tree, "e") && !this.reading.isGiven("e");
  }
}

/** Whether I or j stands in an exponential, after a digit, or among the names of waves alone. */
const isImaginary = ({ source, uses, powers, reading }: Text, name: string): boolean => {
  const exponents = [
    ...uses.flatMap((use) => (use.name === "exp" ? (use.args ?? []) : [])),
    ...powers.flatMap(({ parts }) => (isName(parts[0], "e") ? [parts[1]] : [])),
  ];
  const others = reading.guessed.filter((other) => other !== name);
  return (
    namesIn(exponents).some((use) => use.name === name) ||
    uses.some((use) => use.name === name && /\d/.test(source.text[use.at - 1] ?? "")) ||
    (others.length > 0 && others.every((other) => OF_WAVES.has(other)))
  );
};

const looksConstant = ({ uses, reading: { differentiated } }: Text, name: string): boolean => {
  if (differentiated === undefined) return false;
  if (name !== "r") return !USUAL_VARIABLES.has(name);
  const isFirstOrder = uses.every(({ primes }) => primes < 2);
  const isFactor = uses.every((use) => use.name !== name || !use.tight);
  return isFirstOrder && isFactor && differentiated.every((unknown) => POPULATIONS.has(unknown));
};

/** What to write, if a variable was probably meant as something else. */
const adviceOn = (text: Text, name: string): string | undefined => {
  if (name === "i") return "It is the imaginary unit only in the complex domain, as with `domain: Complex`.";
  if ((name === "I" || name === "j") && isImaginary(text, name))
    return "The imaginary unit is i, with `domain: Complex`.";
  if (name === "E" && text.powers.some(({ parts }) => isName(parts[0], name) && text.varies(parts[1])))
    return "For the exponential write e^x or exp(x).";
  if (
    /^d\p{L}$/u.test(name) &&
    text.reading.differentiated === undefined &&
    new RegExp(`d.{0,9}/${name}`, "u").test(text.source.text)
  )
    return "In a formula that is a quotient. For a derivative write diff(…, x), or use solve for an equation.";
  const [, base, digit] = /^(\p{L})([2-9])$/u.exec(name) ?? [];
  if (text.names.has(base) && !text.names.has(`${base}1`)) return `For a power write ${base}^${digit}.`;
  const meant = USUAL_VARIABLES.has(name) ? undefined : unglued(name, text.names);
  if (meant !== undefined) return `If you mean ${meant}, write it so.`;
  return looksConstant(text, name) ? `If it is a constant, give it a value, as in ${name} = 1.` : undefined;
};

const variableMisreadings = (text: Text): Misreading[] => {
  const { guessed, differentiated } = text.reading;
  const role = differentiated === undefined ? "a variable" : "the independent variable";
  return guessed.flatMap((variable) => {
    const advice = adviceOn(text, variable);
    if (advice === undefined) return [];
    return [{ variable, warning: `${variable} is read as ${role}. ${advice}` }];
  });
};

/** Whether e stands like an eccentricity, a small parameter or the coefficient after c and d. */
const isEParameter = (text: Text): boolean => {
  const { trees, uses, names, powers, reading } = text;
  if (!names.has("e") || reading.isGiven("e")) return false;
  const bases = new Set(powers.map(({ parts }) => parts[0]));
  const isBare = uses.some((use) => use.name === "e" && !bases.has(use));
  if (isBare && (reading.lacksVariable ? trees.length > 1 && !names.has("pi") : names.has("c") && names.has("d")))
    return true;
  // Beside an exponential or a logarithm, Euler's number is at home.
  if (names.has("exp") || names.has("log")) return false;
  if (powers.some(({ parts }) => text.isEuler(parts[0]) && text.varies(parts[1]))) return false;
  return trees.some((tree) => {
    if (tree.kind !== "product" && tree.kind !== "sum") return false;
    const { parts, inverted } = tree;
    if (tree.kind === "sum")
      return parts[0].kind === "number" && inverted[1] && parts[1].kind === "power" && text.isEuler(parts[1].parts[0]);
    const unsigned = parts.map((part) => (part.kind === "sum" && part.parts.length === 1 ? part.parts[0] : part));
    return unsigned.some((part, k) => !inverted[k] && text.isEuler(part)) && text.varies(tree);
  });
};

const E_WARNING =
  "e is read as Euler's number, 2.718…. For a parameter or a variable use another name. For the number write exp(1).";

/** An exponent with no parentheses ends sooner than it seems to in x^1/2, e^2x and e^-t/2. */
const exponentMisreadings = (text: Text): Misreading[] => {
  const { source, powers } = text;
  const exponentials = powers.filter(({ parts }) => text.isEuler(parts[0])).length;
  return powers.flatMap(({ parts: [base, { at }] }) => {
    if (!text.isEuler(base) && !"-1".includes(source.text[at])) return [];
    if (!/(\^|\*\*)\s*$/.test(source.text.slice(Math.max(at - 4, 0), at))) return [];
    const after = source.text.slice(at, at + 40);
    const [whole, read] =
      /^(-?1)\/\d+(?![\d.])/.exec(after) ??
      (text.isEuler(base) ? /^(-?[\d.]+)(?!e[-+]?\d)\p{L}+(?![\p{L}\d_(])/u.exec(after) : null) ??
      (text.isEuler(base) && exponentials === 1 ? /^(-\p{L}+(?:\^\d)?)\/[\p{L}\d.]+/u.exec(after) : null) ??
      [];
    if (whole === undefined) return [];
    const warning = `in ^${whole} the exponent is only ${read}. Write ^(${whole}) for all of it, or ^(${read}) to keep this reading.`;
    return [{ warning }];
  });
};

export const findMisreadings = (source: Source, roots: readonly Syntax[], reading: Reading): Misreading[] => {
  const text = new Text(source, roots, reading);
  return [
    ...variableMisreadings(text),
    ...(isEParameter(text) ? [{ warning: E_WARNING }] : []),
    ...exponentMisreadings(text),
  ];
};
