import { right } from "fp-ts/lib/Either.js";
import { type Result, attempt } from "../../common/error.js";

/** `attempt`, for work that ends later. */
export const attemptLater = <T>(work: () => Promise<T>): Promise<Result<T>> =>
  work().then(right, (error: unknown) =>
    attempt(() => {
      throw error;
    }),
  );
