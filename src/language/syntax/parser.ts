/**
 * Tokens to syntax, by recursive descent. It is written by hand for the sake of its messages and its limit on nesting.
 *
 *     sum     = product {("+" | "-") product}
 *     product = signed {("*" | "/") signed | power}      a power with no operator before it is a factor
 *     signed  = {"+" | "-"} power
 *     power   = atom {"'" | "_" name | "!" | method} ["^" signed]
 *     atom    = number | name {"'"} [call] | function ["^" whole] (call | argument) | derivative
 *             | "(" sum ")" | "[" sum ["," sum] "]" | "|" sum "|" | root atom | "\frac" group group
 *     call    = "(" sum {"," sum} ")" | "[" sum {"," sum} "]"
 *
 * `operators.ts` reads a derivative, `application.ts` an argument, and `calls.ts` a method.
 */
import { checkLimit } from "../../common/limits.js";
import { readExact } from "../../number/constant.js";
import { isInteger } from "../../number/fraction.js";
import { isFunctionName } from "../../number/functions/index.js";
import { baseOfLogarithm, isFunctionAt, readBareArgument } from "./application.js";
import { binaryCall, prefixed, readCall, readIterated, readMethod } from "./calls.js";
import { Cursor, opensFactor, opensOperand } from "./cursor.js";
import { readOperator, startsOperator, withArguments } from "./operators.js";
import { type Source, errorAt } from "./source.js";
import { readClauses, readList } from "./statements.js";
import { isSquareCall } from "./survey.js";
import { LOG_TO_BASE, NTH_ROOT, type Clause, type Statement, type Syntax, call, isBare } from "./syntax.js";

/** Numbers of up to this many bits do not count toward the limit on exact numbers. */
const FREE_BITS = 4096;

const POSTFIX: ReadonlySet<string> = new Set(["'", "_", "!", "|_", ".diff", ".subs", ".doit"]);

/** The plain spelling does not tell y⁴ and y^{4}, which are powers, from y^(4). So this looks at the source. */
const orderWrittenAt = ({ text }: Source, at: number): number | undefined => {
  const found =
    /^\^ ?\( ?(\d{1,3}) ?\)|^\^\{(?:\\left)?\((\d{1,3})(?:\\right)?\)\}|^⁽([⁰¹²³⁴-⁹]{1,3})⁾(?![⁰¹²³⁴-⁻])/u.exec(
      text.slice(at, at + 22),
    );
  return found === null ? undefined : Number((found[1] ?? found[2] ?? found[3]).normalize("NFKC"));
};

const quotient = (at: number, a: Syntax, b: Syntax): Syntax => ({
  kind: "product",
  at,
  parts: [a, b],
  inverted: [false, true],
});

class Parser extends Cursor {
  private literalBits = 0;
  /** Whether a bar is open within the innermost brackets, so that the next one closes it. */
  private isInBars = false;

  startsFactor(): boolean {
    return opensFactor(this.next) || (this.next.text === "|" && !this.isInBars);
  }

  sum(): Syntax {
    const { at } = this.next;
    const [parts, inverted] = [[this.product()], [false]];
    for (let minus; (minus = this.accept("-")) || this.accept("+");) {
      parts.push(this.product());
      inverted.push(minus);
    }
    const sum: Syntax = parts.length === 1 ? parts[0] : { kind: "sum", at, parts, inverted };
    return this.next.text === "/." ? this.nested(() => readMethod(this, sum) ?? sum) : sum;
  }

  private product(): Syntax {
    const { at } = this.next;
    const [parts, inverted] = [[this.signed()], [false]];
    for (;;) {
      const divides = this.accept("/");
      if (!divides && !this.accept("*")) {
        if (!this.startsFactor()) break;
        if (inverted[inverted.length - 1])
          throw this.error(this.next.at, "a product after / is ambiguous. Write a/(b*c) or a/b*c.");
        if (this.next.text === "\\frac") this.checkNotMixed(parts[parts.length - 1]);
      }
      parts.push(this.signed(divides));
      inverted.push(divides);
    }
    return parts.length === 1 ? parts[0] : { kind: "product", at, parts, inverted };
  }

  private checkNotMixed(before: Syntax): void {
    const whole = before.kind === "sum" && before.parts.length === 1 ? before.parts[0] : before;
    if (
      whole.kind === "number" &&
      /^\\[dt]?frac(?:\d\d|\{\d+\}\{\d+\})/.test(this.source.text.slice(this.next.at, this.next.at + 40))
    )
      throw this.error(
        this.next.at,
        "a number before a fraction may be a sum or a product. Write + or * between them.",
      );
  }

