import { Real, Tree, space } from "cotensor";

const S = space(Real, ["x"]);
console.log(String(S.fromCoefficients(([k]) => k * k).truncate(3)));

const countFrom = (k: number): Tree<number, 1> => Tree.defer(() => Tree.node(1, Tree.nil, k, countFrom(k + 1)));
const square = S.fromTree(countFrom(1)).pow(2);

let node = square.tree.force();
for (let k = 0; k < 3 && node.tag === "Node"; k++, node = node.right.force()) console.log(node.value);
