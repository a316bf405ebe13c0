/**
 * The SIMD kernels of `../simd.ts`, in AssemblyScript. `npm run kernels` compiles them into `../binary.ts`.
 *
 * Each does the operations of its plain version in the same order, so both give the same values. Arguments of type usize
 * are addresses or lengths in bytes.
 */

function plusProduct(sum: v128, a: v128, x: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, x));
}

/** `combine` of `src/radau/block.ts`, for vectors of at least 8 numbers. A row of m has `terms` of `width` entries. */
export function combine(out: usize, m: usize, x: usize, length: usize, count: usize, terms: usize, width: usize): void {
  for (let from: usize = 0; from < length; from += 64) {
    const k = min(from, length - 64);
    for (let i: usize = 0; i < count; i += 2) {
      const next = min(i + 1, count - 1);
      let a0 = f64x2.splat(0);
      let a1 = a0;
      let a2 = a0;
      let a3 = a0;
      let b0 = a0;
      let b1 = a0;
      let b2 = a0;
      let b3 = a0;
      for (let j: usize = 0, at = x + k; j < terms; j += 8, at += length) {
        const a = v128.load_splat<f64>(m + i * width + j);
        const b = v128.load_splat<f64>(m + next * width + j);
        let v = v128.load(at);
        a0 = plusProduct(a0, a, v);
        b0 = plusProduct(b0, b, v);
        v = v128.load(at, 16);
        a1 = plusProduct(a1, a, v);
        b1 = plusProduct(b1, b, v);
        v = v128.load(at, 32);
        a2 = plusProduct(a2, a, v);
        b2 = plusProduct(b2, b, v);
        v = v128.load(at, 48);
        a3 = plusProduct(a3, a, v);
        b3 = plusProduct(b3, b, v);
      }
      let to = out + i * length + k;
      v128.store(to, a0);
      v128.store(to, a1, 16);
      v128.store(to, a2, 32);
      v128.store(to, a3, 48);
      to = out + next * length + k;
      v128.store(to, b0);
      v128.store(to, b1, 16);
      v128.store(to, b2, 32);
      v128.store(to, b3, 48);
    }
  }
}

// From here on a vector is a complex number. The plain versions are in `src/polynomial/fourier.ts`.

