/**
 * Tokens to syntax, by recursive descent. It is written by hand for the sake of its messages and its limit on nesting.
 *
 *     sum     = product {("+" | "-") product}
 *     product = signed {("*" | "/") signed | power}      a power with no operator before it is a factor
 *     signed  = {"+" | "-"} power
 *     power   = atom ["^" signed]
 *     atom    = number | name {"'"} [call] | function "^" whole call | "(" sum ")" | "[" sum "," sum "]"
 *             | "|" sum "|" | ("√" | "∛") atom
 *     call    = "(" sum {"," sum} ")"
 */
import { CotensorError } from "../../common/error.js";
import { checkLimit } from "../../common/limits.js";
import { readExact } from "../../number/constant.js";
import { isInteger } from "../../number/fraction.js";
import { isFunctionName } from "../../number/functions/index.js";
import { type Source, errorAt } from "./source.js";
import type { Statement, Syntax } from "./syntax.js";
import { type Token, tokenReader } from "./tokens.js";

const ROOTS: ReadonlyMap<string, string> = new Map([
  ["√", "sqrt"],
  ["∛", "cbrt"],
]);

/** Numbers of up to this many bits do not count toward the limit on exact numbers. */
const FREE_BITS = 4096;

/** The plain spelling does not tell y⁴ and y^{4}, which are powers, from y^(4). So this looks at the source. */
const orderWrittenAt = ({ text }: Source, at: number): number | undefined => {
  const found = /^\^ ?\( ?(\d{1,3}) ?\)|^\^\{\((\d{1,3})\)\}|^⁽([⁰¹²³⁴-⁹]{1,3})⁾(?![⁰¹²³⁴-⁻])/u.exec(
    text.slice(at, at + 12),
  );
  return found === null ? undefined : Number((found[1] ?? found[2] ?? found[3]).normalize("NFKC"));
};

const call = (name: string, at: number, args: readonly Syntax[]): Syntax => ({
  kind: "name",
  at,
  name,
  primes: 0,
  args,
});

class Parser {
  next: Token;
  private readonly read: () => Token;
  private depth = 0;
  private literalBits = 0;
  /** Where the last comma between two digits was, as in 0,5. */
  private tightComma = -Infinity;

  constructor(private readonly source: Source) {
    this.read = tokenReader(source);
    this.next = this.read();
  }

  private advance(): Token {
    const token = this.next;
    this.next = this.read();
    if (this.next.text === "," && /^\d,\d$/.test(this.source.text.slice(this.next.at - 1, this.next.at + 2)))
      this.tightComma = this.next.at;
    return token;
  }

  accept(symbol: string): boolean {
    const found = this.next.text === symbol;
    if (found) this.advance();
    return found;
  }

  private decimalComma(): CotensorError {
    return errorAt(
      this.source,
      this.tightComma,
      "this looks like a decimal comma. Write decimals with a point, as in 0.5.",
    );
  }

  private unexpected(wanted: string): CotensorError {
    const { kind, text, at } = this.next;
    if (at === this.tightComma) return this.decimalComma();
    const found = kind === "end" ? "the text ends" : text === ";" ? "the line ends" : `found ${text.slice(0, 20)}`;
    return errorAt(this.source, at, `expected ${wanted}, but ${found}.`);
  }

  expect(symbol: string): void {
    if (!this.accept(symbol)) throw this.unexpected(symbol);
  }

  private nested<T>(parse: () => T): T {
    checkLimit(this.source.limits, "nesting", this.depth++, "the depth of nesting");
    const parsed = parse();
    this.depth--;
    return parsed;
  }

