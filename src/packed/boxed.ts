/** Coefficients as the domain's own values, in an array with holes for zeros. It spares balls a thunk for each. */
import type { Clock } from "../cotensor/engine.js";
import { type Domain, sumOfProducts } from "../number/domain.js";
import type { Packing } from "../number/packing/packing.js";

type Values<A> = (A | undefined)[];

export const boxedPacking = <A>(K: Domain<A>, clock: Clock): Packing<A, Values<A>> => {
  const get = (cells: Values<A>, rank: number): A => cells[rank] ?? K.zero;
  const set = (cells: Values<A>, rank: number, value: A): void =>
    void (cells[rank] = K.isKnownZero(value) ? undefined : value);
  const fill = (out: Values<A>, from: number, to: number, f: (rank: number) => A): boolean => {
    for (let i = from; i < to; i++) {
      clock.tick?.();
      const value = f(i);
      if (!K.isFinite(value)) return false;
      set(out, i, value);
    }
    return true;
  };
  return {
    grow: (old) => old ?? [],
    copy: (out, at, a, from, to) => {
      for (let i = from; i < to; i++) out[at + i - from] = a[i];
    },
    discardOverflows: () => undefined,
    get,
    set,
    add: (out, a, b, from, to) => fill(out, from, to, (i) => K.add(get(a, i), get(b, i))),
    subtract: (out, a, b, from, to) => fill(out, from, to, (i) => K.sub(get(a, i), get(b, i))),
    multiply: (out, a, b, from, to) => fill(out, from, to, (i) => K.mul(get(a, i), get(b, i))),
    scale: (out, a, c, from, to) => fill(out, from, to, (i) => K.mul(get(a, i), c)),
    divide: (out, a, c, from, to) => fill(out, from, to, (i) => K.div(get(a, i), c)),
    convolve: (out, a, b, sums) => {
      let finite = true;
      sums.forEach((rank, { runs, end }) => {
        const [x, y]: A[][] = [[], []];
        for (let r = 0; r < end; r += 3)
          for (let i = runs[r], j = runs[r + 1], stop = i + runs[r + 2]; i < stop; i++, j--) {
            const v = a[i];
            const w = b[j];
            if (v === undefined || w === undefined) continue;
            x.push(v);
            y.push(w);
          }
        finite &&= fill(out, rank, rank + 1, () => sumOfProducts(K, x, y));
      });
      return finite;
    },
  };
};
