/** The text being read, and errors that point into it. */
import { CotensorError, type ErrorCode } from "../../common/error.js";
import { type Limits, checkLimit, withDefaults } from "../../common/limits.js";

export interface Source {
  readonly text: string;
  readonly limits: Limits;
  /** The names y for which y^(n) is the n-th derivative. For all others it is a power. */
  readonly derivatives?: ReadonlySet<string>;
  /** The names that are listed as variables. No notation takes them for anything else. */
  readonly listed?: readonly string[];
}

export const sourceOf = (text: string, limits?: Partial<Limits>, listed?: readonly string[]): Source => {
  if (typeof text !== "string") throw new CotensorError("usage", `expected text to read, not ${String(text)}.`);
  const source = { text, limits: withDefaults(limits), listed };
  checkLimit(source.limits, "text", text.length, "the length of the text");
  return source;
};

const CONTEXT = 40;

/** The message, then the line with a caret under the character at offset `at`. */
export const errorAt = ({ text }: Source, at: number, message: string, code: ErrorCode = "syntax"): CotensorError => {
  const before = text.slice(0, at).split(/\r\n?|[\n\u0085\u2028\u2029]/);
  const head = before[before.length - 1];
  const shownHead = head.length > CONTEXT ? `…${head.slice(-CONTEXT)}` : head;
  const [shownTail] = text.slice(at, at + CONTEXT).split(/[\r\n]/);
  const label = /[\r\n]/.test(text.trim()) ? `  line ${before.length}: ` : "  ";
  const line = `${label}${shownHead}${shownTail}`.replace(/[\s\p{C}]/gu, " ");
  return new CotensorError(code, `${message}\n${line}\n${" ".repeat(label.length + [...shownHead].length)}^`);
};
