import type { Either } from "fp-ts/lib/Either.js";

/** Why something may fail, with the exit status that the command then has. `docs/command.md` gives each meaning. */
export const EXIT_STATUS = {
  syntax: 2,
  usage: 2,
  conditions: 2,
  limit: 2,
  domain: 1,
  inexact: 1,
  "not-causal": 1,
  uncertified: 1,
} as const;

export type ErrorCode = keyof typeof EXIT_STATUS;

/** The one error of the library. Its message names the cause and, where there is one, the way out. */
export class CotensorError extends Error {
  override readonly name = "CotensorError";
  /** @internal Whether a number left the range of its domain, so that wider exponents may help. */
  declare readonly isOverflow?: boolean;

  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }
}

/** The caller's time is up, or its signal was raised. No other method would cure that, so `hasCode` never matches it. */
export class Stopped extends CotensorError {}

export const overflowError = (code: ErrorCode, message: string): CotensorError =>
  Object.defineProperty(new CotensorError(code, message), "isOverflow", { value: true });

/** The outcome of work that may rightly fail. A `Right` holds only what was proved. */
export type Result<T> = Either<CotensorError, T>;

export const hasCode = (error: unknown, ...codes: ErrorCode[]): error is CotensorError =>
  error instanceof CotensorError && !(error instanceof Stopped) && codes.includes(error.code);

/** Code inside the library throws; a public entry point wraps it in this. Any other exception is a bug and passes. */
// The `Either` is written out because loading fp-ts for its two constructors would slow every start of the command.
export const attempt = <T>(work: () => T): Result<T> => {
  try {
    return { _tag: "Right", right: work() };
  } catch (error) {
    if (error instanceof CotensorError) return { _tag: "Left", left: error };
    throw error;
  }
};

/** `attempt`, for work that ends later. */
export const attemptLater = <T>(work: () => Promise<T>): Promise<Result<T>> =>
  work().then(
    (right) => ({ _tag: "Right", right }),
    (error) => (error instanceof CotensorError ? { _tag: "Left", left: error } : Promise.reject(error)),
  );

/** What `work` gives, or undefined if it fails with one of the codes. */
export const unless = <T>(codes: readonly ErrorCode[], work: () => T): T | undefined => {
  try {
    return work();
  } catch (error) {
    if (hasCode(error, ...codes)) return undefined;
    throw error;
  }
};

/** What `work` gives, or undefined if it leaves a function's domain or overflows. */
export const ifDefined = <T>(work: () => T): T | undefined => unless(["domain", "inexact"], work);

/** What `work` gives, or undefined if it fails for any reason of the library's. */
export const ifSucceeds = <T>(work: () => T): T | undefined => unless(Object.keys(EXIT_STATUS) as ErrorCode[], work);

/** The value of a `Right`. Throws the error of a `Left`. */
export const orThrow = <T>(result: Result<T>): T => {
  if (result._tag === "Left") throw result.left;
  return result.right;
};