function swapped(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

function conjugate(z: v128): v128 {
  return f64x2.mul(z, f64x2(1, -1));
}

/** z·(c − i·s), from the vectors (c, c) and (s, −s). */
function turned(z: v128, c: v128, s: v128): v128 {
  return plusProduct(f64x2.mul(z, c), swapped(z), s);
}

function cosineAt(table: usize, k: usize): v128 {
  return v128.load_splat<f64>(table + k);
}

function sineAt(table: usize, k: usize): v128 {
  return conjugate(v128.load_splat<f64>(table + k));
}

function byTwo(x: usize, y: usize, length: usize, s: usize, cos: usize, sin: usize): void {
  const m = length >> 1;
  for (let p: usize = 0; p < m; p += s) {
    const c1 = cosineAt(cos, p);
    const s1 = sineAt(sin, p);
    for (let i = x + p, o = y + 2 * p; i < x + p + s; i += 16, o += 16) {
      const a = v128.load(i);
      const b = v128.load(i + m);
      v128.store(o, f64x2.add(a, b));
      v128.store(o + s, turned(f64x2.sub(a, b), c1, s1));
    }
  }
}

function byThree(x: usize, y: usize, length: usize, s: usize, cos: usize, sin: usize): void {
  const m = length / 3;
  const sine = conjugate(f64x2.splat(sqrt<f64>(3) / 2));
  for (let p: usize = 0; p < m; p += s) {
    const c1 = cosineAt(cos, p);
    const s1 = sineAt(sin, p);
    const c2 = cosineAt(cos, 2 * p);
    const s2 = sineAt(sin, 2 * p);
    for (let i = x + p, o = y + 3 * p; i < x + p + s; i += 16, o += 16) {
      const a = v128.load(i);
      const b = v128.load(i + m);
      const c = v128.load(i + 2 * m);
      const sum = f64x2.add(b, c);
      const odd = f64x2.mul(swapped(f64x2.sub(b, c)), sine);
      const even = plusProduct(a, sum, f64x2.splat(-0.5));
      v128.store(o, f64x2.add(a, sum));
      v128.store(o + s, turned(f64x2.add(even, odd), c1, s1));
      v128.store(o + 2 * s, turned(f64x2.sub(even, odd), c2, s2));
    }
  }
}

function byFour(x: usize, y: usize, length: usize, s: usize, cos: usize, sin: usize): void {
  const m = length >> 2;
  const signs = f64x2(1, -1);
  for (let p: usize = 0; p < m; p += s) {
    const c1 = cosineAt(cos, p);
    const s1 = f64x2.mul(cosineAt(sin, p), signs);
    const c2 = cosineAt(cos, 2 * p);
    const s2 = f64x2.mul(cosineAt(sin, 2 * p), signs);
    const c3 = cosineAt(cos, 3 * p);
    const s3 = f64x2.mul(cosineAt(sin, 3 * p), signs);
    for (let i = x + p, o = y + 4 * p; i < x + p + s; i += 16, o += 16) {
      const x0 = v128.load(i);
      const x1 = v128.load(i + m);
      const x2 = v128.load(i + 2 * m);
      const x3 = v128.load(i + 3 * m);
      const a = f64x2.add(x0, x2);
      const b = f64x2.sub(x0, x2);
      const c = f64x2.add(x1, x3);
      const d = f64x2.mul(swapped(f64x2.sub(x1, x3)), signs);
      v128.store(o, f64x2.add(a, c));
      v128.store(o + s, turned(f64x2.add(b, d), c1, s1));
      v128.store(o + 2 * s, turned(f64x2.sub(a, c), c2, s2));
      v128.store(o + 3 * s, turned(f64x2.sub(b, d), c3, s3));
    }
  }
}

/** The complex transform of x, with y as spare room. Returns the one that holds it. */
function transformed(x: usize, y: usize, length: usize, cos: usize, sin: usize): usize {
  for (let n = length >> 4, s: usize = 16; n > 1;) {
    const radix: usize = (n & 3) == 0 ? 4 : (n & 1) == 0 ? 2 : 3;
    if (radix == 4) byFour(x, y, length, s, cos, sin);
    else if (radix == 2) byTwo(x, y, length, s, cos, sin);
    else byThree(x, y, length, s, cos, sin);
    const done = y;
    y = x;
    x = done;
    n /= radix;
    s *= radix;
  }
  return x;
}

/** Both transforms read their input at 0. After it lie a spare list, the cosines and the sines. They return the output. */
export function toCoefficients(length: usize): usize {
  const cos = 2 * length;
  const sin = 3 * length;
  const z = transformed(0, length, length, cos, sin);
  const out = length - z;
  const scale = 8 / <f64>length;
  const signs = f64x2(1, -1);
  store<f64>(out, (load<f64>(z) + load<f64>(z, 8)) * scale);
  store<f64>(out, (load<f64>(z) - load<f64>(z, 8)) * scale, 8);
  for (let i: usize = 16; i < length; i += 16) {
    const a = f64x2.mul(v128.load(z + i), signs);
    const b = v128.load(z + length - i);
    const odd = f64x2.sub(b, a);
    const part = plusProduct(f64x2.add(a, b), f64x2.mul(swapped(odd), signs), cosineAt(cos, i >> 1));
    v128.store(out + i, f64x2.mul(plusProduct(part, odd, cosineAt(sin, i >> 1)), f64x2.splat(scale)));
  }
  return out;
}

export function toValues(length: usize): usize {
  const cos = 2 * length;
  const sin = 3 * length;
  const signs = f64x2(1, -1);
  store<f64>(length, load<f64>(0) + load<f64>(8));
  store<f64>(length, load<f64>(8) - load<f64>(0), 8);
  for (let i: usize = 16; i < length; i += 16) {
    const a = v128.load(i);
    const b = f64x2.mul(v128.load(length - i), signs);
    const odd = f64x2.sub(a, b);
    const part = plusProduct(f64x2.add(a, b), f64x2.mul(swapped(odd), signs), cosineAt(cos, i >> 1));
    v128.store(length + i, f64x2.mul(f64x2.sub(part, f64x2.mul(odd, cosineAt(sin, i >> 1))), f64x2.splat(0.5)));
  }
  const z = transformed(length, 0, length, cos, sin);
  for (let i = z; i < z + length; i += 16) v128.store(i, f64x2.mul(v128.load(i), signs));
  return z;
}
