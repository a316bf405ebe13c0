/** What `expand` and `solve` share: from an expansion to its report. */
import { CotensorError, type Result, orThrow } from "../common/error.js";
import type { Expansion, ExpansionOptions } from "../formula/expansion.js";
import type { Domain } from "../number/domain.js";
import { Interval } from "../number/interval.js";
import { Real } from "../number/real.js";
import type { Stored } from "../stored/format.js";
import { storeExpansion } from "../stored/write.js";
import { BITS, type Flag, type Report, type Request, VARS } from "./command.js";
import { DOMAIN, inDomain } from "./domains.js";
import { OUTPUT, storedReporter } from "./output.js";

const DEFAULT_ORDER = 6;

export const SERIES_FLAGS: readonly Flag[] = [
  ["--order <N>", `the highest total degree (default ${DEFAULT_ORDER})`],
  ["--on <x=-1..1>", "prove a bound on the error in this box"],
  ["--tolerance <E>", "with --on, find an order whose bound is at most this"],
  ["--method <name>", "with --on: best (default), or fixpoint for the paper's Taylor model"],
  ["--errors <name>", "with --method fixpoint: centred (default) or interval"],
  DOMAIN,
  BITS,
  VARS,
  OUTPUT,
];

type Build = <A>(domain: Domain<A>, options: ExpansionOptions) => Result<Expansion<A>>;

const expansionIn = <A>(domain: Domain<A>, { options, control }: Request, build: Build): Expansion<A> =>
  orThrow(build(domain, { variables: options.names("vars"), limits: control.limits }));

/** The certifying code is loaded only here. */
const certified = async (request: Request, build: Build): Promise<Stored> => {
  const { options, control } = request;
  const { certify } = await import("../certify/certify.js");
  const { CentredErrors, IntervalErrors } = await import("../certify/error-domain.js");
  const tolerance = options.text("tolerance");
  const errors = options.choice("errors", ["centred", "interval"]) === "centred" ? CentredErrors : IntervalErrors;
  const settings = {
    ...control,
    on: options.required("on", "x=-1..1"),
    order: options.natural("order") ?? (tolerance === undefined ? DEFAULT_ORDER : undefined),
    tolerance,
    method: options.choice("method", ["best", "fixpoint"]),
    errors: options.has("errors") ? errors : undefined,
    bits: options.natural("bits"),
  };
  const prove = <A>(domain: Domain<A>): Stored =>
    orThrow(certify(expansionIn(domain, request, build), settings)).toJSON();
  // The proof reads only the definition, and intervals take uncertain constants too.
  return inDomain(options, (domain) => (domain.name === Real.name ? prove(Interval) : prove(domain)), control.limits);
};

export const reportSeries = async (request: Request, build: Build): Promise<Report> => {
  const { options, control } = request;
  const report = storedReporter(options);
  if (options.has("on")) return report(await certified(request, build));
  const stray = ["tolerance", "method", "errors"].find((name): boolean => options.has(name));
  if (stray !== undefined)
    throw new CotensorError("usage", `--${stray} is about a certified bound, and needs a box such as --on x=-1..1.`);
  const order = options.natural("order") ?? DEFAULT_ORDER;
  return report(
    inDomain(options, (domain) => storeExpansion(expansionIn(domain, request, build), order), control.limits),
  );
};