  private startsFactor(): boolean {
    return this.next.kind === "name" || this.next.text === "(" || ROOTS.has(this.next.text);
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
        if (!this.startsFactor()) break;
        if (inverted[inverted.length - 1])
          throw errorAt(this.source, this.next.at, "a product after / is ambiguous. Write a/(b*c) or a/b*c.");
      }
      parts.push(this.signed(divides));
      inverted.push(divides);
    }
    return parts.length === 1 ? parts[0] : { kind: "product", at, parts, inverted };
  }

  private signed(tight: boolean = false): Syntax {
    const { at } = this.next;
    let negative = false;
    for (let minus; (minus = this.accept("-")) || this.accept("+");) negative = negative !== minus;
    const power = this.nested((): Syntax => {
      const base = this.operand(tight);
      return this.accept("^") ? { kind: "power", at: base.at, parts: [base, this.signed(true)] } : base;
    });
    return negative ? { kind: "sum", at, parts: [power], inverted: [true] } : power;
  }

  /** An atom. A name is marked if the operator before it is `tight`, or a power follows. */
  private operand(tight: boolean): Syntax {
    const isName = this.next.kind === "name";
    const atom = this.differentiated(this.atom());
    return isName && atom.kind === "name" && (tight || this.next.text === "^") ? { ...atom, tight: true } : atom;
  }

  /** An atom with the primes and subscripts that follow it. */
  private differentiated(atom: Syntax): Syntax {
    let [primes, subscript] = [0, ""];
    for (;;)
      if (this.accept("'")) primes++;
      else if (!this.accept("_")) break;
      else if (this.next.kind === "name") subscript += this.advance().text;
      else throw this.unexpected("the variables of a derivative");
    return primes === 0 && subscript === ""
      ? atom
      : { kind: "derivative", at: atom.at, parts: [atom], primes, subscript };
  }

  private number(): Syntax {
    const { text, at } = this.advance();
    const exponent = /^0x/i.test(text) ? /p[+-]?(\d+)/i.exec(text) : /e[+-]?(\d+)/i.exec(text);
    const bits = 3.4 * (text.length + Number(exponent?.[1] ?? 0));
    if (bits > FREE_BITS)
      checkLimit(this.source.limits, "exactBits", (this.literalBits += bits), "the number of bits in the long numbers");
    return { kind: "number", at, value: readExact(text, this.source.limits) };
  }

  private args(name: string): Syntax[] {
    const { at } = this.next;
    this.expect("(");
    const args = [this.sum()];
    while (this.accept(",")) args.push(this.sum());
    if (args.length > 1 && isFunctionName(name) && this.tightComma > at) throw this.decimalComma();
    this.expect(")");
    return args;
  }

  private name(): Syntax {
    const { text: name, at } = this.advance();
    if (isFunctionName(name) && this.accept("^")) {
      const exponent = this.next.text === "-" ? undefined : this.nested(() => this.atom());
      if (exponent?.kind !== "number" || !isInteger(exponent.value))
        throw errorAt(
          this.source,
          at,
          `this power of ${name} is ambiguous. Write ${name}(x)^n, or name the inverse function.`,
        );
      return { kind: "power", at, parts: [call(name, at, this.args(name)), exponent] };
    }
    const raised = this.next.text === "^" ? orderWrittenAt(this.source, this.next.at) : undefined;
    let primes = 0;
    if (raised !== undefined && this.source.derivatives?.has(name)) {
      this.advance();
      this.atom();
      primes = raised;
    }
    while (this.accept("'")) primes++;
    const args = this.next.text === "(" ? this.args(name) : undefined;
    if (name === "pow" && args?.length === 2) return { kind: "power", at, parts: [args[0], args[1]] };
    return { kind: "name", at, name, primes, args, raised };
  }

  private enclosed(closing: string): Syntax {
    const inner = this.sum();
    this.expect(closing);
    return inner;
  }

  private atom(): Syntax {
    const { kind, text, at } = this.next;
    if (kind === "number") return this.number();
    if (kind === "name") return this.name();
    if (this.accept("(")) return this.enclosed(")");
    if (this.accept("|")) return call("abs", at, [this.enclosed("|")]);
    if (this.accept("[")) return { kind: "uncertain", at, parts: [this.enclosed(","), this.enclosed("]")] };
    const root = ROOTS.get(text);
    if (root === undefined) throw this.unexpected("a number, a name or (");
    this.advance();
    const isBracketed = this.next.text === "(";
    const radicand = this.nested(() => this.operand(true));
    if (!isBracketed && (this.startsFactor() || this.next.text === "^"))
      throw errorAt(this.source, at, `it is unclear how far ${text} reaches. Write ${text}(…).`);
    return call(root, at, [radicand]);
  }

  /** Items between separators, of which extra ones are ignored. */
  list<T>(separators: readonly string[], what: string, item: () => T): T[] {
    const separated = (): boolean =>
      this.next.at !== this.tightComma && separators.some((symbol) => this.accept(symbol));
    const items: T[] = [];
    while (this.next.kind !== "end") {
      if (separated()) continue;
      items.push(item());
      if (!separated() && this.next.text !== "") throw this.unexpected("an operator");
    }
    if (items.length === 0) throw new CotensorError("syntax", `the text is empty; expected ${what}.`);
    return items;
  }

  statement(): Statement {
    return { left: this.enclosed("="), right: this.sum() };
  }
}

export const parseExpression = (source: Source): Syntax => {
  const parser = new Parser(source);
  const [first, second] = parser.list([";"], "a formula", () => parser.sum());
  if (second !== undefined)
    throw errorAt(
      source,
      second.at,
      "expected one formula, but another begins here. To go on, end the line with an operator.",
    );
  return first;
};

export const parseStatements = (source: Source): Statement[] => {
  const parser = new Parser(source);
  return parser.list([",", ";"], "equations", () => parser.statement());
};

/** `x=1, y=2`, or with `ranges` `x=-1..1, y=0..2`. */
export const parseAssignments = (source: Source, ranges: boolean): Statement[] => {
  const parser = new Parser(source);
  return parser.list([",", ";"], ranges ? "a box such as x=-1..1" : "a point such as x=1", () => {
    const statement = parser.statement();
    if (!ranges) return statement;
    parser.expect("..");
    return { ...statement, upTo: parser.sum() };
  });
};
