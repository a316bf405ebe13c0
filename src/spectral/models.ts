/** Conversion to and from the public Chebyshev models, whose remainders are uniform. */
import { CotensorError } from "../common/error.js";
import type { Limits } from "../common/limits.js";
import { Model } from "../model/model.js";
import { modelSpace } from "../model/space.js";
import { Ball } from "../number/ball.js";
import type { Enclosing } from "../number/enclosing.js";
import { convert } from "../number/precision.js";
import type { Known, Setting } from "./setting.js";
import { type Uniform, rounded } from "../polynomial/remainder.js";

const knownOf = (name: string, model: unknown): Known => {
  if (!(model instanceof Model) || model.space.basis !== "chebyshev")
    throw new CotensorError("usage", `the model ${name} must be a Chebyshev model, such as a solution's model.`);
  const { space, coefficients, remainder }: Model<unknown> = model;
  return {
    box: space.box[0],
    modelIn: <A>(K: Enclosing<A>) => {
      const carried = (x: unknown): A => convert(space.domain, K, x);
      return rounded(K, { coefficients: coefficients.map(carried), remainder: K.magnitude(carried(remainder)) });
    },
  };
};

export const readKnown = (models: Readonly<Record<string, unknown>>): Map<string, Known> =>
  new Map(Object.entries(models).map(([name, model]) => [name, knownOf(name, model)]));

/** j ↦ the model of y⁽ʲ⁾, cut at `degree`. They share one space, so that they combine with each other. */
export const modelsOf = <A>(
  K: Enclosing<A>,
  { problem, box }: Setting,
  degree: number,
  limits: Partial<Limits> | undefined,
  derivative: (j: number) => Uniform<A>,
): ((j: number) => Model<Ball>) => {
  const L = Ball(Math.max(K.bits, 64), { limits });
  const space = modelSpace(L, { names: [problem.side.name], box: [box] }, "chebyshev", degree, { limits });
  return (j) => {
    const { coefficients, remainder } = rounded(K, derivative(j), degree + 1);
    return space.fromCoefficients(
      coefficients.map((c) => convert(K, L, c)),
      convert(K, L, remainder),
    );
  };
};
