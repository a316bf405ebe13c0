/** The `--domain` flag. */
import type { Domain } from "../number/domain.js";
import { Rational } from "../number/rational.js";
import { Real } from "../number/real.js";
import type { Flag } from "./command.js";
import type { Options } from "./options.js";

export const DOMAIN: Flag = ["--domain <name>", "real (default) or rational"];

/** Runs generic work in the chosen domain. */
export const inDomain = <T>(options: Options, work: <A>(domain: Domain<A>) => T): T => {
  switch (options.choice("domain", ["real", "rational"])) {
    case "real":
      return work(Real);
    case "rational":
      return work(Rational);
  }
};
