/** An order of the rows and columns of a sparse matrix that keeps its entries near the diagonal (Cuthill and McKee). */

export interface Ordering {
  /** The new place of each row, and of the same column. */
  readonly places: readonly number[];
  /** The greatest distance of an entry from the diagonal, in that order. */
  readonly band: number;
}

/** Each row lists the columns of its entries. A search by breadth starts from a row with the fewest neighbours. */
export const bandOrdering = (rows: readonly (readonly number[])[]): Ordering => {
  const neighbours = rows.map((columns) => new Set(columns));
  rows.forEach((columns, i) => columns.forEach((j) => neighbours[j].add(i)));
  const byDegree = (i: number, j: number): number => neighbours[i].size - neighbours[j].size;
  const places = rows.map(() => -1);
  const order: number[] = [];
  const visit = (i: number): void => {
    if (places[i] < 0) places[i] = order.push(i) - 1;
  };
  for (const start of [...rows.keys()].sort(byDegree)) {
    let next = order.length;
    for (visit(start); next < order.length; next++) [...neighbours[order[next]]].sort(byDegree).forEach(visit);
  }
  const distances = rows.flatMap((columns, i) => columns.map((j) => Math.abs(places[i] - places[j])));
  return { places, band: distances.reduce((a, b) => Math.max(a, b), 0) };
};
