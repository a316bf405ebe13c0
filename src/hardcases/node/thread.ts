/** What each thread of the pool runs. */
export { perform as default } from "./job.js";
