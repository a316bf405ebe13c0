/** From the library's options to the command's flags. */
import { ALIASES } from "../common/aliases.js";

/** A flag in commander's notation, such as `--order <N>`, and its help. */
export type Flag = readonly [flag: string, help: string];

export const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, (c) => `-${c.toLowerCase()}`)}`;

/** The flags that are not their option's name. */
const SHORTENED: Readonly<Record<string, string>> = { variables: "vars", limits: "limit" };

/**
 * A message of the library as the command tells it. The library writes an option in backticks, perhaps with a value:
 * `maxStep`, `order: 8`, `method: "best"` and `certify: true` become --max-step, --order 8, --method best and --certify.
 */
export const withFlags = (message: string): string =>
  message.replace(/`([a-z][A-Za-z]*)(?:: "?([^`"]+)"?)?`/g, (_, name: string, value?: string) => {
    const flag = flagOf(Object.hasOwn(SHORTENED, name) ? SHORTENED[name] : name);
    return value === undefined || value === "true"
      ? flag
      : `${flag} ${name === "domain" ? value.toLowerCase() : value}`;
  });

/** A command's flags with the one name of each option first, and after it the other name, where it has one. */
export const withAliases = (flags: readonly Flag[]): Flag[] =>
  flags.flatMap(([flag, help]): Flag[] => {
    const [written, argument] = flag.split(" ");
    const pair = Object.entries(ALIASES).find(
      ([name, alias]) => written === flagOf(alias) || (written === flagOf(name) && name === "order"),
    );
    if (pair === undefined) return [[flag, help]];
    const [name, alias] = pair.map(flagOf);
    if (flags.some(([other]) => other !== flag && [name, alias].includes(other.split(" ")[0]))) return [[flag, help]];
    return [
      [`${name} ${argument}`, help],
      [`${alias} ${argument}`, `the same as ${name}`],
    ];
  });
