/** The values of flags, each checked as it is read. Names are commander's: `--max-steps` is `maxSteps`. */
import { CotensorError } from "../common/error.js";

const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, (c): string => `-${c.toLowerCase()}`)}`;

export class Options {
  constructor(private readonly values: Readonly<Record<string, unknown>>) {}

  has(name: string): boolean {
    return this.values[name] !== undefined;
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

  /** One of `choices`, or the first of them if the flag is missing. */
  choice<const T extends string>(name: string, choices: readonly T[]): T {
    const text = this.text(name)?.toLowerCase() ?? choices[0];
    const choice = choices.find((c): boolean => c === text);
    if (choice === undefined)
      throw new CotensorError("usage", `${flagOf(name)} is one of ${choices.join(", ")}, not ${text}.`);
    return choice;
  }

  /** Names between commas. */
  names(name: string): string[] | undefined {
    const names = this.text(name)?.split(/\s*,\s*/);
    if (names?.some((item): boolean => !/^\p{L}[\p{L}\d_]*$/u.test(item)))
      throw new CotensorError("usage", `${flagOf(name)} takes names between commas, as in x,t.`);
    return names;
  }
}
