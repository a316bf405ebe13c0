/** The model of an expression on a slab. */
import type { Tick } from "../../../common/budget.js";
import { CotensorError } from "../../../common/error.js";
import { evaluateConstant, notFormula } from "../../../graph/evaluate.js";
import { type Expression, exactValue } from "../../../graph/expression.js";
import { fold } from "../../../graph/walk.js";
import { powerBySquaring } from "../../../number/algebra.js";
import type { BallDomain } from "../../../number/ball.js";
import { type FunctionName, applyFunction } from "../../../number/functions/index.js";
import type { Cells } from "./cells.js";
import { Composer } from "./composition.js";
import { type Slab, SlabRing, isConstant } from "./slab.js";

/** The model of a part that the caller knows better than its operands tell, which includes each leaf. */
export type Known = (e: Expression, valueOf: (part: Expression) => Slab) => Slab | undefined;

export class SlabAlgebra extends SlabRing {
  readonly #composer: Composer;

  constructor(
    K: BallDomain,
    cells: Cells,
    readonly tick: Tick,
  ) {
    super(K);
    this.#composer = new Composer(this, cells, tick);
  }

  apply(name: FunctionName, g: Slab): Slab {
    return this.#composer.compose(String(name), (K, y) => applyFunction(K, name, y), g);
  }

  /** A function from expressions to models, which computes a shared part once across all its calls. */
  evaluator(known: Known): (e: Expression) => Slab {
    const values = new Map<Expression, Slab>();
    const partsOf = (e: Expression): readonly Expression[] => {
      if (values.has(e)) return [];
      const given = e.degree === 0 ? this.constant(evaluateConstant(this.K, e)) : known(e, valueOf);
      if (given === undefined) return e.operands;
      values.set(e, given);
      return [];
    };
    const valueOf = (root: Expression): Slab =>
      fold(root, values, (e, [a, b]) => values.get(e) ?? this.#perform(e, a, b), partsOf);
    return valueOf;
  }

  #reciprocal(g: Slab): Slab {
    return isConstant(g)
      ? this.#composer.compose("division", (K, y) => K.div(K.constant(1), y), g)
      : this.#composer.reciprocal(g);
  }

  #perform(e: Expression, a: Slab, b: Slab): Slab {
    this.tick();
    switch (e.op) {
      case "add":
      case "sub":
      case "mul":
        return this[e.op](a, b);
      case "neg":
        return this.sub(this.zero, a);
      case "div":
        return this.mul(a, this.#reciprocal(b));
      case "powInteger": {
        const constant = (): Slab => this.constant(this.K.one);
        const [mul, div] = [this.mul.bind(this), (_: Slab, g: Slab): Slab => this.#reciprocal(g)];
        return powerBySquaring({ constant, mul, div }, a, e.n);
      }
      case "pow": {
        const q = exactValue(e.operands[1]);
        if (q === undefined) return this.apply("exp", this.mul(b, this.apply("log", a)));
        return this.#composer.compose(`the power ${String(q)}`, (K, y) => K.pow(y, K.constant(q)), a);
      }
      case "apply":
        return this.apply(e.name, a);
      case "atan2":
        throw new CotensorError("uncertified", "the proof does not take atan2. Write it with atan.");
      default:
        throw notFormula(e);
    }
  }
}
