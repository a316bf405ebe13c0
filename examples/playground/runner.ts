/** Hands problems to the worker, and passes on the answers to the latest only. */
import { type Answer, type Job, type Problem, type Reply, isSameSeries } from "./problem.js";

/**
 * A worker that is deep in one step hears nothing, and is replaced after this long. That loses its series, so it gets
 * more time if the next job could use them.
 */
const PATIENCE_MS = { sameSeries: 3000, otherSeries: 200 };

export class Runner {
  #worker: Worker;
  #latest: Job | undefined;
  /** The job that the worker has started and not finished. */
  #running: Job | undefined;
  #sent = new Map<number, Job>();
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly show: (answer: Answer) => void) {
    this.#worker = this.#start();
  }

  run(problem: Problem): void {
    const job = (this.#latest = { ...problem, id: (this.#latest?.id ?? 0) + 1 });
    this.#sent.set(job.id, job);
    this.#worker.postMessage(job);
    this.#watch();
  }

  #start(): Worker {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
      if (data.kind === "started" || data.kind === "done") {
        this.#running = data.kind === "started" ? this.#sent.get(data.id) : undefined;
        for (const id of this.#sent.keys()) if (id <= data.id) this.#sent.delete(id);
        this.#watch();
      }
      if (data.id === this.#latest?.id) this.show(data);
    };
    worker.onerror = ({ message }): void => {
      this.show({ kind: "failed", part: "series", message: `The worker failed: ${message ?? "it did not load"}.` });
      this.show({ kind: "done", words: "" });
    };
    return worker;
  }

  #watch(): void {
    clearTimeout(this.#timer);
    const [running, latest] = [this.#running, this.#latest];
    if (running === undefined || latest === undefined || running === latest) return;
    const replace = (): void => {
      this.#worker.onmessage = null;
      this.#worker.terminate();
      [this.#worker, this.#running] = [this.#start(), undefined];
      this.#worker.postMessage(latest);
    };
    this.#timer = setTimeout(replace, PATIENCE_MS[isSameSeries(running, latest) ? "sameSeries" : "otherSeries"]);
  }
}
