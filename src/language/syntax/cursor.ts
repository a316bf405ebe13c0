/** A place in the tokens of a text, with a look ahead, the limit on nesting, and the errors of what is not expected. */
import type { CotensorError } from "../../common/error.js";
import { checkLimit } from "../../common/limits.js";
import { once } from "../../common/once.js";
import { type Source, errorAt } from "./source.js";
import { type Survey, surveyOf } from "./survey.js";
import type { Syntax } from "./syntax.js";
import { type Token, tokenReader } from "./tokens.js";
import { wordReader } from "./words.js";

const OPENERS: ReadonlySet<string> = new Set(["(", "[", "√", "∛", "∂", "∇", "\\frac", "\\binom"]);

/** Whether a token can begin a factor that has no operator before it. */
export const opensFactor = ({ kind, text }: Token): boolean => kind === "name" || OPENERS.has(text);

export const opensOperand = (token: Token): boolean =>
  opensFactor(token) || token.kind === "number" || token.text === "|";

/** The notations in other files read their parts through the abstract members, which `parser.ts` gives. */
export abstract class Cursor {
  next: Token;
  /** Most texts never need it. */
  readonly survey: () => Survey;
  /** Where the last comma between two digits was, as in 0,5. */
  tightComma = -Infinity;
  protected depth = 0;
  /** The greatest depth that a part of the present operand has. */
  protected deepest = 0;
  private readonly read: () => Token;
  private readonly readWord: ReturnType<typeof wordReader>;
  /** The tokens after `next` start at `first`. */
  private readonly ahead: Token[] = [];
  private first = 0;
  private lastRead = "";

  /** With `hasFunctions`, some names stand for functions, as the unknowns of a system do. */
  constructor(
    readonly source: Source,
    readonly hasFunctions: boolean,
  ) {
    this.survey = once(() => surveyOf(source));
    this.read = tokenReader(source);
    this.readWord = wordReader(source, this.survey);
    this.next = this.peek(1);
    this.advance();
  }

  abstract sum(): Syntax;
  /** A power with its signs. It is `tight` if it is to have no product in it. */
  abstract signed(tight?: boolean): Syntax;
  /** A list in parentheses or square brackets. */
  abstract args(): Syntax[];
  abstract startsFactor(): boolean;

  /** The token k places after `next`. */
  peek(k: number): Token {
    if (k === 0) return this.next;
    while (this.ahead.length < this.first + k) {
      const token = this.read();
      const word = token.kind === "name" ? this.readWord(token, this.lastRead) : undefined;
      if (word === undefined) this.ahead.push(token);
      else this.ahead.push(...word);
      this.lastRead = token.text;
    }
    return this.ahead[this.first + k - 1];
  }

  /** The place after the brackets that open at place k, or after the one token there. `visit` sees what is directly inside. */
  after(k: number, visit?: (inside: Token) => void): number {
    let open = 0;
    do {
      const token = this.peek(k++);
      if (token.kind === "end") break;
      if (open === 1) visit?.(token);
      open += token.text === "(" || token.text === "[" ? 1 : token.text === ")" || token.text === "]" ? -1 : 0;
    } while (open > 0);
    return k;
  }

  /** The place after the exponent that starts at place k, if one does. */
  afterExponent(k: number): number {
    return this.peek(k).text === "^" ? this.after(k + 1) : k;
  }

  advance(): Token {
    const token = this.next;
    this.next = this.peek(1);
    if (++this.first === this.ahead.length && this.first > 64) this.ahead.length = this.first = 0;
    if (this.next.text === "," && /^\d,\d$/.test(this.source.text.slice(this.next.at - 1, this.next.at + 2)))
      this.tightComma = this.next.at;
    return token;
  }

  accept(symbol: string): boolean {
    const found = this.next.text === symbol;
    if (found) this.advance();
    return found;
  }

  expect(symbol: string): void {
    if (!this.accept(symbol)) throw this.unexpected(symbol);
  }

  /** Passes an opening bracket, and gives the one that will close it. */
  open(): string {
    if (this.accept("[")) return "]";
    this.expect("(");
    return ")";
  }

  variable(): string {
    if (this.next.kind !== "name") throw this.unexpected("the name of a variable");
    return this.advance().text;
  }

  /** The order of a derivative, which may be in brackets. */
  order(): number {
    const isBracketed = this.accept("(");
    if (!/^\d+$/.test(this.next.text)) throw this.unexpected("the order of the derivative as a whole number");
    const order = Number(this.advance().text);
    checkLimit(this.source.limits, "nesting", order, "the order of a derivative");
    if (isBracketed) this.expect(")");
    return order;
  }

  /** Whether the source has this text at a token, where several spellings have one plain form. */
  isSpelled({ at }: Token, text: string): boolean {
    return this.source.text.startsWith(text, at);
  }

  error(at: number, message: string): CotensorError {
    return errorAt(this.source, at, message);
  }

  decimalComma(): CotensorError {
    return this.error(this.tightComma, "this looks like a decimal comma. Write decimals with a point, as in 0.5.");
  }

  unexpected(wanted: string): CotensorError {
    const { kind, text, at } = this.next;
    if (at === this.tightComma) return this.decimalComma();
    const found = kind === "end" ? "the text ends" : text === ";" ? "the line ends" : `found ${text.slice(0, 20)}`;
    return this.error(at, `expected ${wanted}, but ${found}.`);
  }

  nested<T>(parse: () => T): T {
    this.reach(this.depth++);
    const parsed = parse();
    this.depth--;
    return parsed;
  }

  protected reach(depth: number): void {
    checkLimit(this.source.limits, "nesting", depth, "the depth of nesting");
    if (depth > this.deepest) this.deepest = depth;
  }
}
