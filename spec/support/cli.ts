import { run } from "../../src/cli/run.js";

/** Runs the command in this process. */
export const cotensor = async (...args: string[]) => {
  let [out, err] = ["", ""];
  const status = await run(args, { out: (text) => void (out += text), err: (text) => void (err += text) });
  return { status, out, err };
};

/** The object that the command prints with `--json`. */
export const json = async (...args: string[]) => JSON.parse((await cotensor(...args, "--json")).out);
