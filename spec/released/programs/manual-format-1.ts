import { evaluateStored, loadStored, orThrow } from "cotensor";

const text = `{ "format": 1, "variables": ["x"], "basis": "taylor", "box": [["-0.1", "0.1"]],
  "functions": { "f": { "terms": [{ "index": [1], "value": "1" }], "bound": "0.000167" } } }`;
const sine = orThrow(loadStored(text));
console.log(String(orThrow(evaluateStored(sine, "x=pi/40"))));

const damaged = loadStored(text.replace('"value": "1"', '"value": 1'));
if (damaged._tag === "Left") console.log(damaged.left.message);