  signed(tight: boolean = false): Syntax {
    const { at } = this.next;
    let negative = false;
    for (let minus; (minus = this.accept("-")) || this.accept("+");) negative = negative !== minus;
    const power = this.nested((): Syntax => {
      const base = this.operand(tight);
      return this.accept("^") ? { kind: "power", at: base.at, parts: [base, this.signed(true)] } : base;
    });
    return negative ? { kind: "sum", at, parts: [power], inverted: [true] } : power;
  }

  /** An atom with what follows it. A name is marked if the operator before it is `tight`, or a power follows. */
  private operand(tight: boolean): Syntax {
    const [isName, deepest] = [this.next.kind === "name", this.deepest];
    this.deepest = this.depth;
    let atom = this.atom();
    if (isName && atom.kind === "name" && (tight || this.next.text === "^")) atom = { ...atom, tight: true };
    while (POSTFIX.has(this.next.text)) {
      this.reach(this.deepest + 1);
      atom = readMethod(this, atom) ?? (this.accept("!") ? this.factorial(atom) : this.differentiated(atom));
    }
    this.deepest = Math.max(deepest, this.deepest);
    return atom;
  }

  private factorial(atom: Syntax): Syntax {
    return call(this.accept("!") ? "!!" : "!", atom.at, [atom.kind === "name" ? { ...atom, tight: true } : atom]);
  }

  /** An atom with the primes and subscripts that follow it. */
  private differentiated(atom: Syntax): Syntax {
    let [primes, subscript] = [0, ""];
    while (this.next.text === "'" || this.next.text === "_")
      if (this.advance().text === "'") primes++;
      else subscript += this.variable();
    return withArguments(this, { kind: "derivative", at: atom.at, parts: [atom], primes, subscript, by: [] });
  }

  private number(): Syntax {
    const { text, at } = this.advance();
    const exponent = /^0x/i.test(text) ? /p[+-]?(\d+)/i.exec(text) : /e[+-]?(\d+)/i.exec(text);
    const bits = 3.4 * (text.length + Number(exponent?.[1] ?? 0));
    if (bits > FREE_BITS)
      checkLimit(this.source.limits, "exactBits", (this.literalBits += bits), "the number of bits in the long numbers");
    return { kind: "number", at, value: readExact(text, this.source.limits) };
  }

  /** A sum in brackets, or with `isBar` between bars. */
  private inside(isBar: boolean = false): Syntax {
    const { isInBars } = this;
    this.isInBars = isBar;
    const inner = this.sum();
    this.isInBars = isInBars;
    return inner;
  }

  args(): Syntax[] {
    // SymPy prints u{\left(x, t\right)}.
    const isBraced =
      this.isSpelled(this.next, "{") && this.peek(1).text === "(" && this.peek(this.after(1)).text === ")";
    if (isBraced) this.advance();
    const closing = this.open();
    const args = [this.inside()];
    while (this.accept(",")) args.push(this.inside());
    this.expect(closing);
    if (isBraced) this.advance();
    // Mathematica writes a parameter as x_.
    return closing === ")"
      ? args
      : args.map((arg) => (isBare(arg) ? { ...arg, name: arg.name.replace(/_$/, "") } : arg));
  }

  /** A function with its argument, and with a power that is written on its name. */
  private applied(): Syntax {
    const { text: name, at } = this.advance();
    const isRaised = this.accept("^");
    const exponent = isRaised && this.next.text !== "-" ? this.nested(() => this.atom()) : undefined;
    if (isRaised && (exponent?.kind !== "number" || !isInteger(exponent.value)))
      throw this.error(at, `this power of ${name} is ambiguous. Write ${name}(x)^n, or name the inverse function.`);
    const isSquare = this.next.text === "[";
    const args = isSquare || this.next.text === "(" ? this.args() : [readBareArgument(this, name, at)];
    if (args.length > 1 && !isSquare && this.tightComma > at) throw this.decimalComma();
    const base = isFunctionName(name) ? undefined : baseOfLogarithm(name);
    if (base !== undefined)
      args.push(/\d/.test(base) ? { kind: "number", at, value: readExact(base) } : call(base, at));
    const found = base ? call(LOG_TO_BASE, at, args) : args.length === 2 && binaryCall(this, name, at, args, isSquare);
    const value = found || call(name, at, args);
    return exponent === undefined ? value : { kind: "power", at, parts: [value, exponent] };
  }

