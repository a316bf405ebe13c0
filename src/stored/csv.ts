/** The stored format as a table, with one row for each term. */
import { origin } from "../cotensor/monomial.js";
import { printCsv } from "../series/text/csv.js";
import type { Stored, StoredNumber, StoredTerm } from "./format.js";

/** The columns that hold a number, and its cells in them. They are the same for all terms of a table. */
const layoutOf = (values: readonly StoredNumber[]): [string[], (x: StoredNumber) => readonly string[]] => {
  const compound = values.find((x) => typeof x !== "string");
  const parts = (x: Exclude<StoredNumber, string>): readonly string[] => ("re" in x ? [x.re, x.im] : x);
  if (compound === undefined) return [["value"], (x) => [x as string]];
  return "re" in compound
    ? [["re", "im"], (x) => (typeof x === "string" ? [x, "0"] : parts(x))]
    : [["lo", "hi"], (x) => (typeof x === "string" ? [x, x] : parts(x))];
};

/** The columns are the function, each variable's index, the value, and where they exist the node and the bound. */
export const storedCsv = ({ variables, functions, nodes }: Stored): string => {
  const all = Object.entries(functions);
  const [columns, cells] = layoutOf(all.flatMap(([, f]) => f.terms.map((t) => t.value)));
  const certified = all.some(([, { bound }]) => bound !== undefined);
  const rows = all.flatMap(([name, { terms, bound = "" }]) => {
    // Every function keeps a row, and every node too: Newton's term k needs all the nodes before it.
    const zero = (index: readonly number[]): StoredTerm => ({ index, value: "0" });
    const byDegree = new Map(terms.map((term) => [term.index[0], term]));
    const listed =
      nodes === undefined
        ? terms
        : Array.from(
            { length: terms.reduce((most, { index }) => Math.max(most, index[0] + 1), 0) },
            (_, k) => byDegree.get(k) ?? zero([k]),
          );
    return (listed.length > 0 ? listed : [zero(origin(variables.length))]).map(({ index, value }) => [
      name,
      ...index,
      ...cells(value),
      ...(nodes ? [nodes[index[0]] ?? ""] : []),
      ...(certified ? [bound] : []),
    ]);
  });
  const head = ["function", ...variables, ...columns, ...(nodes ? ["node"] : []), ...(certified ? ["bound"] : [])];
  return printCsv([head, ...rows]);
};
