import { asymptotic, frobenius } from "../../asymptotic/asymptotic.js";
import type { Asymptotic } from "../../asymptotic/series.js";
import { storeTerm } from "../../asymptotic/terms.js";
import { CotensorError, orThrow } from "../../common/error.js";
import { warningsKey } from "../../common/warnings.js";
import { readConstant } from "../../formula/box.js";
import { exactValue } from "../../graph/expression.js";
import type { Domain } from "../../number/domain.js";
import { BITS, type Command, type Report, type Request } from "../command.js";
import { DOMAIN, inDomain } from "../domains.js";

const DEFAULT_ORDER = "4";

const report = <A>(domain: Domain<A>, { text, options, control }: Request): Report => {
  const order = exactValue(readConstant(options.text("order") ?? DEFAULT_ORDER, "the order"));
  if (order === undefined) throw new CotensorError("usage", "--order takes a rational number, such as 4, -2 or 5/2.");
  const side = options.has("side") ? options.choice("side", ["above", "below"]) : undefined;
  const settings = { at: options.text("at"), side, limits: control.limits };
  const named: [string, Asymptotic<A>][] = text.includes("=")
    ? orThrow(frobenius(domain, text, settings)).map((y, k) => [`y${k + 1}`, y])
    : [["f", orThrow(asymptotic(domain, text, settings))]];
  const [[, { offset, warnings }]] = named;
  const stored = named.map(([name, f]) => [
    name,
    { terms: f.terms(order, control).map((term) => storeTerm(domain, term)) },
  ]);
  return {
    json: { h: offset, order: String(order), functions: Object.fromEntries(stored), ...warningsKey(warnings) },
    text: () => named.map(([name, f]) => `${name} = ${f.print(order)}`).join("\n"),
  };
};

export const command: Command = {
  summary: "the series in powers and logarithms of a formula, or of the solutions of a linear ODE, at a singular point",
  input: "formula",
  flags: [
    ["--at <x=a>", "the point, which may be inf or -inf (default 0)"],
    ["--side <name>", "approach the point from above (default) or below"],
    ["--order <N>", `the highest power, which may be negative or a fraction (default ${DEFAULT_ORDER})`],
    DOMAIN,
    BITS,
  ],
  example: '"sqrt(x^2 + x) - x" --at x=inf --order 3 --domain rational',
  run: (request) => inDomain(request.options, (domain) => report(domain, request), request.control.limits),
};
