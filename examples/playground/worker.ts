/** Computes off the page's thread. It keeps its series from job to job, and drops a job as soon as a newer one waits. */
import {
  type Certificate,
  CotensorError,
  type Domain,
  type Expansion,
  Interval,
  Rational,
  Real,
  certify,
  expand,
  orThrow,
  printExpansion,
  solve,
} from "cotensor";
import { plot } from "cotensor/plot";
import { type Answer, type Job, type Part, type Problem, isSameSeries } from "./problem.js";

/** A tab has less memory to spare than a command. */
const LIMITS = { coefficients: 1_000_000 };
/** About so many terms of each function are typeset. */
const MOST_TYPESET = 14;
const MOST_STATEMENT = 100_000;
const SLICE_MS = 40;

interface Kept {
  readonly problem: Problem;
  /** Those that are left to try. The series is in the first. */
  readonly domains: readonly Domain<unknown>[];
  readonly expansion: Expansion<unknown>;
  /** The order up to which it has been forced. */
  reached: number;
}

let newest: Job | undefined;
let kept: Kept | undefined;

class Superseded extends Error {}

/** Lets messages in. */
const pause = async (job: Job): Promise<void> => {
  await new Promise((resume) => setTimeout(resume));
  if (job !== newest) throw new Superseded();
};

const send = ({ id }: Job, answer: Answer): void => postMessage({ ...answer, id });

const isEquations = (text: string): boolean => text.replace(/#.*/g, "").includes("=");

/** Forces the series degree by degree, in the first domain that holds its coefficients. */
const force = async (job: Job, domains: readonly Domain<unknown>[]): Promise<{ series: Kept; from: number }> => {
  try {
    if (kept === undefined) {
      const expansion = orThrow((isEquations(job.text) ? solve : expand)(domains[0], job.text, { limits: LIMITS }));
      kept = { problem: job, domains, expansion, reached: -1 };
    }
    const [series, from] = [kept, kept.reached];
    for (let since = performance.now(); series.reached < job.order; series.reached++) {
      if (performance.now() - since > SLICE_MS) {
        send(job, { kind: "progress", words: `Order ${series.reached} of ${job.order}…` });
        await pause(job);
        since = performance.now();
      }
      for (const f of Object.values(series.expansion.functions)) f.truncate(series.reached + 1);
    }
    return { series, from };
  } catch (error) {
    if (!(error instanceof CotensorError && error.code === "inexact" && domains.length > 1)) throw error;
    kept = undefined;
    return force(job, domains.slice(1));
  }
};

const typeset = (expansion: Expansion<unknown>, order: number): Answer => {
  const count = (n: number): number =>
    Math.max(...Object.values(expansion.functions).map((f) => f.truncate(n).terms().length));
  const { domain } = expansion.space;
  const most = domain.name === Rational.name ? MOST_TYPESET : MOST_TYPESET / 2;
  let shown = count(order) <= most ? order : Math.min(order, 1);
  while (shown < order && count(shown + 1) <= most) shown++;
  // One formula for each function, which the browser breaks into lines to fit.
  const latex = printExpansion(expansion, shown, "latex")
    .replace(/\\(begin|end)\{aligned\}|\\\\\n&\\quad|&/g, "")
    .split("\\\\\n");
  const note = shown === order ? "" : `Shown to order ${shown}. There are ${count(order)} terms up to order ${order}.`;
  return { kind: "series", latex, note: [...expansion.warnings, note].join(" ").trim() };
};

/** One part of the answer. If it fails, the others still stand. */
const part = async <T>(job: Job, name: Part, words: string, work: () => T | Promise<T>): Promise<T | undefined> => {
  send(job, { kind: "progress", words });
  await pause(job);
  try {
    return await work();
  } catch (error) {
    if (error instanceof Superseded) throw error;
    send(job, { kind: "failed", part: name, message: error instanceof CotensorError ? error.message : String(error) });
    return undefined;
  }
};

const answer = async (job: Job): Promise<string> => {
  const { text, order, view } = job;
  const on = job.box.trim() === "" ? undefined : job.box;
  if (text.trim() === "") return "Type a formula, or pick an example.";
  if (kept !== undefined && !isSameSeries(kept.problem, job)) kept = undefined;
  const domains = [...(job.exact ? [Rational] : []), Real, Interval] as Domain<unknown>[];
  const forced = await part(job, "series", "Computing the series…", async () => {
    const found = await force(job, kept?.domains ?? domains);
    send(job, typeset(found.series.expansion, order));
    return found;
  });
  if (forced === undefined) return "";
  const { expansion } = forced.series;

  const f = isEquations(text) ? undefined : text;
  const title = text.trim().replace(/\s*[;\n]\s*/g, "; ");
  const draw = (subject: Expansion<unknown> | Certificate): Promise<void> =>
    part(job, "picture", "Drawing…", () =>
      send(job, { kind: "picture", svg: orThrow(plot(subject, { on, order, view, f, title })) }),
    );
  // A proof can take long, or fail, so the first picture of a new series comes without it.
  const isNew = forced.from < 0 && view !== "orders";
  if (isNew) await draw(expansion);
  const certificate =
    on === undefined
      ? undefined
      : await part(job, "bound", "Proving a bound…", () => {
          const found = orThrow(certify(expansion, { on, order }));
          const { bound } = Object.values(found.toJSON().functions)[
            Object.values(found.bounds).findIndex((b) => Rational.equals(b, found.bound))
          ];
          const whole = String(found);
          const statement = whole.length > MOST_STATEMENT ? "It is too long to show. The command prints it." : whole;
          send(job, { kind: "bound", bound: bound as string, statement, warnings: found.warnings });
          return found;
        });
  if (!isNew || certificate !== undefined) await draw(view === "orders" ? expansion : (certificate ?? expansion));

  const how =
    forced.from < 0 ? "computed" : forced.from < order ? `continued from order ${forced.from}` : "already computed";
  const numbers = { Rational: "exact fractions", Real: "binary64" }[expansion.space.domain.name] ?? "intervals";
  return `Order ${order} in ${numbers}, ${how}.`;
};

onmessage = async ({ data: job }: MessageEvent<Job>): Promise<void> => {
  newest = job;
  try {
    await pause(job);
    send(job, { kind: "started" });
    send(job, { kind: "done", words: await answer(job) });
  } catch (error) {
    if (!(error instanceof Superseded)) throw error;
  }
};
