/** The `--domain` flag, and the `--bits` that goes with it. */
import { CotensorError } from "../common/error.js";
import type { Limits } from "../common/limits.js";
import { Ball } from "../number/ball.js";
import { Complex } from "../number/complex.js";
import type { Domain } from "../number/domain.js";
import { Interval } from "../number/interval.js";
import { Rational } from "../number/rational.js";
import { Real } from "../number/real.js";
import type { Flag } from "./command.js";
import type { Options } from "./options.js";

const DEFAULT_BITS = 128;

export const DOMAIN: Flag = [
  "--domain <name>",
  `real (default), rational, complex, interval or ball (${DEFAULT_BITS} bits, or --bits)`,
];

/** Runs generic work in the chosen domain. `--bits` alone chooses balls. */
export const inDomain = <T>(options: Options, work: <A>(domain: Domain<A>) => T, limits?: Partial<Limits>): T => {
  const bits = options.natural("bits");
  const chosen = options.choice("domain", ["real", "rational", "complex", "interval", "ball"]);
  const name = bits !== undefined && !options.has("domain") ? "ball" : chosen;
  if (bits !== undefined && name !== "ball" && !(bits === 53 && name !== "rational") && !options.has("on"))
    throw new CotensorError("usage", `--domain ${name} has no precision to set. Use --domain ball, or drop --bits.`);
  switch (name) {
    case "real":
      return work(Real);
    case "rational":
      return work(Rational);
    case "complex":
      return work(Complex);
    case "interval":
      return work(Interval);
    case "ball":
      return work(Ball(bits ?? DEFAULT_BITS, { limits }));
  }
};
