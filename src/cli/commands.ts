/** The commands are the modules of `commands/`, each of which exports one `command`. */
import { readdirSync } from "node:fs";
import type { Command } from "./command.js";

const FOLDER = new URL("commands/", import.meta.url);

const loader = (file: string) => async (): Promise<Command> =>
  ((await import(new URL(file, FOLDER).href)) as { command: Command }).command;

/** Each command's name, and a way to load it. */
export const listCommands = (): ReadonlyMap<string, () => Promise<Command>> =>
  new Map(
    readdirSync(FOLDER)
      .filter((file) => /^\w+\.[jt]s$/.test(file))
      .map((file) => [file.slice(0, -3), loader(file)]),
  );
