/** Boxes in groups that are apart from each other. */
import { type Box, boxHull, meets } from "./span.js";

export interface Cluster {
  readonly hull: Box;
  /** The positions of its boxes in the list. */
  readonly members: number[];
}

/** Boxes that touch are joined, until no two hulls touch. Whenever there are more than `most`, all so far are joined. */
export const clustered = (boxes: readonly Box[], most: number = Infinity): Cluster[] => {
  const joined = (a: Cluster, b: Cluster): Cluster => {
    const [{ members }, small] = a.members.length < b.members.length ? [b, a] : [a, b];
    for (const k of small.members) members.push(k);
    return { hull: boxHull(a.hull, b.hull), members };
  };
  let clusters: Cluster[] = [];
  boxes.forEach((hull, position) => {
    let grown = { hull, members: [position] };
    const touches = (cluster: Cluster): boolean => cluster.hull.every((side, i) => meets(side, grown.hull[i]));
    for (let k; (k = clusters.findIndex(touches)) >= 0;) grown = joined(grown, clusters.splice(k, 1)[0]);
    clusters.push(grown);
    if (clusters.length > most) clusters = [clusters.reduce(joined)];
  });
  return clusters;
};
