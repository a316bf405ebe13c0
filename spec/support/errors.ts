import { CotensorError } from "cotensor";

/** The `CotensorError` that `work` throws, or returns in a `Left`. */
export const failure = (work: () => unknown): CotensorError => {
  try {
    const result: any = work();
    if (result?._tag === "Left") return result.left;
  } catch (error) {
    if (error instanceof CotensorError) return error;
    throw error;
  }
  throw new Error("it did not fail");
};
