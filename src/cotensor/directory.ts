/** Random access to a tree. It remembers the right branches walked, so a lookup costs one step for each variable. */
import type { MultiIndex } from "./monomial.js";
import type { Steps, Thunk } from "./thunk.js";
import type { Leaf, Nil } from "./tree.js";

/** A tree in any number of variables, as a walk from one variable to the next sees it. */
type AnyTree<A> = Thunk<
  Nil | Leaf | { readonly tag: "Node"; readonly left: AnyTree<A>; readonly value: A; readonly right: AnyTree<A> }
>;

/** A tree seen as a series in its root's variable X, whose coefficients are directories in the other variables. */
export class Directory<A, T extends AnyTree<A> | undefined = AnyTree<A> | undefined> {
  private readonly rows: Directory<A>[] = [];
  private next: AnyTree<A> | undefined;

  /** `constant` is given for a left branch, whose root does not hold it. */
  constructor(
    readonly tree: T,
    readonly constant?: A,
  ) {
    this.next = tree;
  }

  /** The thunk that must be forced before `row(i)` is known, if any. */
  waitsFor(i: number): AnyTree<A> | undefined {
    while (this.rows.length <= i && this.next !== undefined) {
      if (!this.next.isForced) return this.next;
      const s = this.next.force();
      const inherited = this.rows.length === 0 ? this.constant : undefined;
      if (s.tag === "Node") this.rows.push(new Directory(s.left, inherited ?? s.value));
      else if (inherited !== undefined) this.rows.push(new Directory(undefined, inherited));
      this.next = s.tag === "Node" ? s.right : undefined;
    }
    return undefined;
  }

  /** The coefficient of Xⁱ, or undefined where the tree has ended. */
  row(i: number): Directory<A> | undefined {
    return this.tree === undefined && i === 0 ? this : this.rows[i];
  }
}

/** One coefficient. It forces the nodes on the path to it and no others. */
export function* lookUp<A>(zero: A, directory: Directory<A>, index: MultiIndex): Steps<A> {
  const first = index.findIndex((exponent) => exponent > 0);
  let at: Directory<A> | undefined = directory;
  for (let k = index.length - 1; at !== undefined && k >= (first < 0 ? index.length - 1 : first); k--) {
    for (let wait = at.waitsFor(index[k]); wait !== undefined; wait = at.waitsFor(index[k])) yield wait;
    at = at.row(index[k]);
  }
  return at?.constant ?? zero;
}
