/** What each thread of the pool runs. */
import type { Limits } from "../../common/limits.js";
import { type Outcome, perform } from "./job.js";

export interface Task {
  readonly job: unknown;
  readonly limits?: Partial<Limits>;
}

export default ({ job, limits }: Task): Outcome => perform(job, limits);
