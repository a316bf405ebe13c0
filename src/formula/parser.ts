/**
 * Tokens to syntax, by recursive descent. It is written by hand for the sake of its messages and its limit on nesting.
 *
 *     sum     = product {("+" | "-") product}
 *     product = signed {("*" | "/") signed | power}      a power with no operator before it is a factor
 *     signed  = {"+" | "-"} power
 *     power   = atom ["^" signed]
 *     atom    = number | name {"'"} ["(" sum {"," sum} ")"] | "(" sum ")" | "[" sum "," sum "]"
 */
import { CotensorError } from "../common/error.js";
import { checkLimit } from "../common/limits.js";
import { readExact } from "../number/constant.js";
import { type Source, errorAt } from "./source.js";
import type { Statement, Syntax } from "./syntax.js";
import { type Token, tokenize } from "./tokens.js";

class Parser {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(private readonly source: Source) {
    this.tokens = tokenize(source);
  }

  get next(): Token {
    return this.tokens[this.position];
  }

  accept(symbol: string): boolean {
    const found = this.next.kind === "symbol" && this.next.text === symbol;
    if (found) this.position++;
    return found;
  }

  unexpected(wanted: string): CotensorError {
    const { kind, text, at } = this.next;
    const found = kind === "end" ? "the text ends" : text === ";" ? "the line ends" : `found ${text}`;
    const betweenDigits = text === "," && /\d,\d/.test(this.source.text.slice(at - 1, at + 2));
    return errorAt(
      this.source,
      at,
      `expected ${wanted}, but ${found}.${betweenDigits ? " Write decimals with a point." : ""}`,
    );
  }

  expect(symbol: string): void {
    if (!this.accept(symbol)) throw this.unexpected(symbol);
  }

  sum(): Syntax {
    const { at } = this.next;
    const [parts, inverted] = [[this.product()], [false]];
    for (let minus; (minus = this.accept("-")) || this.accept("+");) {
      parts.push(this.product());
      inverted.push(minus);
    }
    return parts.length === 1 ? parts[0] : { kind: "sum", at, parts, inverted };
  }

  private product(): Syntax {
    const { at } = this.next;
    const [parts, inverted] = [[this.signed()], [false]];
    for (;;) {
      const divides = this.accept("/");
      if (!divides && !this.accept("*")) {
        if (this.next.kind !== "name" && this.next.text !== "(") break;
        if (inverted[inverted.length - 1])
          throw errorAt(this.source, this.next.at, "a product after / is ambiguous. Write a/(b*c) or a/b*c.");
      }
      parts.push(this.signed());
      inverted.push(divides);
    }
    return parts.length === 1 ? parts[0] : { kind: "product", at, parts, inverted };
  }

  private signed(): Syntax {
    const { at } = this.next;
    checkLimit(this.source.limits, "nesting", this.depth++, "the depth of nesting");
    let negative = false;
    for (let minus; (minus = this.accept("-")) || this.accept("+");) negative = negative !== minus;
    const base = this.atom();
    const power: Syntax = this.accept("^") ? { kind: "power", at: base.at, parts: [base, this.signed()] } : base;
    this.depth--;
    return negative ? { kind: "sum", at, parts: [power], inverted: [true] } : power;
  }

  private atom(): Syntax {
    const { kind, text, at } = this.next;
    if (kind === "number") {
      this.position++;
      return { kind, at, value: readExact(text, this.source.limits) };
    }
    if (kind === "name") {
      this.position++;
      let primes = 0;
      while (this.accept("'")) primes++;
      if (!this.accept("(")) return { kind, at, name: text, primes };
      const args = [this.sum()];
      while (this.accept(",")) args.push(this.sum());
      this.expect(")");
      return { kind, at, name: text, primes, args };
    }
    if (this.accept("(")) {
      const inner = this.sum();
      this.expect(")");
      return inner;
    }
    if (!this.accept("[")) throw this.unexpected("a number, a name or (");
    const lo = this.sum();
    this.expect(",");
    const hi = this.sum();
    this.expect("]");
    return { kind: "uncertain", at, parts: [lo, hi] };
  }

  /** Items between separators, of which extra ones are ignored. */
  list<T>(separators: readonly string[], what: string, item: () => T): T[] {
    const separated = (): boolean => separators.some((symbol): boolean => this.accept(symbol));
    const items: T[] = [];
    while (this.next.kind !== "end") {
      if (separated()) continue;
      items.push(item());
      if (!separated() && this.next.text !== "") throw this.unexpected("an operator");
    }
    if (items.length === 0) throw new CotensorError("syntax", `the text is empty; expected ${what}.`);
    return items;
  }
}

export const parseExpression = (source: Source): Syntax => {
  const parser = new Parser(source);
  const [first, second] = parser.list([";"], "a formula", (): Syntax => parser.sum());
  if (second !== undefined) throw errorAt(source, second.at, "expected one formula, but another begins here.");
  return first;
};

export const parseStatements = (source: Source): Statement[] => {
  const parser = new Parser(source);
  return parser.list([";"], "equations", (): Statement => {
    const left = parser.sum();
    parser.expect("=");
    return { left, right: parser.sum() };
  });
};

/** `x=1, y=2`, or with `ranges` `x=-1..1, y=0..2`. */
export const parseAssignments = (source: Source, ranges: boolean): Statement[] => {
  const parser = new Parser(source);
  return parser.list([",", ";"], ranges ? "a box such as x=-1..1" : "a point such as x=1", (): Statement => {
    const left = parser.sum();
    parser.expect("=");
    const right = parser.sum();
    if (!ranges) return { left, right };
    parser.expect("..");
    return { left, right, upTo: parser.sum() };
  });
};