  private name(): Syntax {
    if (isFunctionAt(this, 0) && this.isApplied()) return this.applied();
    const { text, at } = this.advance();
    const special = this.next.text === "(" || this.next.text === "[" ? readCall(this, text, at) : undefined;
    if (special !== undefined) return special;
    const raised = this.next.text === "^" ? orderWrittenAt(this.source, this.next.at) : undefined;
    const [name, order] = text[0] === "D" ? prefixed(this, text) : [text, 0];
    let primes = order;
    if (raised !== undefined && this.source.derivatives?.has(name)) {
      this.advance();
      this.atom();
      primes = raised;
    }
    while (this.accept("'")) primes++;
    const isSquare = isSquareCall(this.source, this.next);
    const args = isSquare || this.next.text === "(" ? this.args() : undefined;
    const binary = args?.length === 2 ? binaryCall(this, name, at, args, isSquare) : undefined;
    return binary ?? { kind: "name", at, name, primes, args, isSquare, raised, tight: false };
  }

  /** Whether a function's name has an argument. A variable or a constant may have that name too. */
  private isApplied(): boolean {
    const after = this.peek(1);
    if (after.text === "(" || after.text === "^" || after.text === "[") return true;
    return opensOperand(after) && !this.survey().valued.has(this.next.text);
  }

  /** An argument of a LaTeX command: a group in braces, or one digit or letter. */
  private group(): Syntax {
    const { kind, text, at } = this.next;
    if (kind === "name") return call(this.advance().text, at);
    if (!/^\d{2,}$/.test(text)) return this.nested(() => this.atom());
    this.next = { kind, text: text.slice(1), at: at + 1 };
    return { kind: "number", at, value: readExact(text[0]) };
  }

  private root(): Syntax {
    const { text, at } = this.advance();
    const index =
      this.next.text === "[" && this.isSpelled({ ...this.next, at }, "\\") ? this.nested(() => this.atom()) : undefined;
    const isBracketed = this.next.text === "(";
    const radicand = this.nested(() => (isBracketed ? this.atom() : this.operand(true)));
    if (!isBracketed && (this.startsFactor() || this.next.text === "^"))
      throw this.error(at, `it is unclear how far ${text} reaches. Write ${text}(…).`);
    if (index === undefined) return call(text === "√" ? "sqrt" : "cbrt", at, [radicand]);
    return call(NTH_ROOT, at, [radicand, index]);
  }

  private bracketed(): Syntax {
    const { at } = this.next;
    const closing = this.open();
    if (this.next.text === "D" && this.peek(1).text === "@") return readIterated(this, at);
    const inner = this.inside();
    const upper = closing === "]" && this.accept(",") ? this.inside() : undefined;
    this.expect(closing);
    if (upper !== undefined) return { kind: "uncertain", at, parts: [inner, upper] };
    return inner.kind === "name" && inner.by !== undefined && !inner.args ? withArguments(this, inner) : inner;
  }

  private atom(): Syntax {
    const { kind, text, at } = this.next;
    if (kind === "number") return this.number();
    if (text === "(" || text === "[") return this.bracketed();
    if (startsOperator(this)) return readOperator(this);
    if (kind === "name") return this.name();
    if (text === "√" || text === "∛") return this.root();
    if (this.accept("\\frac")) return quotient(at, this.group(), this.group());
    if (this.accept("\\binom")) return call("binomial", at, [this.group(), this.group()]);
    if (!this.accept("|")) throw this.unexpected("a number, a name or (");
    const inner = this.inside(true);
    this.expect("|");
    return call("abs", at, [inner]);
  }
}

/** With `hasFunctions` some names stand for functions, so that `du/dx` is a derivative. */
export const parseExpression = (source: Source, hasFunctions: boolean = false): Syntax => {
  const parser = new Parser(source, hasFunctions);
  const [first, second] = readList(parser, [";"], "a formula", () => [parser.sum()]);
  if (second !== undefined) throw secondFormula(source, second.at);
  return first;
};

export const secondFormula = (source: Source, at: number): Error =>
  errorAt(source, at, "expected one formula, but another begins here. To go on, end the line with an operator.");

/** Formulas, definitions and equations without unknown functions. */
export const parseClauses = (source: Source): Clause[] => {
  const parser = new Parser(source, false);
  return readList(parser, [",", ";"], "a formula", () => readClauses(parser));
};

export const parseStatements = (source: Source): Statement[] => {
  const parser = new Parser(source, true);
  const clauses = readList(parser, [",", ";"], "equations", () => readClauses(parser));
  return clauses.filter((clause) => clause.right !== undefined);
};

/** `x=1, y=2`, or with `ranges` `x=-1..1, y=0..2`. */
export const parseAssignments = (source: Source, ranges: boolean): Statement[] => {
  const parser = new Parser(source, false);
  const after = (symbol: string): Syntax => {
    parser.expect(symbol);
    return parser.sum();
  };
  return readList(parser, [",", ";"], ranges ? "a box such as x=-1..1" : "a point such as x=1", () => [
    { left: parser.sum(), right: after("="), upTo: ranges ? after("..") : undefined },
  ]);
};
