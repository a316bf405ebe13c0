import type { ExpansionOptions } from "../../formula/expansion.js";
import { solve } from "../../formula/equations/solve.js";
import type { Domain } from "../../number/domain.js";
import type { Command } from "../command.js";
import { SERIES_FLAGS, reportSeries } from "../series-report.js";

export const command: Command = {
  summary: "the series solution of an ODE or PDE system",
  input: "equations",
  flags: [["--at <a=1>", "the centre of parameters, and of variables that no condition holds"], ...SERIES_FLAGS],
  example: '"u_t = u_xx; u(x,0) = sin(x)" --order 12 --on x=-1..1,t=0..0.5',
  run: (request) =>
    reportSeries(request, <A>(domain: Domain<A>, options: ExpansionOptions) =>
      solve(domain, request.text, { ...options, at: request.options.text("at") }),
    ),
};
