/** What `expand` and `solve` share: from an expansion to its report. */
import { type Result, orThrow } from "../common/error.js";
import type { Expansion, ExpansionOptions } from "../formula/expansion.js";
import type { Domain } from "../number/domain.js";
import { storeExpansion } from "../stored/write.js";
import { BITS, type Flag, type Report, type Request, VARS } from "./command.js";
import { DOMAIN, inDomain } from "./domains.js";
import { OUTPUT, storedReporter } from "./output.js";

const DEFAULT_ORDER = 6;

export const SERIES_FLAGS: readonly Flag[] = [
  ["--order <N>", `the highest total degree (default ${DEFAULT_ORDER})`],
  DOMAIN,
  BITS,
  VARS,
  OUTPUT,
];

export const reportSeries = (
  { options, control }: Request,
  build: <A>(domain: Domain<A>, options: ExpansionOptions) => Result<Expansion<A>>,
): Report =>
  inDomain(options, (domain): Report => {
    const report = storedReporter(options);
    const order = options.natural("order") ?? DEFAULT_ORDER;
    const expansion = orThrow(build(domain, { variables: options.names("vars"), limits: control.limits }));
    return report(storeExpansion(expansion, order));
  });
