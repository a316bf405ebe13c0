/** What `console.log` shows of a series: how it was written. That needs no coefficient, and runs no lazy definition. */
import { isConstant } from "../../number/constant.js";
import type { Series } from "../series.js";
import type { Variables } from "../variables.js";

/** The method that Node's `console.log` looks for. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

/** Operations past this many are shown as "…". */
const MOST_SHOWN = 24;

const INFIX = { add: [" + ", 1], sub: [" - ", 1], mul: ["*", 2], div: ["/", 2], pow: ["^", 3] } as const;

export const showDefinition = <A, V extends Variables>(root: Series<A, V>): string => {
  const { names, domain } = root.space;
  let shown = 0;
  /** `needed` is the least precedence that may stand here without parentheses. */
  const show = ({ definition: d }: Series<A, V>, needed: number = 0): string => {
    const bracketed = (text: string, precedence: number): string => (precedence < needed ? `(${text})` : text);
    if ("a" in d && shown++ >= MOST_SHOWN) return "…";
    switch (d.op) {
      case "constant": {
        const text = isConstant(d.value) ? String(d.value) : domain.show(d.value);
        return bracketed(text, /^([\d.]+|\[.*\])$/.test(text) ? 4 : 1);
      }
      case "pi":
        return "pi";
      case "variable":
        return names[d.variable];
      case "lazy":
        return d.name;
      case "opaque":
        return `<made ${d.origin}>`;
      case "neg":
        return bracketed(`-${show(d.a, 2)}`, 1);
      case "powInteger":
        return bracketed(`${show(d.a, 4)}^${d.n}`, 3);
      case "apply":
        return `${d.name}(${show(d.a)})`;
      case "atan2":
      case "hadamard":
        return `${d.op}(${show(d.a)}, ${show(d.b)})`;
      case "diff":
      case "integrate":
      case "set":
      case "lift":
        return `${d.op}(${show(d.a)}, ${names[d.variable]})`;
      default: {
        const [sign, precedence] = INFIX[d.op];
        return bracketed(
          `${show(d.a, d.op === "pow" ? 4 : precedence)}${sign}${show(d.b, precedence + 1)}`,
          precedence,
        );
      }
    }
  };
  const { definition, term } = root;
  const isDefined = term.primitive.kind === "knot" && term.primitive.series && term.primitive.body;
  return definition.op === "lazy" && isDefined ? `${definition.name} = ${show(definition.body())}` : show(root);
};
