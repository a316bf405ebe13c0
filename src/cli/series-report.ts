/** What `expand` and `solve` share: from an expansion to its report. */
import type { Certificate } from "../certify/certificate.js";
import { type Result, orThrow } from "../common/error.js";
import { forced, withDigits } from "../formula/digits.js";
import type { Expansion, ExpansionOptions } from "../formula/expansion.js";
import type { Domain } from "../number/domain.js";
import { Interval } from "../number/interval.js";
import { isRounded } from "../number/zero.js";
import { storeExpansion } from "../stored/write.js";
import { BITS, type Flag, PLOT, type Report, type Request, VARS } from "./command.js";
import { DOMAIN, inDomain } from "./domains.js";
import { OUTPUT, storedReporter } from "./output.js";
import { SHOW, WINDOW, readPicture, viewFlag } from "./plots/picture.js";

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
  PLOT,
  viewFlag("surface, or orders for the error against the order"),
  WINDOW,
  SHOW,
];

type Build = <A>(domain: Domain<A>, options: ExpansionOptions) => Result<Expansion<A>>;

/** The certifying code is loaded only here. */
const prover = async ({ options, control }: Request): Promise<<A>(expansion: Expansion<A>) => Certificate> => {
  const { certify } = await import("../certify/certify.js");
  const { CentredErrors, IntervalErrors } = await import("../certify/fixpoint/error-domain.js");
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
  return (expansion) => orThrow(certify(expansion, settings));
};

/** `f` is the formula that is expanded, which a picture compares with its series. */
export const reportSeries = async (request: Request, build: Build, f?: string): Promise<Report> => {
  const { options, control } = request;
  const report = storedReporter(options);
  if (!options.has("on"))
    options.forbid(
      ["tolerance", "method", "errors"],
      (flag) => `${flag} is about a certified bound, and needs a box such as --on x=-1..1.`,
    );
  const prove = options.has("on") ? await prover(request) : undefined;
  const picture = await readPicture(request, ["graph", "surface", "orders"]);

  const settings = { variables: options.names("vars"), limits: control.limits };
  const expansionIn = <A>(domain: Domain<A>): Expansion<A> => orThrow(build(domain, settings));
  const drawable = <A>(domain: Domain<A>): Expansion<A> => {
    const expansion = expansionIn(domain);
    picture.check(expansion);
    return expansion;
  };

  const work = <A>(domain: Domain<A>): Report => {
    if (prove === undefined) {
      const order = options.natural("order") ?? DEFAULT_ORDER;
      const { expansion, warnings } = isRounded(domain)
        ? withDigits(domain, drawable, order, control)
        : { expansion: forced(drawable(domain), order, control), warnings: [] };
      // The error against the order is proved from the definition, which mended coefficients lack.
      const drawn = picture.view === "orders" ? expansionIn(domain) : expansion;
      return picture.add({ ...report(storeExpansion(expansion, order)), warnings }, drawn, { f, order });
    }
    const expansion = drawable(domain);
    const certificate = prove(expansion);
    const more = { f, order: certificate.order, method: options.choice("method", ["best", "fixpoint"]) };
    return picture.add(report(certificate.toJSON()), picture.view === "orders" ? expansion : certificate, more);
  };
  // A proof reads only the definition, and intervals take uncertain constants too.
  return inDomain(
    options,
    (domain) => (prove && domain.numbers === "real" && isRounded(domain) ? work(Interval) : work(domain)),
    control.limits,
  );
};
