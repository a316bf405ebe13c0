/** From arguments to output and an exit status. */
import { createRequire } from "node:module";
import { Command as Program, CommanderError } from "commander";
import { attemptWithin } from "../common/budget.js";
import { CotensorError, orThrow } from "../common/error.js";
import { saveFile } from "../common/files.js";
import { DEFAULT_LIMITS, type Limits, withDefaults } from "../common/limits.js";
import type { Warned } from "../common/warnings.js";
import type { Command, Report } from "./command.js";
import { listCommands } from "./commands.js";
import { type Failure, failureOf, statusOf } from "./failure.js";
import { readInput } from "./input.js";
import { withAliases, withFlags } from "./flags.js";
import { Options } from "./options.js";
import { progressBar } from "./progress.js";

export interface Terminal {
  /** Throws a `CotensorError` if the text cannot be written in full. */
  readonly out: (text: string) => void;
  readonly err: (text: string) => void;
  /** Whether a person is watching `err`. */
  readonly isInteractive?: boolean;
  /** Called when the input has been read, and the command's time starts. */
  readonly begin?: (seconds: number | undefined) => void;
}

const textOf = (
  input: Command["input"],
  argument: string | undefined,
  file: string | undefined,
  limits: Limits,
): string => {
  if (input === undefined) return "";
  if ((argument === undefined) === (file === undefined))
    throw new CotensorError("usage", `give the ${input} once: in quotes after the command, or in a file with --file.`);
  return file === undefined ? (argument as string).replace(/^ /, "") : readInput(file, limits);
};

const save = (path: string, content: string): void => {
  try {
    saveFile(path, Buffer.from(content));
  } catch (error) {
    throw new CotensorError("usage", `cannot write ${path}: ${(error as Error).message}`);
  }
};

/** One object that holds both. A result may have a `toJSON` of its own. */
const joined = (result: object, more: object): object => ({
  ...(JSON.parse(JSON.stringify(result)) as object),
  ...more,
});

/** Takes a report and its warnings, to which its picture may still add. */
type Keep = (report: Report, warnings: ReadonlySet<string>) => void;

/** Hands over the report before it draws, so that a picture that fails does not cost the result. */
const execute = async (command: Command, parsed: Program, terminal: Terminal, keep: Keep): Promise<void> => {
  const options = new Options(parsed.opts());
  const limits = withDefaults(options.numbers("limit"));
  const text = textOf(command.input, parsed.args[0], options.text("file"), limits);
  const bar = terminal.isInteractive ? progressBar(terminal.err) : undefined;
  const control = { limits, seconds: options.positive("seconds"), since: performance.now(), onProgress: bar?.show };
  terminal.begin?.(control.seconds);
  const notify = (message: string): void => {
    bar?.clear();
    terminal.err(`cotensor: warning: ${withFlags(message)}\n`);
  };
  try {
    const report = await command.run({ text, options, control, notify });
    const warnings = new Set([...((report.json as Partial<Warned>).warnings ?? []), ...(report.warnings ?? [])]);
    keep(report, warnings);
    const [picture, { plot }] = [options.text("plot"), report];
    if (picture === undefined || plot === undefined) return;
    const draw = (): string => plot((warning) => warnings.add(warning));
    save(picture, orThrow(attemptWithin(control, "drawing", draw)));
  } finally {
    bar?.clear();
  }
};

const buildProgram = async (first: string | undefined, terminal: Terminal, keep: Keep): Promise<Program> => {
  const { version, description } = createRequire(import.meta.url)("../../package.json") as Record<string, string>;
  const program = new Program("cotensor").description(description).version(version, "--version").exitOverride();
  program.configureOutput({ writeOut: terminal.out, writeErr: terminal.out, outputError: () => undefined });
  const commands = listCommands();
  for (const [name, load] of commands) {
    if (first !== undefined && first !== name && commands.has(first)) continue;
    const command = await load();
    const parsed = program.command(name).description(command.summary);
    for (const [flag, help] of withAliases(command.flags)) parsed.option(flag, help);
    if (command.input !== undefined)
      parsed
        .argument(`[${command.input}]`)
        .option("--file <path>", `read the ${command.input} from a file; - is standard input`);
    parsed.option("--json", "print one JSON object");
    parsed.option("--seconds <S>", "give up after this long");
    parsed.option("--limit <name=N,…>", `change a limit: ${Object.keys(DEFAULT_LIMITS).join(", ")}`);
    parsed.addHelpText("after", `\nExample:\n  cotensor ${name} ${command.example}`);
    parsed.action(() => execute(command, parsed, terminal, keep));
  }
  return program;
};

/** As `failureOf`, with the mistakes in the arguments. */
const explain = (error: unknown): Failure => {
  if (error instanceof CommanderError && error.code === "commander.excessArguments")
    return { code: "usage", message: "there are too many arguments. Put the formula or the equations in quotes." };
  if (error instanceof CommanderError)
    return {
      code: "usage",
      message: `${error.message
        .replace(/^error: /, "")
        // A mistyped flag is quoted with its value, which may be an address with a password.
        .replace(/:\/\/.*@/, "://…@")
        .replace("\n", " ")
        .replace(/\.$/, "")}. See --help.`,
    };
  return failureOf(error);
};

const withFailure = (result: object, error: Failure): string => JSON.stringify(joined(result, { error }));

export const run = async (args: readonly string[], terminal: Terminal): Promise<number> => {
  // A formula may start with a minus sign. A space before it keeps it from being read as a flag.
  const spaced = args.map((arg) => (/^-[^-]/.test(arg) && arg !== "-h" ? ` ${arg}` : arg));
  const asJson = args.includes("--json");
  let result: object | string | undefined;
  let warnings: ReadonlySet<string> = new Set();
  let failure: Failure | undefined;
  try {
    const program = await buildProgram(
      args[0],
      terminal,
      (report, found) => void ([result, warnings] = [asJson ? report.json : report.text(), found]),
    );
    await program.parseAsync(spaced.length === 0 ? ["--help"] : spaced, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return 0;
    failure = explain(error);
  }
  const told = [...warnings].map(withFlags);
  if (typeof result === "object" && told.length > 0) result = joined(result, { warnings: told });
  const failures = failure === undefined ? [] : [failure];
  try {
    if (typeof result === "string") terminal.out(`${result}\n`);
    else if (asJson)
      terminal.out(`${failure === undefined ? JSON.stringify(result) : withFailure(result ?? {}, failure)}\n`);
  } catch (error) {
    const unwritten = explain(error);
    if (unwritten.message !== failure?.message) failures.push(unwritten);
  }
  for (const warning of told) terminal.err(`cotensor: warning: ${warning}\n`);
  for (const { message } of failures) terminal.err(`cotensor: ${message}\n`);
  return failures.length === 0 ? 0 : statusOf(failures[0].code);
};
