/**
 * The SIMD kernels of the product, in AssemblyScript. `npm run kernels` compiles them into `../binary.ts`.
 *
 * A cell is the vector (aᵢ, bᵢ), so cell i times cell j with its lanes swapped is (aᵢbⱼ, bᵢaⱼ): two terms of one
 * coefficient. Both kernels add in the order of `../pairs.ts`. Arguments of type usize are byte addresses.
 */

function cross(x: v128, y: v128): v128 {
  return f64x2.mul(x, v128.shuffle<f64>(y, y, 1, 0));
}

function total(sums: v128): f64 {
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}

function square(cell: usize): f64 {
  return load<f64>(cell) * load<f64>(cell, 8);
}

/** Makes `count` cells from two planes. It may read and write one more. */
export function interleave(cells: usize, a: usize, b: usize, count: usize): void {
  for (const end = a + (count << 3); a < end; a += 16, b += 16, cells += 32) {
    const x = v128.load(a);
    const y = v128.load(b);
    v128.store(cells, v128.shuffle<f64>(x, y, 0, 2));
    v128.store(cells, v128.shuffle<f64>(x, y, 1, 3), 16);
  }
}

/** Tables count cells from address 0, which spares an addition for each. */
function cell(number: usize): v128 {
  return v128.load(number << 4);
}

function finish(out: usize, entry: usize, sums: v128): void {
  store<f64>(out + ((<usize>load<u16>(entry)) << 3), total(sums) + square((<usize>load<u16>(entry, 2)) << 4));
}

/** One degree from its table (see `../table.ts`). Four coefficients are summed side by side, to hide latency. */
export function byTable(table: usize, end: usize, out: usize): void {
  while (table < end) {
    const outputs = table + 4 + ((<usize>load<u32>(table)) << 4);
    let p = f64x2.splat(0);
    let q = p;
    let r = p;
    let s = p;
    for (table += 4; table < outputs; table += 16) {
      p = f64x2.add(p, cross(cell(load<u16>(table, 0)), cell(load<u16>(table, 2))));
      q = f64x2.add(q, cross(cell(load<u16>(table, 4)), cell(load<u16>(table, 6))));
      r = f64x2.add(r, cross(cell(load<u16>(table, 8)), cell(load<u16>(table, 10))));
      s = f64x2.add(s, cross(cell(load<u16>(table, 12)), cell(load<u16>(table, 14))));
    }
    inline.always(finish(out, table, p));
    inline.always(finish(out, table + 4, q));
    inline.always(finish(out, table + 8, r));
    inline.always(finish(out, table + 12, s));
    table += 16;
  }
}

/** A row is the monomials that share s₀ … sₙ₋₂ (see `../layout.ts`). This starts at the first row of a degree. */
function firstRow(s: usize, n: i32, degree: i32): void {
  store<i32>(s, degree);
  for (let k = 1; k < n - 1; k++) store<i32>(s + (k << 2), 0);
}

function nextRow(s: usize, n: i32): bool {
  for (let at = s + ((n - 2) << 2); at > s; at -= 4) {
    if (load<i32>(at) < load<i32>(at - 4)) {
      store<i32>(at, load<i32>(at) + 1);
      return true;
    }
    store<i32>(at, 0);
  }
  return false;
}

/** The bytes of cells in a row. */
function rowBytes(s: usize, n: i32): usize {
  return (load<i32>(s + ((n - 2) << 2)) + 1) << 4;
}

/** The place, within its degree, of the row that is the product of two rows. */
function productRow(before: usize, n: i32, s: usize, t: usize): usize {
  let place = 0;
  for (let k = 1; k < n - 1; k++)
    place += load<i32>(before + (((load<i32>(s + (k << 2)) + load<i32>(t + (k << 2))) * n + k) << 2));
  return place;
}

/** Adds the product of two rows, two cells of the first at a time. The lanes come out swapped, which `total` ignores. */
function addRows(sums: usize, x: usize, xEnd: usize, y: usize, yEnd: usize): void {
  for (; x + 16 < xEnd; x += 32, sums += 32) {
    const p = v128.shuffle<f64>(v128.load(x), v128.load(x), 1, 0);
    const q = v128.shuffle<f64>(v128.load(x, 16), v128.load(x, 16), 1, 0);
    let carried = f64x2.splat(0);
    let at = sums;
    for (let from = y; from < yEnd; from += 16, at += 16) {
      const cell = v128.load(from);
      v128.store(at, f64x2.add(f64x2.add(v128.load(at), f64x2.mul(p, cell)), carried));
      carried = f64x2.mul(q, cell);
    }
    v128.store(at, f64x2.add(v128.load(at), carried));
  }
  if (x < xEnd) {
    const p = v128.shuffle<f64>(v128.load(x), v128.load(x), 1, 0);
    for (; y < yEnd; y += 16, sums += 16) v128.store(sums, f64x2.add(v128.load(sums), f64x2.mul(p, v128.load(y))));
  }
}

/**
 * One degree with no table, in n ≥ 2 variables, from the terms whose lower degree is between `least` and `most`.
 * `cells` and `out` start at rank 0. `work` has room for a vector for each coefficient, and for two rows.
 */
export function byRows(
  before: usize,
  n: i32,
  degree: i32,
  least: i32,
  most: i32,
  cells: usize,
  out: usize,
  work: usize,
): void {
  const start = load<i32>(before + ((degree * n) << 2));
  const count = <usize>(load<i32>(before + (((degree + 1) * n) << 2)) - start);
  const s = work + (count << 4);
  const t = s + (n << 2);
  memory.fill(work, 0, count << 4);
  for (let low = least; low <= most; low++) {
    let x = cells + (load<i32>(before + ((low * n) << 2)) << 4);
    firstRow(s, n, low);
    do {
      const xEnd = x + rowBytes(s, n);
      let y = cells + (load<i32>(before + (((degree - low) * n) << 2)) << 4);
      firstRow(t, n, degree - low);
      do {
        const yEnd = y + rowBytes(t, n);
        if (x <= y) {
          const sums = work + (productRow(before, n, s, t) << 4);
          if (x < y) inline.always(addRows(sums, x, xEnd, y, yEnd));
          else
            for (let i = x; i < xEnd; i += 16) inline.always(addRows(sums + 2 * (i - x) + 16, i, i + 16, i + 16, yEnd));
        }
        y = yEnd;
      } while (nextRow(t, n));
      x = xEnd;
    } while (nextRow(s, n));
  }
  out += start << 3;
  for (let k: usize = 0; k < count; k++) store<f64>(out + (k << 3), total(v128.load(work + (k << 4))));
  if (2 * most != degree) return;
  let x = cells + (load<i32>(before + ((most * n) << 2)) << 4);
  firstRow(s, n, most);
  do {
    let at = out + (productRow(before, n, s, s) << 3);
    for (const end = x + rowBytes(s, n); x < end; x += 16, at += 16) store<f64>(at, load<f64>(at) + square(x));
  } while (nextRow(s, n));
}
