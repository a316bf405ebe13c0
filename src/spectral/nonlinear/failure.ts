/** The two stages at which a problem can fail. Neither shows that it has no solution. */
import { CotensorError } from "../../common/error.js";

export const newtonFailed = (why: string): CotensorError =>
  new CotensorError("uncertified", `Newton's method found no approximate solution, so no proof was tried: ${why}`);

export const proofFailed = (why: string): CotensorError =>
  new CotensorError("uncertified", `Newton's method found an approximate solution, but the proof failed: ${why}`);
