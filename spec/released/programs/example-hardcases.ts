/** The binary32 inputs in [1, 2) whose logarithm is hardest to round, and a very hard binary64 input of exp. */
import { hardcases, hexFloat, orThrow } from "cotensor";

console.log(String(orThrow(hardcases("log", { format: "binary32", from: 1, to: 2, run: 22 }))));

const { cases, inputs } = orThrow(hardcases("exp", { from: "0x1.005ap-1", to: "0x1.005bp-1", run: 45 }));
for (const { x, run, rounding } of cases)
  console.log(`among ${inputs} inputs, exp(${hexFloat(x)}) has a run of ${run}, hard for ${rounding} rounding`);
