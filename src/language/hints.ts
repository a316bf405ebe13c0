/**
 * What to say of a call of a name that is no function. A function is suggested only for another name of it, or for a slip
 * of the hand. A name that merely looks like one, as phi looks like pi, most often means something else.
 */
import { isGreek } from "./syntax/names.js";
import { KNOWN, plainName } from "./syntax/spelling.js";

const SYNONYMS: Readonly<Record<string, string>> = {
  sin: "sine sen",
  cos: "cosine",
  tan: "tangent tg tang",
  cot: "cotangent ctg cotg cotan",
  sec: "secant",
  csc: "cosecant",
  asin: "arcsine arcsen",
  acos: "arccosine",
  atan: "arctangent arctg atn",
  asinh: "arsh argsinh",
  acosh: "arch argcosh",
  atanh: "arth argtanh",
  sinh: "sh",
  cosh: "ch",
  tanh: "th tgh",
  exp: "expo exponential",
  log: "logarithm loge",
  sqrt: "squareroot sqroot",
  abs: "absolute",
};

/** Functions that a formula can be written for. */
const IDENTITIES: readonly (readonly [RegExp, string])[] = [
  [/^a(?:rc?)?cot$/, "Write atan(1/x) or pi/2 - atan(x), which differ for negative x."],
  [/^a(?:rc?)?sec$/, "Write acos(1/x)."],
  [/^a(?:rc?)?csc$/, "Write asin(1/x)."],
  [/^a(?:rc?)?coth$/, "Write atanh(1/x)."],
  [/^(?:sin|cos|tan)d$/, "Angles are in radians: multiply by pi/180."],
  [/^lg$/, "Write log10 or log2."],
  [/^(?:sigmoid|expit|logistic)$/, "Write 1/(1 + exp(-x))."],
  [/^n?int(?:egra(?:l|te))?$/, "Differentiate the equation, or use the command integral."],
  [/^(?:sum|symsum|product|prod)$/, "Write out the terms."],
  [/^(?:div|grad|curl|divergence|gradient)$/, "Write the components, as in (a*u_x)_x + (a*u_y)_y."],
];

const SPECIAL =
  /^(?:polygamma|bessel[ky]|airy|erfi(?:nv)?|expint(?:egrale?i?)?|[sc]i|ei|legendrep?|hypergeom\w*|elliptic\w*|fresnel\w*|ceil(?:ing)?|round|mod|heaviside\w*|unitstep|dirac\w*|piecewise|limit|logit|arg|angle|sinpi|cospi)$/;

/** Whether `typed` is `known` with two neighbours swapped, with a letter doubled, or without one letter. */
const isSlipFor = (typed: string, known: string): boolean =>
  [...known].some((letter, k) => {
    const [before, after] = [known.slice(0, k), known.slice(k + 1)];
    const swapped = before + after.slice(0, 1) + letter + after.slice(1);
    return typed === swapped || typed === before + letter + letter + after || typed === before + after;
  });

const meantBy = (name: string): string | undefined => {
  const lower = name.toLowerCase();
  const synonym = Object.keys(SYNONYMS).find((known) => SYNONYMS[known].split(" ").includes(lower));
  if (synonym !== undefined || name.length < 3 || isGreek(name)) return synonym;
  if (KNOWN.has(lower.slice(1)) && /^[t-z]/.test(lower)) return `${name[0]}*${plainName(name.slice(1))}`;
  const fitting = new Set([...KNOWN].flatMap(([spelling, known]) => (isSlipFor(lower, spelling) ? [known] : [])));
  return fitting.size === 0 ? undefined : [...fitting].join(" or ");
};

export const notAFunction = (name: string, arity: number): string => {
  const lower = name.toLowerCase();
  const [, identity] = IDENTITIES.find(([pattern]) => pattern.test(lower)) ?? [];
  if (identity !== undefined || SPECIAL.test(lower))
    return `${name} is not a function that cotensor has.${identity === undefined ? "" : ` ${identity}`}`;
  const meant = meantBy(name);
  if (meant !== undefined) return `${name} is not a function. Did you mean ${meant}?`;
  const product = arity === 1 ? ` For a product write ${name}*(…).` : "";
  if (/^(?:beta|zeta|ζ)$/i.test(name)) return `${name} is not a function that cotensor has.${product}`;
  return `${name} is not a function.${product} To define it, write ${name}(${arity === 1 ? "x" : "x, y"}) = … in the text.`;
};
