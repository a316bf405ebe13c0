/**
 * A chunk of a search and its outcome, as they pass to a thread, a queue or a checkpoint. They are data: the function
 * is the text of a formula, which only the parser ever reads.
 */
import * as t from "io-ts/lib/index.js";
import { CotensorError, EXIT_STATUS, attempt } from "../../common/error.js";
import type { Limits } from "../../common/limits.js";
import type { Findings } from "../search/findings.js";
import { type Ordinals, infiniteOrdinal } from "../format.js";
import { type Search, readSearch } from "../search/search.js";
import { sweep } from "../search/sweep.js";

/** Changes whenever a job, an outcome or the plan of a search changes its meaning. Checkpoints count their own. */
const VERSION = 1;

const Ordinal = t.refinement(t.string, (text) => /^-?\d{1,20}$/.test(text), "ordinal");

const JobCodec = t.type({
  version: t.literal(VERSION),
  formula: t.string,
  format: t.type({ precision: t.number, maxExponent: t.number }),
  run: t.number,
  bits: t.number,
  maxCases: t.number,
  start: Ordinal,
  end: Ordinal,
});

export type Job = t.TypeOf<typeof JobCodec>;

const Range = t.tuple([t.number, t.number]);

const FindingsCodec: t.Type<Findings> = t.type({
  cases: t.array(t.type({ x: t.number, run: t.number, rounding: t.keyof({ nearest: null, directed: null }) })),
  exact: t.array(t.number),
  undecided: t.array(t.number),
  overflow: t.array(Range),
  underflow: t.array(Range),
});

/** A finished chunk names its inputs, so that it cannot be taken for another. */
export const DoneCodec = t.type({ start: Ordinal, end: Ordinal, found: FindingsCodec });

const OutcomeCodec = t.union([DoneCodec, t.type({ error: t.type({ code: t.keyof(EXIT_STATUS), message: t.string }) })]);

export type Outcome = t.TypeOf<typeof OutcomeCodec>;

export const decode = <T>(codec: t.Decoder<unknown, T>, data: unknown): T | undefined => {
  const decoded = codec.decode(data);
  return decoded._tag === "Right" ? decoded.right : undefined;
};

export const jobOf = ({ text = "", format, run, bits, maxCases }: Search, { start, end }: Ordinals): Job => ({
  version: VERSION,
  formula: text,
  format,
  run,
  bits,
  maxCases,
  start: String(start),
  end: String(end),
});

export const isAbout = (done: Pick<Job, "start" | "end">, { start, end }: Ordinals): boolean =>
  done.start === String(start) && done.end === String(end);

/** A job with what only its machine knows. */
export interface Task {
  readonly job: unknown;
  /** The limits of this machine, which a job cannot raise. */
  readonly limits?: Partial<Limits>;
  /** On a queue, the words that tell this worker from the others. */
  readonly worker?: string;
}

const readJob = ({ job: data, limits }: Task): [Search, Ordinals] => {
  const job = decode(JobCodec, data);
  if (job === undefined)
    throw new CotensorError("usage", "the job cannot be read. Run one version of cotensor on every machine.");
  const { formula, format, run, bits, maxCases } = job;
  const search = readSearch(formula, { format, run, bits, maxCases, limits });
  const [start, end, infinite] = [BigInt(job.start), BigInt(job.end), infiniteOrdinal(search.format)];
  if (start <= -infinite || end < start || end > infinite)
    throw new CotensorError("usage", "a job's inputs are not floats of its format.");
  return [search, { start, end }];
};

/** Does whatever is asked, if it is a job. */
export const perform = (task: Task): Outcome => {
  const read = attempt(() => readJob(task));
  if (read._tag === "Left") {
    // The search has read the same request itself, so the cause lies with this machine.
    const { code, message } = read.left;
    return {
      error: { code, message: task.worker === undefined ? message : `${task.worker} refused a chunk: ${message}` },
    };
  }
  const [search, span] = read.right;
  const swept = attempt(() => sweep(search, span, () => undefined));
  if (swept._tag === "Left") return { error: { code: swept.left.code, message: swept.left.message } };
  return { start: String(span.start), end: String(span.end), found: swept.right };
};

/** The findings in a reply about `span`. Throws the error in it, if that is what it holds. */
export const findingsIn = (reply: unknown, span: Ordinals): Findings => {
  const outcome = decode(OutcomeCodec, reply);
  if (outcome !== undefined && "error" in outcome) throw new CotensorError(outcome.error.code, outcome.error.message);
  if (outcome !== undefined && isAbout(outcome, span)) return outcome.found;
  throw new CotensorError(
    "uncertified",
    "a worker's reply is not about its chunk. Run one version of cotensor on every machine.",
  );
};

/** Somewhere that jobs are done. */
export interface Executor {
  /** How many jobs to keep under way. */
  readonly width: number;
  /** The reply, not yet decoded. */
  readonly run: (job: unknown) => Promise<unknown>;
  /** Upkeep to run beside the jobs until `close`. It rejects if the executor itself breaks down. */
  readonly watch?: () => Promise<void>;
  /** Drops the jobs under way. */
  readonly close: () => Promise<void>;
}
