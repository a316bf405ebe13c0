/** The values of flags, each checked as it is read. Names are commander's: `--max-steps` is `maxSteps`. */
import { ALIASES, optionOf } from "../common/aliases.js";
import { CotensorError } from "../common/error.js";
import { flagOf } from "./flags.js";

export class Options {
  private readonly values: Readonly<Record<string, unknown>>;

  /** An option with two names is read under either. */
  constructor(given: Readonly<Record<string, unknown>>) {
    const values = { ...given };
    for (const name of Object.keys(ALIASES) as (keyof typeof ALIASES)[])
      values[name] = values[ALIASES[name]] = optionOf(given, name);
    this.values = values;
  }

  has(name: string): boolean {
    return this.values[name] !== undefined;
  }

  /** Refuses the first of these flags that is given. `why` makes the message from the flag as it is typed. */
  forbid(names: readonly string[], why: (flag: string) => string): void {
    const given = names.find((name) => this.has(name));
    if (given !== undefined) throw new CotensorError("usage", why(flagOf(given)));
  }

  text(name: string): string | undefined {
    return this.has(name) ? String(this.values[name]).trim() : undefined;
  }

  /** `example` is a value to suggest if the flag is missing. */
  required(name: string, example: string): string {
    const text = this.text(name);
    if (text === undefined)
      throw new CotensorError("usage", `${flagOf(name)} is needed, as in ${flagOf(name)} ${example}.`);
    return text;
  }

  natural(name: string): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (!/^\d+$/.test(text))
      throw new CotensorError("usage", `${flagOf(name)} takes a whole number from 0 up, not ${text}.`);
    return Math.min(Number(text), Number.MAX_SAFE_INTEGER);
  }

  positive(name: string): number | undefined {
    const text = this.text(name);
    if (text === undefined || Number(text) > 0) return text === undefined ? undefined : Number(text);
    throw new CotensorError("usage", `${flagOf(name)} takes a positive number, not ${text}.`);
  }

  /** `a=1,b=2e6` as a record. */
  numbers(name: string): Record<string, number> | undefined {
    const pairs = this.text(name)
      ?.split(",")
      .map((pair) => {
        const [key, value] = pair.split("=");
        if (Number.isNaN(Number(value)))
          throw new CotensorError("usage", `${flagOf(name)} takes name=number, not ${pair}.`);
        return [key.trim(), Number(value)];
      });
    return pairs && Object.fromEntries(pairs);
  }

  /** One of `choices`, or the first of them if the flag is missing. */
  choice<const T extends string>(name: string, choices: readonly T[]): T {
    const text = this.text(name)?.toLowerCase() ?? choices[0];
    const choice = choices.find((c) => c === text);
    if (choice === undefined)
      throw new CotensorError("usage", `${flagOf(name)} is one of ${choices.join(", ")}, not ${text}.`);
    return choice;
  }

  /** Items between commas. */
  list(name: string): string[] | undefined {
    return this.text(name)
      ?.normalize("NFKC")
      .split(/\s*,\s*/);
  }

  /** The same, where each is the name of a variable. */
  names(name: string): string[] | undefined {
    const names = this.list(name);
    if (names?.some((item) => !/^\p{L}[\p{L}\d_]*$/u.test(item)))
      throw new CotensorError("usage", `${flagOf(name)} takes names between commas, as in x,t.`);
    return names;
  }
}
