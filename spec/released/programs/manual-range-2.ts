import { orThrow, rangeForm } from "cotensor";

for (const form of ["taylor2", "hermite4", "taylor8"] as const)
  console.log(form, String(orThrow(rangeForm("exp(x) - x", { on: "x=-0.25..0.5", form })).range));
