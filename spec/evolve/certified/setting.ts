import { Equation } from "../../../src/evolve/certified/equation.js";
import { Geometry } from "../../../src/evolve/certified/geometry.js";
import { Cells } from "../../../src/evolve/certified/slab/cells.js";
import { SlabAlgebra } from "../../../src/evolve/certified/slab/values.js";
import { readEvolution, readEvolutionText } from "../../../src/evolve/problem/read.js";
import { Ball } from "../../../src/number/ball.js";

export const geometryOf = (text: string, on: string, periodic: boolean): Geometry => {
  const problem = readEvolution(readEvolutionText(text, { on, periodic }), { on, periodic });
  const cells = new Cells();
  return new Geometry(new Equation(problem), new SlabAlgebra(Ball(48), cells, () => undefined), cells);
};
