import { type ExpansionOptions, expand } from "../../formula/expansion.js";
import type { Domain } from "../../number/domain.js";
import type { Command } from "../command.js";
import { SERIES_FLAGS, reportSeries } from "../series-report.js";

export const command: Command = {
  summary: "the Taylor series of a formula",
  input: "formula",
  flags: [["--at <x=1,y=2>", "the centre (default 0)"], ...SERIES_FLAGS],
  example: '"exp(x)*cos(y)" --order 4 --domain rational',
  run: (request) =>
    reportSeries(
      request,
      <A>(domain: Domain<A>, options: ExpansionOptions) =>
        expand(domain, request.text, { ...options, at: request.options.text("at") }),
      request.text,
    ),
};
