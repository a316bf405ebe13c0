import { METHODS, approx } from "../../approximate/polynomial/approx.js";
import { LANGUAGES } from "../../approximate/polynomial/emit.js";
import { CotensorError, orThrow } from "../../common/error.js";
import { readTolerance } from "../../formula/tolerance.js";
import { readExact } from "../../number/constant.js";
import { compare } from "../../number/fraction.js";
import type { Stored } from "../../stored/format.js";
import { BASES } from "../../model/basis.js";
import { BITS, type Command, PLOT, type Request, VARS } from "../command.js";
import { OUTPUT, storedReporter } from "../output.js";
import { WINDOW, readPicture, viewFlag } from "../plots/picture.js";

/** The polynomial meets the tolerance, but its code in binary64 may not. */
const missedTolerance = ({ options, control }: Request, { basis, variables }: Stored, bound: string): string[] => {
  const tolerance = options.text("tolerance");
  if (tolerance === undefined) return [];
  const most = readTolerance(tolerance, control.limits);
  if (compare(readExact(bound), most) <= 0) return [];
  const wayOut =
    basis === "taylor" && variables.length === 1
      ? "Try --basis chebyshev, which rounds less, or a smaller box"
      : "Try a smaller box, or allow a larger error";
  return [
    `with its own rounding in binary64, the code's error is only proved to be at most ${bound}, above the tolerance ${tolerance}. ${wayOut}. If it misses narrowly, a lower --tolerance leaves room for the rounding.`,
  ];
};

export const command: Command = {
  summary: "a polynomial approximation of a formula, with a proved bound",
  input: "formula",
  flags: [
    ["--on <x=a..b>", "the box"],
    ["--degree <N>", "the highest total degree"],
    ["--tolerance <E>", "the largest bound to accept, in place of a degree"],
    ["--relative", "minimise the relative error, which the tolerance then bounds"],
    ["--basis <name>", "chebyshev (default), newton or taylor (the only one in several variables)"],
    ["--method <name>", "best (default), or direct for the plain arithmetic of models"],
    ["--emit <language>", "print a function in ts or c, with binary64 coefficients"],
    BITS,
    VARS,
    OUTPUT,
    PLOT,
    viewFlag("or surface"),
    WINDOW,
  ],
  example: '"exp(x)" --on x=0..1 --tolerance 1e-10',
  run: async (request) => {
    const { text, options, control } = request;
    const picture = await readPicture(request, ["graph", "surface"]);
    const report = storedReporter(options);
    const language = options.has("emit") ? options.choice("emit", LANGUAGES) : undefined;
    if (language !== undefined && options.has("output"))
      throw new CotensorError("usage", "--emit and --output each choose what is printed. Give one of them.");
    const result = orThrow(
      approx(text, {
        ...control,
        on: options.required("on", "x=0..1"),
        order: options.natural("order"),
        tolerance: options.text("tolerance"),
        basis: options.has("basis") ? options.choice("basis", BASES) : undefined,
        method: options.choice("method", METHODS),
        relative: options.has("relative"),
        bits: options.natural("bits"),
        variables: options.names("vars"),
      }),
    );
    const printed = picture.add(report(result.toJSON()), result, { f: text });
    if (language === undefined) return printed;
    const { text: code, bound } = result.code(language, "f");
    const warnings = missedTolerance(request, result.toJSON(), bound);
    return { ...printed, json: { ...result.toJSON(), code }, text: () => code, warnings };
  },
};
