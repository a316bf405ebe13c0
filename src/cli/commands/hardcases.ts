import { CotensorError, orThrow } from "../../common/error.js";
import { FORMAT_NAMES } from "../../hardcases/format.js";
import { hardcasesInParallel } from "../../hardcases/node/long-search.js";
import { type Command, PLOT } from "../command.js";
import { withFlags } from "../flags.js";
import { readPicture } from "../plots/picture.js";
import { finishingOnSignal } from "../signals.js";

const readShard = (text: string | undefined): [number, number] | undefined => {
  if (text === undefined) return undefined;
  const parts = /^(\d+)\s*\/\s*(\d+)$/.exec(text);
  if (parts === null) throw new CotensorError("usage", `--shard takes an index and a count, as in 3/8, not ${text}.`);
  return [Number(parts[1]), Number(parts[2])];
};

export const command: Command = {
  summary: "every float whose image is hard to round",
  input: "function",
  flags: [
    ["--from <A>", "the lower end of the inputs"],
    ["--to <B>", "the upper end, excluded"],
    ["--run <K>", "list inputs with at least K equal bits after the round bit"],
    ["--format <name>", "binary64 (default), binary32, binary16 or bfloat16"],
    ["--bits <N>", "the precision at which an input is left undecided (default 8192)"],
    ["--max-cases <N>", "the most inputs to list (default 1000000)"],
    ["--threads <N>", "default: one for each core"],
    ["--checkpoint <file>", "keep finished chunks in a file, and resume from it"],
    ["--shard <i/n>", "search the i-th of n shares, counted from 0 or from 1"],
    ["--chunk <N>", "put 2^N inputs in a chunk"],
    ["--queue <redis://host:port>", "hand the chunks to `cotensor worker` processes"],
    PLOT,
  ],
  example: "exp --format binary32 --from 1 --to 2 --run 22",
  run: async (request) => {
    const { text, options, control, notify } = request;
    const picture = await readPicture(request);
    const [from, to] = [options.required("from", "1"), options.required("to", "2")];
    options.required("run", "22");
    const settings = {
      ...control,
      from,
      to,
      run: options.natural("run") as number,
      format: options.choice("format", FORMAT_NAMES),
      bits: options.natural("bits"),
      maxCases: options.natural("maxCases"),
      threads: options.natural("threads"),
      checkpoint: options.text("checkpoint"),
      shard: readShard(options.text("shard")),
      chunk: options.natural("chunk"),
      queue: options.text("queue"),
      notify,
    };
    const result = options.has("queue")
      ? finishingOnSignal((signal) => hardcasesInParallel(text, { ...settings, signal }))
      : hardcasesInParallel(text, settings);
    const found = orThrow(await result);
    return picture.add({ json: found, text: () => withFlags(String(found)) }, found, {
      title: `Hard-to-round cases of ${text} in ${found.format}`,
    });
  },
};
