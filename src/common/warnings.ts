/** A result may not be what the user meant. It is still given, with sentences that say why. */

export interface Warned {
  /** Each names a doubtful part of the input or of the result, and how to settle it. Usual input has none. */
  readonly warnings: readonly string[];
}

/** For a call whose result is a bare value or text, and so has no place for warnings. */
export interface WarningOptions {
  readonly onWarning?: (warning: string) => void;
}

/** The key of a result's JSON, which is there only when there are warnings. */
export const warningsKey = (...lists: readonly (readonly string[] | undefined)[]): Partial<Warned> => {
  const warnings = [...new Set(lists.flatMap((list) => list ?? []))];
  return warnings.length > 0 ? { warnings } : {};
};
