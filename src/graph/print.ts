/** An expression as short text. It enters no knot, and so runs no lazy definition. */
import { callText } from "../number/functions/apply.js";
import type { Expression, Unknown } from "./expression.js";

/** Operations past this many are shown as "…". */
const MOST_SHOWN = 24;
const INFIX = { add: [" + ", 1], sub: [" - ", 1], mul: ["*", 2], div: ["/", 2], pow: ["^", 3] } as const;

/** `showValue` prints a value of a series' own domain, and `showUnknown` an unknown with its derivatives. */
export const printExpression = (
  root: Expression,
  showValue: (value: unknown) => string = String,
  showUnknown = (u: Unknown): string => u.name,
): string => {
  let shown = 0;
  /** `needed` is the least precedence that may stand here without parentheses. */
  const show = (e: Expression, needed: number = 0): string => {
    const bracketed = (text: string, precedence: number): string => (precedence < needed ? `(${text})` : text);
    const literal = (text: string): string => bracketed(text, /^([\d.]+|\[.*\])$/.test(text) ? 4 : 1);
    const [a, b] = e.operands;
    if (e.op === "composition") return "<made by composition>";
    if (a !== undefined && shown++ >= MOST_SHOWN) return "…";
    switch (e.op) {
      case "number":
        return literal(String(e.value));
      case "value":
        return literal(showValue(e.value));
      case "uncertain":
        return e.text ?? `[${e.ends.map((end) => show(end)).join(", ")}]`;
      case "pi":
        return "pi";
      case "unknown":
        return showUnknown(e);
      case "variable":
      case "knot":
        return e.name;
      case "source":
        return `<made ${e.origin}>`;
      case "neg":
        return bracketed(`-${show(a, 2)}`, 1);
      case "powInteger":
        return bracketed(`${show(a, 4)}^${e.n}`, 3);
      case "add":
      case "sub":
      case "mul":
      case "div":
      case "pow": {
        const [sign, precedence] = INFIX[e.op];
        return bracketed(`${show(a, e.op === "pow" ? 4 : precedence)}${sign}${show(b, precedence + 1)}`, precedence);
      }
      default: {
        const args = [...e.operands.map((operand) => show(operand)), ...("variable" in e ? [e.variable] : [])];
        return e.op === "apply" ? callText(e.name, args[0]) : `${e.op}(${args.join(", ")})`;
      }
    }
  };
  return show(root);
};
