import { energyForm } from "../../../src/evolve/certified/energy/form.js";
import { Geometry } from "../../../src/evolve/certified/geometry.js";
import { Cells } from "../../../src/evolve/certified/slab/cells.js";
import { SlabAlgebra } from "../../../src/evolve/certified/slab/values.js";
import { readEvolution, readEvolutionText } from "../../../src/evolve/problem/read.js";
import { Ball } from "../../../src/number/ball.js";

export const settingOf = (text: string, on: string, periodic: boolean, bits = 48) => {
  const problem = readEvolution(readEvolutionText(text, { on, periodic }), { on, periodic });
  const cells = new Cells();
  const form = energyForm(problem);
  return {
    problem,
    form,
    geometry: new Geometry(form.equation, new SlabAlgebra(Ball(bits), cells, () => undefined), cells),
  };
};
