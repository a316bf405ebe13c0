import { orThrow } from "../../common/error.js";
import { readBox } from "../../formula/box.js";
import { readFormula } from "../../formula/formula.js";
import { warningsLeft } from "../../formula/misreadings/misreadings.js";
import { spectralError } from "../../spectral/error.js";
import { type SpectralOptions, spectral } from "../../spectral/spectral.js";
import type { SpectralValidation } from "../../spectral/validation.js";
import { readWritten } from "../../spectral/written.js";
import { BITS, type Command, PLOT, type Report, type Request, VARS } from "../command.js";
import { OUTPUT, storedReporter } from "../output.js";
import { WINDOW, readPicture } from "../plots/picture.js";

const describeValidation = ({ bits, pieces, cells }: SpectralValidation): string => {
  const most = (key: "n" | "hPrime" | "dPrime"): number => Math.max(...pieces.map((piece) => piece[key]));
  const { contraction } = pieces.reduce((a, b) => (+a.contraction < +b.contraction ? b : a));
  const [where, is] = pieces.length === 1 ? ["in one piece", "="] : [`in ${pieces.length} pieces`, "≤"];
  if (cells !== undefined)
    return `Validated ${where} at ${bits} bits: n = ${most("n")}, ${cells} cells, contraction ≤ ${contraction}.`;
  return `Validated ${where} at ${bits} bits: n ${is} ${most("n")}, h′ ${is} ${most("hPrime")}, d′ ${is} ${most("dPrime")}, contraction ≤ ${contraction}.`;
};

const reportError = ({ text, options }: Request, problem: SpectralOptions, approximation: string): Report => {
  options.forbid(
    ["degree", "tolerance", "derivatives", "output", "plot"],
    (flag) => `--check prints the error of your approximation, so it takes no ${flag}.`,
  );
  const enclosure = orThrow(spectralError(text, { ...problem, approximation }));
  const { side, system } = readWritten(text, problem);
  const guess = readFormula(approximation, { variables: [side.name], limits: problem.limits });
  return {
    json: { enclosure },
    warnings: [...warningsLeft(system.misreadings), ...guess.warnings],
    text: () => `The largest error of the approximation is proved to lie in ${String(enclosure)}.`,
  };
};

export const command: Command = {
  summary: "ODEs and boundary value problems, as polynomials with proved bounds",
  input: "equations",
  flags: [
    ["--on <x=a..b>", "the interval"],
    ["--degree <N>", "the highest degree"],
    ["--tolerance <E>", "the largest error, in place of a degree (default 1e-15)"],
    ["--guess <u=…;k=…>", "where Newton's method starts, which picks among solutions"],
    ["--derivatives <K>", "also print the derivatives up to order K"],
    ["--check <formula>", "bound the error of your own approximation instead"],
    BITS,
    VARS,
    OUTPUT,
    PLOT,
    WINDOW,
  ],
  example: `"u'' + u = x; u(0) = 0; u'(1) = 2" --on x=0..1 --tolerance 1e-10`,
  run: async (request) => {
    const { text, options, control } = request;
    const picture = await readPicture(request);
    const problem = {
      ...control,
      on: options.required("on", "x=-1..1"),
      bits: options.natural("bits"),
      guess: options.text("guess"),
    };
    readBox(problem.on, { variables: options.names("vars"), limits: control.limits });
    const approximation = options.text("check");
    if (approximation !== undefined) return reportError(request, problem, approximation);

    const [report, derivatives] = [storedReporter(options), options.natural("derivatives")];
    const goal = { degree: options.natural("degree"), tolerance: options.text("tolerance") };
    const solution = orThrow(spectral(text, { ...problem, ...goal }));
    const stored = solution.toStored(derivatives);
    const printed = picture.add(report(stored), stored);
    if ((options.text("output") ?? "text") !== "text") return printed;
    return {
      ...printed,
      text: () => [printed.text(), ...solution.findings(), describeValidation(solution.validation)].join("\n"),
    };
  },
};
